using System.Security;

namespace McmcAssert.Tests.Integration;

/// <summary>Runs the packaged checks of the settings on every value in one process, since starting MSBuild is what takes the time.</summary>
[Collection(nameof(Workspace))]
public class ValidationTests(Workspace workspace)
{
    private static readonly (string Property, string[] Good, string[] Bad)[] Values =
    [
        ("McmcSeed", ["-7", "Random"], ["it's"]),
        ("McmcMaxSteps", ["5000000000"], ["0"]),
        ("McmcTimeLimit", ["30", "0.5", "00:00:30", "1.12:00:00", "00:00:00.25"], ["0", "0.0", "-1", "30s", "00:00:00", "1:30", "24:00:00", "NaN"]),
        ("McmcStopEarly", ["true", "False"], ["soon"]),
        ("McmcRequireGuarantee", ["1"], ["maybe"]),
        ("McmcAcceptBaselines", ["false"], ["yes"]),
        ("McmcResultsDirectory", ["results"], ["one.proj"]),
        ("McmcTestFramework", ["none"], ["junit"]),
    ];

    [Fact]
    public void EachBadValue_GetsOneErrorThatNamesIt_AndNoGoodValueDoes()
    {
        var project = new Consumer(workspace, "Validation");
        var builds = Values.SelectMany(row => row.Good.Concat(row.Bad).Select(value =>
            $"""<MSBuild Projects="one.proj" Properties="{row.Property}={SecurityElement.Escape(value)}" ContinueOnError="ErrorAndContinue" />"""));
        var targets = SecurityElement.Escape(Path.Combine(workspace.Unpack("McmcAssert"), "buildTransitive", "McmcAssert.targets"));
        File.WriteAllText(project.PathOf("one.proj"), $"""<Project><Target Name="PrepareForBuild" /><Import Project="{targets}" /></Project>""");
        File.WriteAllText(project.PathOf("all.proj"), $"""
            <Project>
              <Target Name="All">
                {string.Concat(builds)}
                <JudgeMcmcRecords FlakeBudget="NaN" ResultsDirectory="results" Run="1" SummaryFile="summary.md" />
              </Target>
              <Import Project="{targets}" />
            </Project>
            """);

        project.Run("msbuild", "all.proj", "-flp:errorsonly;logfile=errors.log").Failed();

        var errors = File.ReadAllLines(project.PathOf("errors.log"));
        var expected = Values.SelectMany(row => row.Bad.Select(value => (row.Property, value))).Append(("McmcFlakeBudget", "NaN")).ToList();
        Assert.Equal(expected.Count, errors.Length);
        Assert.All(expected.Zip(errors), pair => Assert.Matches($"error MCMC001: {pair.First.Item1} must be .*'{pair.First.Item2}'", pair.Second));
    }
}
