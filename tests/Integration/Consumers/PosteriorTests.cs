using Xunit;

// begin-snippet: tutorial-test
using McmcAssert;

public class PosteriorTests
{
    [Fact]
    public void DrawsFromThePosterior() =>
        Assert.McmcTargets(Posterior.LogDensity, Posterior.Sampler, tol: 0.05, alpha: 1e-6);
}
// end-snippet
