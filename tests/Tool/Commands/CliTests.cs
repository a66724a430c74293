using McmcAssert.Tool.Output;

namespace McmcAssert.Tests.Commands;

public class CliTests : Scratch
{
    [Theory]
    [InlineData("summary")]
    [InlineData("check")]
    [InlineData("compare")]
    [InlineData("plan")]
    [InlineData("report")]
    public void Help_NamesTheCommand(string command) => ToolRun.Of(command, "--help").Exits(0, $"mcmc-assert {command}");

    [Fact]
    public void NoArguments_ShowsHelpButIsNoPass()
    {
        var run = ToolRun.Of();
        Assert.Equal(2, run.Code);
        Assert.Contains("3 inconclusive", run.Output);
    }

    [Theory]
    [InlineData("frobnicate", "mcmc-assert --help")]
    [InlineData("summary", "mcmc-assert summary --help")]
    [InlineData("summary FILE --jsn", "Unknown option '--jsn'")]
    [InlineData("summary absent.csv", "absent.csv: there is no such file")]
    [InlineData("summary FILE -v nu", "no variable named 'nu'")]
    [InlineData("summary FILE --burn-in 1", "--burn-in must be at least 0 and below 1")]
    [InlineData("check FILE --max-rhat", "--max-rhat")]
    [InlineData("check FILE --expect mu=0 --tol 0,5", "--tol must be a number above 0, but was '0,5'")]
    [InlineData("check FILE --expect mu=0 --tol 1 --alpha NaN", "--alpha must be")]
    [InlineData("check FILE --expect mu=0", "no tolerance for mu")]
    [InlineData("check FILE --expect mu --tol 1", "--expect takes NAME=VALUE")]
    [InlineData("check FILE --expect-quantile mu@2=0 --tol 1", "between 0 and 1")]
    [InlineData("check FILE --expect mu=9 --tol 1 --range 0:1", "expected must be")]
    [InlineData("check FILE --tol 1", "--tol needs --expect")]
    [InlineData("check FILE --no-convergence", "--no-convergence needs --expect")]
    [InlineData("compare FILE --tol 1", "Say what to compare with")]
    [InlineData("compare FILE --against FILE --baseline b.json --tol 1", "not both")]
    [InlineData("compare FILE FILE --accept --tol 1", "need --baseline")]
    [InlineData("plan --tol 0.1 --alpha 0.1", "--gap")]
    [InlineData("plan --gap 0.1 --tol 0.1", "--alpha")]
    [InlineData("plan --gap 0.1 --tol 0.1 --alpha 0.1 --mean 2", "inside --range")]
    [InlineData("plan --gap 0.1 --tol 0.1 --alpha 0.1 --range 1:0", "MIN below MAX")]
    public void BadUsage_IsOneLineWithTheCause(string line, string cause)
    {
        var file = Write(Fixtures.Table);
        ToolRun.Of([.. line.Split(' ').Select(word => word == "FILE" ? file : word)]).Exits(2, cause);
    }

    [Fact]
    public void BadFile_NamesFileLineAndCause() =>
        ToolRun.Of("check", Write("a,b\n1,2\n3,x\n", "run.csv")).Exits(2, "run.csv, line 3: 'x' in column 'b' is not a number.");

    [Theory]
    [InlineData(true, 1.0, "\rReading… 50%\r            \r")]
    [InlineData(true, 0.1, "")]
    [InlineData(false, 1.0, "")]
    public void Progress_ShowsOnlyOnAScreenAndForLongWork(bool isScreen, double seconds, string expected)
    {
        using var error = new StringWriter();
        var clock = new ManualClock();
        using (var progress = new Terminal(TextWriter.Null, error, isScreen) { Clock = clock }.Progress("Reading"))
        {
            clock.Seconds = seconds;
            progress.Report(0.5);
            progress.Report(0.501);
        }

        Assert.Equal(expected, error.ToString());
    }

    private sealed class ManualClock : TimeProvider
    {
        public double Seconds { get; set; }

        public override long GetTimestamp() => (long)(Seconds * TimestampFrequency);
    }
}
