using Xunit;

// begin-snippet: tutorial-baseline
using McmcAssert;

public class PosteriorBaselineTests
{
    [Fact]
    public void MixesAsBefore() => Assert.McmcMatchesBaseline(
        Posterior.Sampler, [new("mu", x => x[0]), new("sigma", x => x[1])], tol: 0.05, alpha: 1e-6);
}
// end-snippet
