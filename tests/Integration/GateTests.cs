namespace McmcAssert.Tests.Integration;

[Collection(nameof(Workspace))]
public class GateTests(Workspace workspace)
{
    private const string Source = "CoinTests.cs";

    private readonly Consumer project = SettingsTests.Coins(workspace);

    [Fact]
    public void Gate_ReportsEachBadVerdict_AndForgetsThemOnTheNextRun()
    {
        Gate("Good|Bad").Failed()
            .Says($"{project.PathOf(Source)}({project.LineOf(Source, "Bad_Biased")}): error MCMC100: Bad_Biased: McmcEstimateWithin failed")
            .Says($"{project.PathOf(Source)}({project.LineOf(Source, "Bad_OverBudget")}): error MCMC101: Bad_OverBudget:")
            .Says("""Expression: heads => heads && "$(Oops);%3B @(a) {0} <script> | `x`" != "". Replay with -p:McmcSeed=11""");
        Assert.StartsWith("## MCMC gate failed\n\n3 passed, 1 failed, 1 inconclusive.", Summary("TestResults/mcmc"));

        Gate("Good|Plain_Passes", "-p:McmcFlakeBudget=6e-4").Succeeded();
        Assert.StartsWith("## MCMC gate passed\n\n3 passed, 0 failed, 0 inconclusive.", Summary("TestResults/mcmc"));

        // The project file sets the seed, and the options of one check set another.
        Assert.All(
            project.Records("TestResults/mcmc"),
            record => Assert.Equal((string)record["member"] == "Good_WithOwnSeed" ? 99 : 11, (long)record["seed"]));

        // A filter that the project sets for dotnet test holds for the gate too.
        project.Gate("-p:VSTestTestCaseFilter=Plain_Passes").Failed().Says("error MCMC103");
    }

    [Fact]
    public void Gate_FailsOverBudget_AndWithAnOrdinaryTest_WhoseOutputStaysText()
    {
        Gate("Good|Plain_Fails", "-p:McmcFlakeBudget=5e-4", "-p:McmcResultsDirectory=it's $HOME & 50%", "-flp:errorsonly;logfile=errors.log")
            .Failed().Says("FAKE1").Says("3 passed, 0 failed");

        Assert.Collection(
            File.ReadAllLines(project.PathOf("errors.log")),
            error => Assert.Contains("error MCMC102: The alphas add up to 0.0006, and McmcFlakeBudget is 0.0005.", error),
            error => Assert.Contains("error MCMC104", error));
        Assert.Contains("MCMC102", Summary("it's $HOME & 50%"));
    }

    [Fact]
    public void Gate_FailsAProjectInWhichNoTestRan_AndTheFolderShowsIt()
    {
        new Consumer(workspace, "NoAdapter").WithSource(Source)
            .WithProject("McmcAssert xunit/2.9.3 Microsoft.NET.Test.Sdk/18.0.1");
        var host = new Consumer(workspace, "Host").WithSource(Source).WithProject("McmcAssert " + Consumer.Xunit2, """
            <ItemGroup><McmcGateProject Include="../NoAdapter/NoAdapter.csproj" /></ItemGroup>
            """);

        // The filter would match its tests, and so explains nothing.
        host.Gate("-p:McmcGateArguments=--filter Good").Failed()
            .Says("3 passed, 0 failed")
            .Says("error MCMC103: No test of NoAdapter ran, so it left no record. It has no test adapter.");

        Assert.Single(Directory.GetFiles(host.PathOf("TestResults/mcmc"), "*.absence.json"));
        Assert.Empty(Directory.GetFiles(host.PathOf("TestResults/mcmc"), "*.gate-unfinished"));
    }

    private CommandResult Gate(string filter, params string[] arguments) => project.Gate([$"-p:McmcGateArguments=--filter {filter}", .. arguments]);

    private string Summary(string directory) => File.ReadAllText(project.PathOf($"{directory}/mcmc-summary.md"));
}
