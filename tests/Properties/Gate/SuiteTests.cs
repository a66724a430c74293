using McmcAssert.Gate;
using McmcAssert.Results;
using McmcAssert.Tests.Results;

namespace McmcAssert.Tests.Gate;

public class SuiteTests
{
    private static readonly VerdictRecord Pass = RecordFormatTests.Example with { Outcome = Outcome.Passed };

    [Theory]
    [InlineData(null, true)]
    [InlineData(0.3, true)]
    [InlineData(0.2999, false)]
    [InlineData(0.0, false)]
    public void Problems_AtTheEdgeOfTheBudget(double? budget, bool fits)
    {
        var suite = new Suite(
            [Pass with { Alpha = 0.1 }, Pass with { Alpha = 0.2 }, Pass with { Alpha = null }], [], budget);

        Assert.Equal(fits ? [] : ["MCMC102"], suite.Problems().Select(problem => problem.Code));
    }

    [Fact]
    public void NamedChecks_OfOneTest_AreToldApartByName()
    {
        var failed = Pass with { Outcome = Outcome.Failed, Name = "NUTS", Message = "NUTS: McmcTargets failed: no." };
        var suite = new Suite([Pass with { Name = "slice", Seconds = 1.25 }, failed], [], null);

        Assert.StartsWith($"NUTS, in {Pass.Member}: McmcTargets failed", Assert.Single(suite.Problems()).Text);
        Assert.Matches(@"\| slice, in .* \| 1\.25 \|", Summary.Write(suite));
    }

    [Fact]
    public void Problems_OfAnIdleProject_BesideOneThatPassed()
    {
        var suite = new Suite([Pass], [], null) { Projects = ["A", "B"], IdleProjects = [("B", "Look.")] };

        Assert.Equal(new("MCMC103", "No test of B ran, so it left no record. Look."), Assert.Single(suite.Problems()));
    }

    [Fact]
    public void Absences_OfARunWithoutRecords_CoverEveryProjectInOneError()
    {
        var suite = new Suite([], [], null) { Projects = ["A", "B"] };

        Assert.Equal(["A", "B"], suite.Absences().Select(absence => absence.Project));
        Assert.Equal("MCMC103", Assert.Single(suite.Problems()).Code);
    }

    [Fact]
    public void Problems_OfTestsThatCrashedBeforeAnyAssertion() =>
        Assert.Equal(
            ["MCMC103", "MCMC104"], new Suite([], ["Sampler.Tests"], 0.01).Problems().Select(problem => problem.Code));
}
