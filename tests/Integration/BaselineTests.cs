namespace McmcAssert.Tests.Integration;

/// <summary>A team accepts a baseline, and then edits its sampler.</summary>
[Collection(nameof(Workspace))]
public class BaselineTests(Workspace workspace)
{
    private const string Baseline = "GammaTests.MatchesBaseline.mcmc.json";
    private const string Sampler = "GammaSampler.cs";

    // On macOS the temporary folder is behind a link, so the root is left for MSBuild to spell.
    private const string SourceRoot = """<ItemGroup><SourceRoot Include="$([MSBuild]::NormalizeDirectory('..'))" /></ItemGroup>""";

    private static readonly (string, string) NoHastings = (" + hastings ?", " ?");

    private readonly Consumer project = workspace.Shared("Gamma", Accepted);

    [Fact]
    public void HarmlessRewrite_StaysGreen_EvenAgainstABaselineOfTheFirstRelease()
    {
        var accepted = File.ReadAllText(project.PathOf(Baseline));

        project.WithSource(Sampler, ("x * Math.Exp(", "x / Math.Exp("), ("Math.Log(rng.NextDouble())", "Math.Log(1 - rng.NextDouble())"))
            .Test("-p:McmcResultsDirectory=rewritten").Succeeded().Says("Passed:     4");

        var findings = project.Records("rewritten").Single(record => (string)record["member"] == "MatchesBaseline")["findings"].AsArray();
        Assert.All(findings, finding => Assert.NotEqual((double)finding["expected"], (double)finding["estimate"], tolerance: 1e-5));
        Assert.Equal(accepted, File.ReadAllText(project.PathOf(Baseline)));
    }

    [Fact]
    public void StepTenTimesTooSmall_GoesRedForEfficiency() =>
        project.WithSource(Sampler, ("stepSize = 1.4", "stepSize = 0.14")).Test("--filter", "MatchesBaseline").Failed()
            .Says("has lost efficiency").DoesNotSay("has shifted");

    [Fact]
    public void DroppedHastingsCorrection_GoesRed_AndADeterministicBuildFindsTheBaselineAndTheSource()
    {
        project.WithSource(Sampler, NoHastings)
            .Gate("-p:ContinuousIntegrationBuild=true", "-p:McmcGateArguments=--filter MatchesBaseline").Failed()
            .Says("at GammaTests.MatchesBaseline() in /_")
            .Says($"{project.PathOf("GammaTests.cs")}({project.LineOf("GammaTests.cs", "McmcMatchesBaseline")}): error MCMC100")
            .Says("below 2 has shifted by 0.2");
    }

    private static Consumer Accepted(Consumer project)
    {
        project.WithProject($"McmcAssert {Consumer.Xunit2}", SourceRoot).WithSource(Sampler).WithSource("GammaTests.cs")
            .WithSource("ReleasedTests.cs").WithSource("ReleasedTests.KeepsItsBaseline.mcmc.json");

        project.Test("--filter", "MatchesBaseline").Failed().Says("there was no baseline");
        Assert.Single(Directory.GetFiles(project.Folder, "*.received.*"));
        Assert.False(File.Exists(project.PathOf(Baseline)));

        project.Test("--filter", "MatchesBaseline", "-p:McmcAcceptBaselines=true").Succeeded();
        Assert.Empty(Directory.GetFiles(project.Folder, "*.received.*"));
        Assert.True(File.Exists(project.PathOf(Baseline)));
        return project;
    }
}
