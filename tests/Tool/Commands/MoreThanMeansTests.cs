using System.Text.Json;

namespace McmcAssert.Tests.Commands;

/// <summary>
/// The files hold independent draws of two normals with means 1 and 0. Unless a test says otherwise, their deviations
/// are 2 and 1, and their correlation is 0.5.
/// </summary>
public class MoreThanMeansTests : Scratch
{
    private const string Truth =
        "--expect y.1=1 --expect y.2=0 --expect-sd y.1=2 --expect-sd y.2=1 --expect-correlation y[1],y[2]=0.5";

    [Theory]
    [InlineData(1, 0.5, 0, "5 passed")]
    [InlineData(1.4, 0.5, 1, "the variance of y[2]")]
    [InlineData(1, 0, 1, "the covariance of y[1] and y[2]")]
    public void Check_CoversSpreadsAndCorrelations(double sd, double correlation, int code, string says) =>
        Tool($"check --no-convergence {Truth} --tol 0.1sd", Draws(1, sd, correlation)).Exits(code, says);

    [Theory]
    [InlineData("", 1.4, 0.5, 0, "2 passed")]
    [InlineData("--spreads", 1.4, 0.5, 1, "the variance of y[2]")]
    [InlineData("--spreads", 1, 0, 0, "4 passed")]
    [InlineData("--correlations", 1, 0, 1, "the covariance of y[1] and y[2]")]
    [InlineData("--correlations", 1, 0.5, 0, "5 passed")]
    public void Compare_CoversWhatItIsAskedTo(string option, double sd, double correlation, int code, string says) =>
        Tool($"compare {option} --tol 0.1sd", Draws(1), Draws(2, sd, correlation)).Exits(code, says);

    [Fact]
    public void TolInDeviations_IsScaledByEachVariable()
    {
        var run = Tool($"check --no-convergence {Truth} --tol 0.1sd --tol y.2=0.15 --json", Draws(1)).Exits(0);

        // The means, the variances, and the covariance: 0.2·1 + 0.15·2.
        Assert.Equal([0.2, 0.15, 0.8, 0.3, 0.5], Findings(run).Select(
            one => Math.Round(one.GetProperty("tolerance").GetDouble(), 9)));
    }

    [Fact]
    public void IndicesFromZero_AreMatchedOrPointedOut()
    {
        var fromZero = Draws(2, names: "y[0],y[1]");

        Tool("compare --tol 0.1sd", Draws(1), fromZero).Exits(0, "matched in order");
        Tool("compare --tol 0.1sd", Draws(1, names: "y[1],y[3]"), fromZero).Exits(2, "off by one");
        Tool("check --expect y[2]=0 --tol 0.1", fromZero).Exits(2, "counted from 0 here");
    }

    [Fact]
    public void Reference_IsATableOrDraws()
    {
        var table = Write("name,mean,se,sd\ny[1],1.02,0.02,2\ny[2],0,0,1\n");

        Tool("check --tol 0.1sd --reference", table, Draws(1)).Exits(0, "all 2 values");
        Tool("check --tol 0.1sd --reference", Draws(2), Draws(1)).Exits(0, "all 4 values");
        Tool("check --tol 0.1sd --reference", Draws(2), Draws(1, sd: 1.4)).Exits(1, "for the variance of y[2]");
        Tool("check --tol 0.1sd -v y.1 --reference", Draws(2), Draws(1, sd: 1.4)).Exits(0, "all 2 values");

        // One uncertain value at half of 0.01 has z = 2.81, and may take three quarters of the tolerance.
        Tool("check --tol 0.01sd --reference", table, Draws(1)).Exits(3, "Use a tol of 0.038sd or more");
        Tool("check --tol 0.01 --reference", table, Draws(1)).Exits(3, "Use a tol of 0.075 or more");
    }

    [Theory]
    [InlineData("check --expect-sd y.1=2 --tol 1", "--expect-sd needs --expect for y[1]")]
    [InlineData("check --expect y=0 --expect-correlation y.1,y.2=0 --tol 1", "needs --expect-sd for y[1]")]
    [InlineData("check --expect y=0 --expect-sd y=1 --expect-correlation y=0 --tol 1", "two single variables")]
    [InlineData("check --expect y=0 --tol sd", "--tol must be a number above 0, but was 'sd'")]
    [InlineData("check --tol 1 --reference nowhere.json", "nowhere.json: there is no such file")]
    [InlineData("compare --baseline b.json --tol 0.1sd", "own units")]
    [InlineData("compare --baseline b.json --tol 0.1 --spreads", "--spreads applies only")]
    public void BadUsage_NamesTheCause(string line, string cause) => Tool(line, Draws(1, count: 50)).Exits(2, cause);

    private static ToolRun Tool(string line, params string[] files) =>
        ToolRun.Of([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. files]);

    private static IEnumerable<JsonElement> Findings(ToolRun run) =>
        run.Json.GetProperty("verdicts").EnumerateArray().Select(verdict => verdict.GetProperty("findings")[0]);

    private string Draws(
        long seed, double sd = 1, double correlation = 0.5, string names = "y[1],y[2]", int count = 12_000)
    {
        var rng = new Rng(seed);
        return Write($"{names}\n{string.Concat(Enumerable.Range(0, count).Select(_ => Row()))}");

        string Row()
        {
            var (first, own) = (rng.NextGaussian(), rng.NextGaussian());
            var second = correlation * first + Math.Sqrt(1 - correlation * correlation) * own;
            return FormattableString.Invariant($"{1 + 2 * first:F4},{sd * second:F4}\n");
        }
    }
}
