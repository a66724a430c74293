using System.Diagnostics;
using System.Text.Json;
using McmcAssert.Tool.Commands.Run;

namespace McmcAssert.Tests.Run;

/// <summary>The sampler's x is uniform on [0, 1], y[1] is x + 1 and y[2] is 2 - x.</summary>
public class RunCommandTests : SamplerScratch
{
    // All true of independent draws. They spare the pilot, and so most starts.
    private const string Declared = "--gap 1 --stationary --range 0:3 --tol 0.1";

    [Fact]
    public void NothingDeclared_PassesAndResumesWithTheSameOutput()
    {
        var line = $"--expect x=0.5 --expect y=1.5 --tol 0.05 --alpha 1e-6 --seed 7 --json --work-dir {Word(Work)}";
        var first = Run($"{line} --jobs 3", NoteStarts).Exits(0);
        var verdict = Assert.Single(first.Json.GetProperty("verdicts").EnumerateArray());
        Assert.Equal((7, 3), (verdict.GetProperty("seed").GetInt64(), verdict.GetProperty("findings").GetArrayLength()));

        // As a kill would leave it: some runs are missing.
        var before = Starts.Count;
        Array.ForEach(Directory.GetDirectories(Work)[..3], run => Directory.Delete(run, recursive: true));
        var resumed = Run($"{line} --jobs 1", NoteStarts);

        Assert.Equal(first.Output, resumed.Output);

        // The missing runs, and two kept ones that are redone.
        Assert.InRange(Starts.Count - before, 2, 5);
        Assert.Contains("came from the work folder", resumed.Error);
    }

    [Fact]
    public void BiasedSampler_FailsWithARecordAndAReport()
    {
        var (results, page) = (PathOf("results"), PathOf("page.html"));
        Run($"--expect x=0.5 {Declared} --record {Word(results)} --report {Word(page)}", "shift=0.3", "say=<b>").Exits(1, "--seed 1");

        Assert.Contains("1 failed", File.ReadAllText(page));
        Assert.Contains("say=&lt;b&gt;", File.ReadAllText(page));
        ToolRun.Of("report", results, "-o", page).Exits(1, "1 failed");
    }

    [Fact]
    public void Claims_ShareAlpha()
    {
        var run = Run($"--expect y=1.5 --expect-quantile x@0.5=0.5 {Declared} --alpha 0.03 --json").Exits(0);
        Assert.Equal([0.02, 0.01], Verdicts(run).Select(verdict => Math.Round(verdict.GetProperty("alpha").GetDouble(), 12)));
    }

    [Theory]
    [InlineData("shift=0", 0)]
    [InlineData("shift=0.3", 1)]
    public void Against_ComparesTwoCommands(string shift, int code) =>
        Run($"--against \"'{Program("TestSampler")}' seed={{seed}}\" -v x {Declared}", shift).Exits(code, "SameMean");

    [Fact]
    public void Baseline_IsAcceptedAndThenGuards()
    {
        var line = $"--baseline {Word(PathOf("model.json"))} -v x {Declared}";
        Run($"{line} --accept").Exits(0);
        Run(line, "shift=0.3").Exits(1, "--accept");
    }

    [Theory]
    [InlineData("", "fault=crash", 1, "exited with code 7")]
    [InlineData("", "fault=short fault-from=101", 1, "wrote too little")]
    [InlineData("", "fault=rename fault-from=101", 1, "changed its columns")]
    [InlineData("", "fault=unseeded", 0, "ignores the seed")]
    [InlineData("", "fault=weights", 3, "log_weight looks like importance weights")]
    [InlineData("--run-timeout 0.5", "fault=hang", 3, "raise --run-timeout")]
    [InlineData("--time-limit 0.5", "fault=hang", 3, "--time-limit")]
    public void Misbehaviour_IsNamedWithItsCommandLine(string options, string arguments, int code, string says)
    {
        var run = Run($"--expect x=0.5 {Declared} --alpha 1e-9 {options}", [NoteStarts, .. arguments.Split(' ')]).Exits(code, says);
        Assert.Matches("To repeat the run: .*MCMC_SEED=.*TestSampler", run.Output);
        AssertNothingIsLeft();
    }

    [Theory]
    [InlineData("--tol 0.1")]
    [InlineData(Declared)]
    public void FixedSeed_NeverPasses(string options) =>
        Run($"--expect x=0.5 {options}", "seed=5", "say=hello").Exits(3, "ignores").Exits(3, "ends: \"hello\". To repeat the run");

