using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

public class ThinningTests
{
    [Fact]
    public void PseudoGap_HasItsCheckValue() => Assert.Equal(0.51, Thinning.PseudoGap(0.01, 100), 0.005);

    [ChainProperty(MaxTest = 60)]
    public void PseudoGap_IsNeverAboveThatOfTheThinnedMatrix(RandomChain chain) => Assert.InRange(
        Thinning.PseudoGap(chain.Exact.PseudoSpectralGap, chain.Steps), 0, chain.Exact.Power(chain.Steps).PseudoSpectralGap + 1e-9);

    [Theory]
    [InlineData(0.9, 0)]
    [InlineData(0.9, 10)]
    [InlineData(0.99, 100)]
    public void BestSpacing_GeometricCorrelations_MatchesTheClosedForm(double correlation, double cost)
    {
        double[] autocovariances = [.. Enumerable.Range(0, 4000).Select(lag => Math.Pow(correlation, lag))];
        Assert.Equal(LongRun(7), Thinning.AsymptoticVariance(autocovariances, 7), 1e-9);
        Assert.Equal(Enumerable.Range(1, 500).MinBy(spacing => LongRun(spacing) * (spacing + cost)), Thinning.BestSpacing(autocovariances, cost));

        double LongRun(int spacing) => (1 + Math.Pow(correlation, spacing)) / (1 - Math.Pow(correlation, spacing));
    }
}
