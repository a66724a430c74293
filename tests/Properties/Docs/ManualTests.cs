using System.Text.RegularExpressions;

namespace McmcAssert.Tests.Docs;

/// <summary>Keeps the manual true: its C# is code that the tests run, and its links lead somewhere.</summary>
public partial class ManualTests
{
    public static string Root { get; } = FindRoot();

    public static TheoryData<string> Pages =>
        ["README.md", .. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md").Select(page => "docs/" + Path.GetFileName(page)).Order()];

    /// <summary>Building tools/DocSnippets fills the marked blocks, and .ci/run fails if any was stale.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    [InlineData("src/PackageReadme.md")]
    public void CSharp_IsASnippetOfATest(string page) =>
        Assert.DoesNotMatch(UnmarkedCSharp(), File.ReadAllText(Path.Combine(Root, page)));

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_LeadToFilesAndHeadings(string page)
    {
        var path = Path.Combine(Root, page);
        Assert.All(Link().Matches(File.ReadAllText(path)), link =>
        {
            var target = link.Groups["file"].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path)!, link.Groups["file"].Value);
            Assert.True(Path.Exists(target), link.Value);
            if (link.Groups["anchor"].Success)
            {
                Assert.Contains(link.Groups["anchor"].Value, File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor));
            }
        });
    }

    /// <summary>A Windows runner would otherwise use PowerShell, where $GITHUB_STEP_SUMMARY is empty.</summary>
    [Fact]
    public void GitHubSteps_NameTheirShell()
    {
        var steps = File.ReadAllText(Path.Combine(Root, "docs", "ci.md")).Split("\n- run: ")[1..];

        Assert.NotEmpty(steps);
        Assert.All(steps, step => Assert.Equal("  shell: bash", step.Split('\n')[1]));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Readme_ListsThePage(string page) =>
        Assert.True(page == "README.md" || File.ReadAllText(Path.Combine(Root, "README.md")).Contains($"]({page})"));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "McmcAssert.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'));

    [GeneratedRegex(@"(?<!<!-- snippet: [\w-]+ -->\n)```(cs|csharp|c#)\n", RegexOptions.IgnoreCase)]
    private static partial Regex UnmarkedCSharp();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#\s]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();
}
