using McmcAssert.Tests.Docs;

namespace McmcAssert.Tests.Packaging;

public class LayeringTests
{
    /// <summary>The engine's folders, each of which may use only those before it.</summary>
    private static readonly string[] Engine =
        ["Running", "Sampling", "Planning", "Piloting", "Execution", "Audit", "Measuring"];

    /// <summary>What each folder of src/McmcAssert may use, besides itself and the files at the top level.</summary>
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        [LayerRules.TopLevel] = ["Draws"],
        ["Bounds"] = [],
        ["Estimators"] = [],
        ["Configuration"] = ["Verdicts"],
        ["Verdicts"] = ["Configuration"],
        ["Baselines"] = ["Configuration", "Verdicts"],
        ["Chains"] = ["Bounds", "Estimators", "Verdicts"],
        ["Draws"] = ["Chains", "Estimators"],
        ["Regeneration"] = ["Chains"],
        ["Reasons"] = ["Chains", "Estimators", "Verdicts"],
        ["Reporting"] = ["Estimators", "Reasons", "Verdicts"],
        ["Commands"] = ["Chains", "Draws", "Running"],
        ["Running"] = Below("Running"),
        ["Sampling"] = Below("Sampling"),
        ["Planning"] = Below("Planning"),
        ["Piloting"] = Below("Piloting"),
        ["Execution"] = Below("Execution"),
        ["Audit"] = Below("Audit"),
        ["Measuring"] = [.. Below("Measuring"), "Draws"],
        ["Checks"] = [.. Below("Measuring"), "Measuring", "Baselines", "Configuration", "Draws", "Reporting"],
    };

    [Fact]
    public void Engine_MakesNoWords()
    {
        var worded = LibrarySources()
            .Where(file => Engine.Contains(LayerRules.FolderOf(file.Path)))
            .Where(file => file.Code.Contains("Text.") || file.Code.Contains("Vocabulary."))
            .Select(file => file.Path);

        Assert.Empty(worded);
    }

    [Fact]
    public void Folders_UseOnlyWhatTheTableAllows()
    {
        var files = LibrarySources();
        Assert.Equal(MayUse.Keys.Order(), files.Select(file => LayerRules.FolderOf(file.Path)).Distinct().Order());

        var forbidden = new LayerRules(MayUse).Violations(files).ToList();

        Assert.True(forbidden.Count == 0, string.Join('\n', forbidden));
    }

    [Theory]
    [InlineData("int M() => High.Constant;")]
    [InlineData("int M() => (int)Level.One;")]
    [InlineData("Func<int> M() => () => High.Call();")]
    [InlineData("IEnumerable<int> M() { yield return High.Call(); }")]
    [InlineData("int M() => new List<int>().Select(x => x.Extended()).Sum();")]
    [InlineData("int M(int x) => x.Twice;")]
    [InlineData("int M() => OtherPart();")]
    [InlineData("List<Level> levels;")]
    public void Use_IsSeenHoweverItIsWritten(string member)
    {
        const string Upper = """
            enum Level { One }
            partial class Low { static int OtherPart() => 1; }
            static class High
            {
                public const int Constant = 1;
                public static int Call() => 1;
                public static int Extended(this int x) => x;
                extension(int x) { public int Twice => 2 * x; }
            }
            """;
        (string, string)[] files = [("Upper/High.cs", Upper), ("Lower/Low.cs", $"partial class Low {{ {member} }}")];

        Assert.StartsWith("Lower/Low.cs uses", Assert.Single(Violations(lowerMayUse: [])));
        Assert.Empty(Violations(lowerMayUse: ["Upper"]));

        IEnumerable<string> Violations(string[] lowerMayUse) =>
            new LayerRules(new Dictionary<string, string[]> { ["Upper"] = [], ["Lower"] = lowerMayUse })
                .Violations(files);
    }

    private static string[] Below(string folder) =>
        ["Bounds", "Chains", "Estimators", "Reasons", "Verdicts", .. Engine.TakeWhile(lower => lower != folder)];

    private static List<(string Path, string Code)> LibrarySources()
    {
        var project = Path.Combine(ManualTests.Root, "src", "McmcAssert");
        return
        [
            .. from file in Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories)
               let path = Path.GetRelativePath(project, file)
               where LayerRules.FolderOf(path) is not ("bin" or "obj")
               select (path, File.ReadAllText(file)),
        ];
    }
}
