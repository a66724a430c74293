using McmcAssert;
using Xunit;

public class GammaTests
{
    // begin-snippet: gamma-baseline
    [Fact]
    public void MatchesBaseline() => Assert.McmcMatchesBaseline(
        GammaSampler.Create(),
        [new("below 2", x => x < 2), new("above 5", x => x > 5)],
        tol: 0.04,
        alpha: 1e-6);
    // end-snippet

    [Fact]
    public void StepSize_LeavesTheLawAlone()
    {
        // begin-snippet: gamma-comparison
        var before = GammaSampler.Create(stepSize: 1.4);
        var after = GammaSampler.Create(stepSize: 1.0);

        Assert.McmcSameMean(before, after, x => x < 2, tol: 0.04, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void Tail_IsRight()
    {
        // For the Gamma(3, 1) law, P(x < 2) = 1 − 5/e² = 0.3233, and P(x > 5) = 18.5/e⁵ = 0.125.
        var early = new McmcOptions { StopEarly = true };

        Assert.McmcEstimateWithin(0.3233, GammaSampler.Create(), x => x < 2, tol: 0.02, alpha: 1e-6, early);
        Assert.McmcMeanBelow(0.2, GammaSampler.Create(), x => x > 5, tol: 0.02, alpha: 1e-6, early);
    }
}
