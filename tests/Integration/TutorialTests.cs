using System.Text.RegularExpressions;

namespace McmcAssert.Tests.Integration;

/// <summary>Follows docs/tutorial.md, from the failure that it shows to the gate.</summary>
[Collection(nameof(Workspace))]
public partial class TutorialTests(Workspace workspace)
{
    [Fact]
    public void Bug_FailsAsShown_AndItsFixPassesTheGate()
    {
        var page = File.ReadAllText(Path.Combine(Workspace.Repository, "docs", "tutorial.md"));
        var project = new Consumer(workspace, "Tutorial").WithProject($"McmcAssert {Consumer.Xunit2}")
            .WithSource("Posterior.cs").WithSource("PosteriorTests.cs").WithSource("PosteriorMoveTests.cs");

        project.Test("-p:McmcResultsDirectory=first").Failed();
        var messages = project.Records("first").Select(record => (string)record["message"]).Order().ToList();
        Assert.Equal(2, messages.Count);
        Assert.Contains(messages[0].Split('\n')[0], page.Replace("\n  ", " "));
        Assert.Contains(messages[1], page);

        var fix = Fix().Match(page);
        project.WithSource("Posterior.cs", (fix.Groups["old"].Value, fix.Groups["new"].Value)).WithSource("PosteriorBaselineTests.cs")
            .Gate("-p:McmcFlakeBudget=0.001", "-p:McmcAcceptBaselines=true").Succeeded();
        Assert.True(File.Exists(project.PathOf("PosteriorBaselineTests.MixesAsBefore.mcmc.json")));
    }

    [GeneratedRegex(@"```diff\n-(?<old>.*)\n\+(?<new>.*)")]
    private static partial Regex Fix();
}