    [Fact]
    public void ReadingOptions_ApplyToEveryRun() => Run($"--expect log_weight=1.5 --as-variable log_weight {Declared}", "fault=weights").Exits(0);

    [Fact]
    public void TimeLimit_IsSharedWithEarlierWork()
    {
        var options = new McmcOptions { TimeLimit = TimeSpan.FromSeconds(50), TimeSpent = TimeSpan.FromSeconds(50) };
        var verdict = Mcmc.EstimateWithin(0.5, Chain.FromCommand(Sampler(NoteStarts)), state => state[0], tol: 0.1, alpha: 0.01, options);
        Assert.Contains("(50 s) ran out", verdict.Reason);
        Assert.Empty(Starts);
    }

    [Fact]
    public void MaxSteps_RefusesALongPlan() => Run($"--expect x=0.5 {Declared} --max-steps 10").Exits(3, "Raise --max-steps");

    [Fact]
    public void Retries_LeaveTheOutputAsItWas()
    {
        var line = $"--expect x=0.5 {Declared}";
        var retried = Run($"{line} --retries 1 --jobs 8", NoteStarts, "fault=crash-once", "fault-from=101");
        Assert.Equal(Run(line).Exits(0).Output, retried.Output);
        Assert.Contains("again, since the command exited with code 7", retried.Error);
    }

    [Theory]
    [InlineData("--expect x=0 --tol 1", "Give the sampler's command after --")]
    [InlineData("--expect x=0 --tol 1 python3 s.py --seed 1", "'python3' is not an option")]
    [InlineData("--expect x=0 --tol 1 --job 2 -- SAMPLER", "Unknown option '--job'")]
    [InlineData("--tol 1 -- SAMPLER", "Say what to check")]
    [InlineData("--expect x=0 -- SAMPLER", "no tolerance")]
    [InlineData("--expect x=0 --tol 1 --jobs 0 -- SAMPLER", "--jobs must be a whole number from 1")]
    [InlineData("--expect x=0 --tol 1 --accept -- SAMPLER", "need --baseline")]
    [InlineData("--expect x=0 --tol 1 --report . -- SAMPLER", "--report must name a file")]
    [InlineData("--expect x=0 --tol 1 -- no-such-sampler --help", "'no-such-sampler' cannot be started")]
    [InlineData("--expect w=0 --tol 1 -- SAMPLER", "no variable named 'w'")]
    public void BadUsage_IsOneLineWithTheCause(string line, string cause) =>
        ToolRun.Of(["run", .. line.Split(' ').Select(word => word == "SAMPLER" ? Program("TestSampler") : word)]).Exits(2, cause);

    [Fact]
    public void CommandText_KnowsOnlyQuotes()
    {
        Assert.Equal(["a", "b c", "it's", "", @"C:\x", "$y;"], CommandText.Split("""a  'b c' "it's" '' C:\x $y;""", "--against"));
        ToolRun.Of("run", "--against", "a 'b", "--tol", "1", "--", "c").Exits(2, "never closed");
    }

    [UnixFact]
    public void Signal_EndsEveryChildAndLeavesNoFiles()
    {
        string[] arguments = ["run", "--expect", "x=0", "--tol", "1", "--jobs", "2", "--", .. Sampler(NoteStarts, "fault=hang-with-child")];
        using var tool = Process.Start(new ProcessStartInfo(Program("McmcAssert.Tool"), arguments) { RedirectStandardError = true });
        AwaitStarts(4);

        using var kill = Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]);

        Assert.Contains("interrupted", tool.StandardError.ReadToEnd());
        tool.WaitForExit();
        Assert.Equal(143, tool.ExitCode);
        AssertNothingIsLeft();
    }

    [Fact]
    public void FromCommand_IsAChainLikeAnyOther()
    {
        var program = Program("TestSampler");

        // begin-snippet: from-command
        Chain<double[]> chain = Chain.FromCommand(
            [program, "seed={seed}", "draws={draws}", "output={output}"], options: new() { Variables = ["x"], Retries = 1 });
        Assert.McmcEstimateWithin(0.5, chain, state => state[0], tol: 0.05, alpha: 1e-6);
        // end-snippet
    }

    private static string Word(string path) => $"\"{path}\"";

    private static JsonElement.ArrayEnumerator Verdicts(ToolRun run) => run.Json.GetProperty("verdicts").EnumerateArray();

    private static ToolRun Run(string options, params string[] arguments) =>
        ToolRun.Of(["run", .. CommandText.Split(options, "options"), "--", .. Sampler(arguments)]);
}
