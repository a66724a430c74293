using System.Text.RegularExpressions;

namespace McmcAssert.Gate;

/// <summary>
/// Works out whether a project's tests ran. VSTest and xunit's own runner report success when none did, so for them
/// it takes a count in their output.
/// </summary>
/// <param name="isPlatform">Whether the exit code is that of Microsoft.Testing.Platform.</param>
/// <param name="arguments">All that the runner is given.</param>
internal sealed partial class TestActivity(bool isPlatform, string arguments)
{
    private const int PlatformRanNoTests = 8;

    private bool isFiltered = FilterOption().IsMatch(arguments);
    private bool sawATest;

    public void Read(string line)
    {
        sawATest |= CountOfTests().IsMatch(line) || VSTestSummaryInAnyLanguage().IsMatch(line);

        // The filter may come from the project or its .runsettings.
        isFiltered |= line.StartsWith("No test matches the given testcase filter", StringComparison.Ordinal);
    }

    public bool IsFailure(int exitCode) => exitCode != 0 && !(isPlatform && exitCode == PlatformRanNoTests);

    /// <summary>
    /// For a project that left no record: what to look into, or null if it ran tests or was filtered out.
    /// </summary>
    public string? ExplainIdleness(int exitCode, bool lacksAdapter)
    {
        if (IsFailure(exitCode) || (isPlatform ? exitCode == 0 : sawATest))
        {
            return null;
        }

        if (lacksAdapter)
        {
            return "It has no test adapter. Reference xunit.runner.visualstudio, NUnit3TestAdapter or "
                + "MSTest.TestAdapter.";
        }

        return isFiltered ? null : "No filter explains that. Check that it has tests, and that not all are skipped.";
    }

    // Those of dotnet test and Microsoft.Testing.Platform, then xunit's own.
    [GeneratedRegex(
        @"(^|[\s""])(--(treenode-)?filter[\w-]*|-(no)?(class|method|namespace|trait|filter|id|run)-?)($|[\s=:""])",
        RegexOptions.IgnoreCase)]
    private static partial Regex FilterOption();

    // VSTest's long summary, its bridge to Microsoft.Testing.Platform, and xunit's own summary.
    [GeneratedRegex(@"^\s*Passed: [1-9]|^\s*Tests succeeded: |\sTotal: [1-9][0-9]*, Errors: ")]
    private static partial Regex CountOfTests();

    // The second count is of the tests that passed: "Passed!  - Failed: 0, Passed: 3, … - Tests.dll (net10.0)".
    [GeneratedRegex(@"^\D+[:：]\s*[0-9]+\D+[:：]\s*[1-9].*\.dll \(", RegexOptions.NonBacktracking)]
    private static partial Regex VSTestSummaryInAnyLanguage();
}
