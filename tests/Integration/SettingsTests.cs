using System.Text.Json.Nodes;

namespace McmcAssert.Tests.Integration;

/// <summary>All cases share one project, so each also shows that a changed value takes effect on an incremental build.</summary>
[Collection(nameof(Workspace))]
public class SettingsTests(Workspace workspace)
{
    private readonly Consumer project = Coins(workspace);

    [Fact]
    public void CommandLine_OverridesTheProjectFile_TheEnvironmentOverridesBoth_AndOptionsOverrideAll()
    {
        project.Test("--filter", "Good", "-p:McmcSeed=5000000000", "-p:McmcRequireGuarantee=true", "-p:McmcResultsDirectory=Bob's résults", "-p:McmcStopEarly=true")
            .Failed();

        Assert.Equal(5_000_000_000, (long)Record("Bob's résults", "Good_Declared")["seed"]);
        Assert.Equal(99, (long)Record("Bob's résults", "Good_WithOwnSeed")["seed"]);
        Assert.Equal("Passed", (string)Record("Bob's résults", "Good_Declared")["outcome"]);
        Assert.StartsWith("sequential", (string)Record("Bob's résults", "Good_Declared")["bound"]);
        Assert.Contains("McmcRequireGuarantee is on", (string)Record("Bob's résults", "Good_Estimated")["reason"]);

        TestWithoutBuild(
            new() { ["MCMC_SEED"] = "13", ["MCMC_REQUIRE_GUARANTEE"] = "false", ["MCMC_RESULTS_DIRECTORY"] = "environment" }).Succeeded();

        Assert.Equal(13, (long)Record("environment", "Good_Estimated")["seed"]);
    }

    [Fact]
    public void RandomSeed_DiffersBetweenRunsOfOneBuild_AndMaxStepsRefusesThePlan()
    {
        project.Test("--filter", "Good", "-p:McmcSeed=random", "-p:McmcMaxSteps=100", "-p:McmcResultsDirectory=007")
            .Failed().Says("MaxSteps is 100.");
        TestWithoutBuild(new() { ["MCMC_MAX_STEPS"] = "200", ["MCMC_RESULTS_DIRECTORY"] = "second" }).Failed().Says("MaxSteps is 200.");

        Assert.NotEqual((long)Record("007", "Good_Declared")["seed"], (long)Record("second", "Good_Declared")["seed"]);
    }

    [Fact]
    public void TimeLimit_EndsACheckUndecided() => project.Test("--filter", "Good", "-p:McmcTimeLimit=0.000001").Failed().Says("TimeLimit (1e-6 s) ran out");

    [Fact]
    public void BadProperty_StopsTheBuild() =>
        project.MSBuild("-p:McmcSeed=it's").Failed().Says("error MCMC001: McmcSeed must be").Says("'it's'");

    [Fact]
    public void OldLanguageVersion_IsExplained() =>
        project.MSBuild("-p:LangVersion=13.0").Failed().Says("error MCMC002").DoesNotSay("error CS");

    internal static Consumer Coins(Workspace workspace) => workspace.Shared("Coins", project => project
        .WithProject($"McmcAssert {Consumer.Xunit2}", "<PropertyGroup><McmcSeed>11</McmcSeed></PropertyGroup>")
        .WithSource("CoinTests.cs"));

    private CommandResult TestWithoutBuild(Dictionary<string, string> environment) =>
        Dotnet.Run(project.Folder, environment, "test", "bin/Debug/net10.0/Coins.dll", "--filter", "Good");

    private JsonNode Record(string directory, string test) => project.Records(directory).Single(record => (string)record["member"] == test);
}
