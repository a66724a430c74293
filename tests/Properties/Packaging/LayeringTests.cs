using System.Text.RegularExpressions;
using McmcAssert.Tests.Docs;

namespace McmcAssert.Tests.Packaging;

/// <summary>Dependencies point one way: Checks → Measuring → Planning → Running → Chains, with Bounds, Estimators and Verdicts as leaves.</summary>
public partial class LayeringTests
{
    private static readonly string[] Layers = ["Chains", "Running", "Planning", "Measuring", "Checks"];
    private static readonly string[] Leaves = ["Bounds", "Estimators", "Verdicts"];

    public static TheoryData<string> Folders => [.. Layers.SkipLast(1), .. Leaves];

    [Theory]
    [MemberData(nameof(Folders))]
    public void Folder_UsesNothingAboveIt(string folder)
    {
        var above = Layers.Skip(Array.IndexOf(Layers, folder) + 1).ToList();

        // Internal types are reached through their namespace. Public ones all share the root namespace, so they are found by name.
        var forbidden = above.Select(layer => $"McmcAssert.{layer}")
            .Concat(above.SelectMany(Code).SelectMany(file => PublicType().Matches(file.Text)).Select(match => match.Groups["name"].Value))
            .ToHashSet();
        Assert.Contains("Mcmc", forbidden);
        Assert.Empty(
            from file in Code(folder)
            from name in Name().Matches(file.Text).Select(match => match.Value).Distinct()
            where forbidden.Contains(name)
            select $"{file.Name} uses {name}");
    }

    private static IEnumerable<(string Name, string Text)> Code(string folder) =>
        Directory.EnumerateFiles(Path.Combine(ManualTests.Root, "src", "McmcAssert", folder), "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path.GetFileName(path), CommentOrString().Replace(File.ReadAllText(path), "")));

    [GeneratedRegex(@"^public (?:\w+ )*?(?:class|record struct|record|struct|enum) (?<name>\w+)", RegexOptions.Multiline)]
    private static partial Regex PublicType();

    [GeneratedRegex(@"McmcAssert\.\w+|(?<![.\w]|int )[A-Z]\w+")]
    private static partial Regex Name();

    [GeneratedRegex(@"//.*|""(?:\\.|[^""\n])*""")]
    private static partial Regex CommentOrString();
}
