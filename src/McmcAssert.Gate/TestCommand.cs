using System.Text.Json;
using System.Text.RegularExpressions;

namespace McmcAssert.Gate;

/// <summary>The ways to run a project's tests.</summary>
internal enum Runner
{
    /// <summary><c>dotnet test</c> in its default mode.</summary>
    VSTest,

    /// <summary><c>dotnet test</c> where global.json chooses Microsoft.Testing.Platform.</summary>
    TestingPlatform,

    /// <summary>The test program itself, without <c>dotnet test</c>.</summary>
    Direct,
}

/// <summary>
/// Chooses how the gate starts a project's tests. It leaves that to <c>dotnet test</c> where it can, so that whatever
/// the project sets for a test run means the same in both.
/// </summary>
internal static partial class TestCommand
{
    public static Runner Choose(
        bool runsItself, bool hasXunitCommandLine, bool supportsVSTest, bool platformIsChosen, string arguments)
    {
        if (!runsItself)
        {
            return Runner.VSTest;
        }

        if (hasXunitCommandLine && XunitOption().IsMatch(arguments))
        {
            return Runner.Direct;
        }

        if (platformIsChosen)
        {
            return Runner.TestingPlatform;
        }

        return hasXunitCommandLine && supportsVSTest ? Runner.VSTest : Runner.Direct;
    }

    /// <summary>
    /// Whether the nearest global.json, which is the one that <c>dotnet test</c> reads, chooses
    /// Microsoft.Testing.Platform.
    /// </summary>
    public static bool PlatformIsChosen(string folder)
    {
        var file = Path.Combine(folder, "global.json");
        if (!File.Exists(file))
        {
            return Path.GetDirectoryName(folder) is { } parent && PlatformIsChosen(parent);
        }

        using var stream = File.OpenRead(file);
        using var settings = JsonDocument.Parse(
            stream, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        return settings.RootElement.TryGetProperty("test", out var test)
            && test.ValueKind == JsonValueKind.Object
            && test.TryGetProperty("runner", out var runner)
            && "Microsoft.Testing.Platform".Equals(runner.ToString(), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A switch that gives a property this value, which is already escaped as MSBuild keeps it.</summary>
    public static string Property(string name, string value) =>
        $"-p:{name}={CommandLineSyntax().Replace(value, match => $"%{(int)match.Value[0]:X2}")}";

    // Such as -class or -trait-. The options of dotnet test have two dashes, or at most two letters.
    [GeneratedRegex(@"(^|\s)-[A-Za-z]{3,}-?(\s|$)")]
    private static partial Regex XunitOption();

    [GeneratedRegex(@"[;,""'\\ \t\r\n]")]
    private static partial Regex CommandLineSyntax();
}
