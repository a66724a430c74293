using McmcAssert.Gate;

namespace McmcAssert.Tests.Gate;

public class TestActivityTests
{
    [Theory]
    [InlineData("Passed!  - Failed:     0, Passed:     3, Skipped:     0, Total:     3 - A.dll (net10.0)", true)]
    [InlineData("Bestanden!   : Fehler:     0, erfolgreich:    10, gesamt:    10 - A.dll (net10.0)", true)]
    [InlineData("     Passed: 3", true)]
    [InlineData("   A  Total: 2, Errors: 0, Failed: 0, Skipped: 0, Not Run: 0, Time: 0.1s", true)]
    [InlineData("Skipped! - Failed:     0, Passed:     0, Skipped:     3, Total:     3 - A.dll (net10.0)", false)]
    [InlineData("   A  Total: 0", false)]
    [InlineData("No test is available in /src/A.dll.", false)]
    public void ProjectWithoutRecords_IsIdleUnlessATestPassed(string line, bool ran)
    {
        var activity = new TestActivity(isPlatform: false, arguments: "");
        activity.Read(line);

        Assert.Equal(ran, activity.ExplainIdleness(exitCode: 0, lacksAdapter: false) is null);
    }

    [Theory]
    [InlineData("--filter Gamma", true)]
    [InlineData("--filter-class A", true)]
    [InlineData("--treenode-filter /*/A", true)]
    [InlineData("-trait- slow=true", true)]
    [InlineData("--logger filter", false)]
    [InlineData("", false)]
    public void PlatformThatRanNoTests_IsIdleUnlessFiltered(string arguments, bool isExplained)
    {
        var activity = new TestActivity(isPlatform: true, arguments);

        Assert.False(activity.IsFailure(8));
        Assert.Equal(isExplained, activity.ExplainIdleness(8, lacksAdapter: false) is null);
    }

    [Fact]
    public void Code8_IsAFailureOfAnyOtherRunner() => Assert.True(new TestActivity(false, "--filter A").IsFailure(8));
}
