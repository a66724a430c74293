using MathNet.Numerics.Distributions;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Checks;

public class QuantileWithinTests
{
    private static readonly double Upper = Normal.InvCDF(0, 1, 0.9);

    [Fact]
    public void CorrectSampler_Passes() =>
        Assert.Equal(
            Upper,
            Mcmc.QuantileWithin(Upper, Samplers.Normal(), x => x, 0.9, 0.05, 1e-6)
                .Is(Outcome.Passed, "probability margin", "Estimated").Estimate,
            0.05);

    [Theory]
    [InlineData(1.08, "above")]
    [InlineData(0.92, "below")]
    public void SpreadOffByEightPercent_Fails(double sd, string side) =>
        Mcmc.QuantileWithin(Upper, Samplers.Normal(sd: sd), x => x, 0.9, 0.05, 1e-6).Is(Outcome.Failed, $"quantile is {side}");

    [Fact]
    public void FarOff_FailsWithAnEstimate() =>
        Assert.Equal(20, Mcmc.QuantileWithin(0, Samplers.Normal(mean: 20), x => x, 0.5, 0.05, 1e-6).Is(Outcome.Failed).Estimate, 1.0);

    [Fact]
    public void DeclaredGapAndMargin_IsGuaranteed_AndWithoutTheMarginIsNot()
    {
        var (chain, margin) = (ClosedForm.Autoregressive(0.5).DeclaredChain, Normal.CDF(0, 1, Upper + 0.05) - 0.9);
        Assert.Equal(
            Assurance.Guaranteed,
            Mcmc.QuantileWithin(Upper, chain, x => x, 0.9, 0.05, 1e-6, probabilityMargin: margin).Is(Outcome.Passed).Assurance);
        Assert.Equal(Assurance.Estimated, Mcmc.QuantileWithin(Upper, chain, x => x, 0.9, 0.05, 1e-6).Is(Outcome.Passed).Assurance);
    }

    [Fact]
    public void NoMeanAtAll_StillHasAMedian() =>
        Mcmc.QuantileWithin(
            0, Chain.Create(_ => 0.0, (_, rng) => rng.NextGaussian() / rng.NextGaussian()), x => x, 0.5, 0.05, 1e-6).Is(Outcome.Passed);

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    public void OffsetOrScale_Passes(double offset, double scale) =>
        Mcmc.QuantileWithin(offset + scale * Upper, Samplers.Normal(), x => offset + scale * x, 0.9, 0.2 * scale, 1e-6).Is(Outcome.Passed);

    [Fact]
    public void DiscreteLaw_PassesInsideAnAtom_AndIsInconclusiveAtAStep()
    {
        Assert.Equal(5, Mcmc.QuantileWithin(5, ClosedForm.Ehrenfest(10).Chain, x => x, 0.5, 0.1, 1e-6).Is(Outcome.Passed).Estimate);
        Mcmc.QuantileWithin(0, Chain.FromMatrix(new[,] { { 0.5, 0.5 }, { 0.5, 0.5 } }), x => x, 0.5, 0.1, 0.01)
            .Is(Outcome.Inconclusive, "step of the distribution function");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void Q_OutOfRange_Throws(double q) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(q), () => Mcmc.QuantileWithin(0, Samplers.Normal(), x => x, q, 0.1, 0.01));
}
