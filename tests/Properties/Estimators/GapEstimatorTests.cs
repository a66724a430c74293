using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;
using McmcAssert.ReferenceModels;
using McmcAssert.Tests.Bounds;

namespace McmcAssert.Tests.Estimators;

public class GapEstimatorTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 1e9)]
    [InlineData(1e-200, 0)]
    public void SpectralGap_CheckValue(double scale, double offset)
    {
        var estimate = GapEstimator.SpectralGap(Array.ConvertAll(PilotVarianceTests.Twelve, x => scale * x + offset));
        // Gyori & Paulin's estimator on the twelve values, evaluated apart from this library.
        Assert.Equal(0.731187, estimate.Gap, 5e-7);
        Assert.False(estimate.IsAccepted);
    }

    // The limits are the 5% and 95% points of an independent study. A median of 15 leaves them with probability below 1e-6.
    [Theory]
    [InlineData(0.9, 1, 0.093, 0.102)]
    [InlineData(0.9, 2, 0.18, 0.20)]
    [InlineData(-0.9, 1, 1, 1)]
    public void SpectralGap_Autoregressive_AgreesWithAnIndependentStudy(double correlation, int power, double low, double high)
    {
        var chain = ClosedForm.Autoregressive(correlation).Chain;
        var gaps = Enumerable.Range(0, 15).Select(
            run => GapEstimator.SpectralGap(chain.Run(new Rng(run)).Take(100_000).Select(x => power == 1 ? x : x * x).ToArray()).Gap);
        Assert.InRange(gaps.Median(), low, high);
    }

    [ChainProperty(MaxTest = 40)]
    public void SpectralGap_ApproachesTheExactGap(RandomChain chain)
    {
        // A lazy version of the symmetrised chain is reversible, with γ = γ*. The coordinate is its slowest eigenfunction.
        const int Draws = 200_000;
        var (kernel, law) = (chain.Kernel, chain.Exact.StationaryLaw);
        var lazy = kernel.MapIndexed((i, j, p) => (p + law[j] * kernel[j, i] / law[i]) / 4 + (i == j ? 0.5 : 0), Zeros.Include);
        var spectrum = lazy.MapIndexed((i, j, p) => p * Math.Sqrt(law[i] / law[j])).Evd(Symmetricity.Symmetric);
        var (eigenvalue, slowest) = (spectrum.EigenValues[law.Count - 2].Real, spectrum.EigenVectors.Column(law.Count - 2).MapIndexed((i, x) => x / Math.Sqrt(law[i])));

        var estimate = GapEstimator.SpectralGap(
            Chain.FromMatrix(lazy.ToArray()).Run(new Rng(chain.Steps)).Take(Draws).Select(state => slowest[state]).ToArray());

        // The error of a lagged correlation is a sum of martingale differences; five standard errors is a rate of 1e-6.
        var kurtosis = slowest.Select((x, i) => law[i] * Math.Pow(x, 4)).Sum();
        var lastLag = (int)Math.Ceiling(Math.Log(Draws * estimate.Gap) / (-4 * Math.Log(1 - estimate.Gap)));
        var lowest = Enumerable.Range(1, lastLag).Min(lag => 1 - Math.Pow(Math.Pow(eigenvalue, lag) + Error(lag), 1.0 / lag));
        Assert.InRange(estimate.Gap, lowest, 1 - eigenvalue + Error(1));

        double Error(int lag) =>
            5 * Math.Sqrt(kurtosis * (2 * Math.Min(lag, 1 / (1 - eigenvalue)) - 1) * (1 - Math.Pow(eigenvalue, 2 * lag)) / Draws);
    }

    [Fact]
    public void SpectralGap_ShortPilot_IsMadeLonger()
    {
        var rng = new Rng(1);
        var estimate = GapEstimator.SpectralGap(0.0, x => 0.99 * x + rng.NextGaussian(), x => [x], draws: 500);
        Assert.True(estimate.IsAccepted && estimate.Draws > 100 / estimate.Gap);
    }

    [Fact]
    public void SpectralGap_NoGap_IsNotAccepted()
    {
        var rng = new Rng(1);
        Assert.False(GapEstimator.SpectralGap(0.0, x => x + rng.NextGaussian(), x => [x], maxDraws: 100_000).IsAccepted);
    }

    [Fact]
    public void SpectralGap_ConstantCoordinates_Throws() =>
        Assert.Contains("stuck", Assert.Throws<ArgumentException>(() => GapEstimator.SpectralGap(new double[100])).Message);

    [Fact]
    public void PseudoSpectralGap_ShiftRegister_NeedsTwoSteps()
    {
        // One step there and back nearly keeps a bit, for a gap of 0.19. Two forget both bits, so the true value is ½.
        var rng = new Rng(1);
        var estimate = GapEstimator.PseudoSpectralGap(
            (Old: 0, New: 0), bits => (Noisy(bits.New), rng.Next(2)), bits => (rng.Next(2), Noisy(bits.Old)), bits => [bits.Old, bits.New]);

        // Five standard errors of a zero correlation, at the lag 2 that the estimator may move to.
        Assert.InRange(estimate.Gap, (1 - Math.Sqrt(5 / Math.Sqrt(10_000))) / 2, 0.5);

        int Noisy(int bit) => rng.NextDouble() < 0.05 ? 1 - bit : bit;
    }
}
