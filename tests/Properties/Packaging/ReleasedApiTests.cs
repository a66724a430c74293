using System.Reflection;
using System.Text.RegularExpressions;
using McmcAssert.Configuration;
using PublicApiGenerator;

namespace McmcAssert.Tests.Packaging;

/// <summary>
/// Each released member is still declared in the same words. This sees what ApiCompat, which <c>.ci/run</c> calls, does not:
/// default values, nullability, <c>params</c>, <c>required</c>, and the attributes through which the compiler fills parameters.
/// </summary>
public partial class ReleasedApiTests
{
    private const string Released = """
        namespace Sample
        {
            public class First
            {
                public void Run(int steps = 4) { }
            }
            public class Second
            {
            }
        }
        """;

    [Theory]
    [MemberData(nameof(PublicApiTests.Libraries), MemberType = typeof(PublicApiTests))]
    public void ReleasedMembers_AreUnchanged(string library)
    {
        var released = File.ReadAllText(Settings.LocateSource($"src/ReleasedApi/{library}.txt"));
        var current = Assembly.Load(library).GeneratePublicApi(new() { IncludeAssemblyAttributes = false });

        var lost = Lost(released, current);

        Assert.True(lost.Count == 0, $"These released members were changed or removed. Restore them, and add overloads:\n{string.Join('\n', lost)}");
    }

    [Theory]
    [InlineData("steps = 4", "steps", 1)]
    [InlineData("steps = 4", "steps = 5", 1)]
    [InlineData("First", "Third", 1)]
    [InlineData("class First", "class First : System.IDisposable", 0)]
    [InlineData("{ }", "{ }\n        public void Stop() { }", 0)]
    public void Comparison_SeesChangesAndAllowsAdditions(string before, string after, int lost) =>
        Assert.Equal(lost, Lost(Released, Released.Replace(before, after, StringComparison.Ordinal)).Count);

    private static List<string> Lost(string released, string current) => [.. Members(released).Except(Members(current))];

    private static IEnumerable<string> Members(string api)
    {
        var (space, type) = ("", "");
        foreach (var line in api.ReplaceLineEndings("\n").Split('\n'))
        {
            if (line.StartsWith("namespace ", StringComparison.Ordinal))
            {
                space = line["namespace ".Length..];
            }
            else if (TypeDeclaration().Match(line) is { Success: true } declaration)
            {
                type = declaration.Groups["name"].Value;
            }
            else if (line.StartsWith("        ", StringComparison.Ordinal))
            {
                yield return $"{space}.{type}: {line.Trim()}";
            }
        }
    }

    [GeneratedRegex(@"^ {4}public [a-z ]*(class|struct|enum|interface) (?<name>[^:]+?)( :|$)")]
    private static partial Regex TypeDeclaration();
}
