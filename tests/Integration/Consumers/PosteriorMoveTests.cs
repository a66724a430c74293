using Xunit;

// begin-snippet: tutorial-moves
using McmcAssert;

public class PosteriorMoveTests
{
    [Fact]
    public void EachMoveIsBalanced() => Assert.McmcDetailedBalance(
        Posterior.LogDensity, start: rng => [5, 1], moves: [new("step", Posterior.Step)],
        tol: 0.05, alpha: 1e-6, names: ["mu", "sigma"]);
}
// end-snippet
