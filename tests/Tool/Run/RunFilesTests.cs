using McmcAssert.Running;

namespace McmcAssert.Tests.Run;

/// <summary>What a run writes, beside and among its draws.</summary>
public class RunFilesTests : ShellScratch
{
    private const string InRunFolder = "cd \"$(dirname \"$MCMC_OUTPUT\")\"";

    [UnixTheory]
    [InlineData("draws_1.csv draws_2.csv", "draws_metric_1.json draws_config.json draws_diagnostic_1.csv")]
    [InlineData("draws.1.txt", "draws.checkpoint draws.covmat draws.progress draws.input.yaml draws.minimum.txt")]
    [InlineData("draws.csv.1.txt", "draws.csv.updated.dill_pickle draws.csv.log")]
    [InlineData("draws.log", "draws.trees draws.xml.state")]
    [InlineData("draws.unheard-of", "draws.checkpoint")]
    [InlineData("/dev/stdout", "draws.checkpoint draws_metric.json")]
    public void SideFiles_AreIgnored(string draws, string others)
    {
        var output = RunOnce($"""
            {InRunFolder}
            for file in {draws}; do {Uniform} > $file; done
            for file in {others}; do printf 'y\n1\n2\n4\n' > $file; done
            """);

        Assert.Equal((draws.Split(' ').Length, "x"), (output.Chains, Assert.Single(output.Columns)));
    }

    [UnixFact]
    public void DamagedChain_IsNoSideFile() => Assert.Contains("draws_2.csv", Assert.Throws<SamplerFaultException>(
        () => RunOnce($"{InRunFolder}; {Uniform} > draws_1.csv; echo broken > draws_2.csv")).Message);

    [UnixFact]
    public void NamesBesideAChain_AreKeptWithIt()
    {
        var script = $"{InRunFolder}; echo a > draws.paramnames; printf '1 2 .1\\n1 3 .4\\n1 1 .2\\n' > draws_1.txt";
        RunOnce(script, Work);

        Assert.Equal(["a"], RunOnce(script, Work).Columns);
        Assert.Empty(Directory.GetDirectories(Work, "outdated-*"));
    }

    [UnixTheory]
    [InlineData("starting")]
    [InlineData("Sampler 1.2, built today")]
    [InlineData("=====\nSampler\n=====")]
    public void BannerAboveOneColumn_IsSkipped(string banner) =>
        Assert.Equal(["x"], RunOnce($"echo '{banner}'; {Uniform}").Columns);

    [UnixTheory]
    [InlineData("nan", 0, "wrote NaN or infinity for g. If that is meant, leave it out with --exclude.")]
    [InlineData("const", 0, "every draw was the same for g. If that is meant, leave it out with --exclude.")]
    [InlineData("walk", 3, "say what matters with --variable")]
    public void OddColumn_IsNamedWithAnOptionOfTheTool(string extra, int code, string says)
    {
        var script = Path.Combine(AppContext.BaseDirectory, "Run", "Fixtures", "iid.awk");
        string[] claim = ["run", "--expect", "x=0", "--tol", "0.2", "--start-cost", "0", "--max-steps", "300000"];
        string[] command = ["--", "awk", "-v", "seed={seed}", "-v", "n={draws}", "-v", $"extra={extra}", "-f", script];

        var output = ToolRun.Of([.. claim, .. command]).Exits(code).Output;

        Assert.Contains(says, LabelledLines.OneLine(output));
        Assert.Matches(@"\bg\b", output);
        Assert.DoesNotContain("WithCoordinates", output);
        Assert.DoesNotContain("--exclude", ToolRun.Of([.. claim, "--exclude", "g", .. command]).Exits(0).Output);
    }
}
