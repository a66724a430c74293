using MathNet.Numerics.LinearAlgebra;
using McmcAssert.Bounds;
using McmcAssert.Estimators;
using McmcAssert.Tests.Bounds;

namespace McmcAssert.Tests.Estimators;

public class PilotVarianceTests
{
    internal static readonly double[] Twelve = [1, 3, 2, 5, 4, 4, 6, 2, 1, 0, 3, 5];

    [Theory]
    [InlineData(0)]
    [InlineData(1e9)]
    public void Estimate_CheckValues(double offset)
    {
        var estimate = PilotVariance.Estimate([.. Twelve.Select(x => x + offset)], lags: 2);
        // Gyori & Paulin's estimators on the twelve values, evaluated apart from this library.
        Assert.Equal(19.0 / 6, estimate.Variance, 1e-12);
        Assert.Equal([3.36, 0.88, -0.44], estimate.Autocovariances, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(8.48, estimate.AsymptoticVariance, 1e-12);
    }

    [Fact]
    public void Estimate_Defaults()
    {
        Assert.Equal(101, PilotVariance.Estimate(new double[1000]).Autocovariances.Count);
        Assert.Equal(91, PilotVariance.Estimate(new double[999]).Autocovariances.Count);
        Assert.Equal(51, PilotVariance.Estimate(new double[168]).Autocovariances.Count);
        Assert.Throws<ArgumentOutOfRangeException>(() => PilotVariance.Estimate(new double[167]));
    }

    [ChainProperty(MaxTest = 60)]
    public void Bias_IsWithinProposition32(RandomChain chain)
    {
        // The estimate is a quadratic form, so its mean is its sum over the columns of a root of the draws' covariance.
        const int Draws = 40, Lags = 4;
        var exact = chain.Exact;
        double[] autocovariances = [.. Enumerable.Range(0, Draws).Select(lag => exact.Autocovariance(chain.F, lag))];
        var covariance = Matrix<double>.Build.Dense(Draws, Draws, (i, j) => autocovariances[Math.Abs(i - j)]).Evd(Symmetricity.Symmetric);
        var bias = exact.AsymptoticVariance(chain.F) - covariance.EigenVectors.EnumerateColumnsIndexed()
            .Sum(column => covariance.EigenValues[column.Item1].Real * PilotVariance.Estimate(column.Item2.ToArray(), Lags).AsymptoticVariance);

        Assert.Equal(0, bias, PilotVarianceBounds.GeneralBias(autocovariances[0], exact.PseudoSpectralGap, Draws, Lags));
        if (exact.SpectralGap is { } gap)
        {
            var (lower, upper) = PilotVarianceBounds.ReversibleBias(autocovariances[0], gap, exact.AbsoluteSpectralGap, Draws, Lags);
            Assert.InRange(bias, lower, upper);
        }
    }

    [ChainProperty(MaxTest = 40)]
    public void Estimate_ApproachesTheExactValues(RandomChain chain)
    {
        const int Draws = 200_000;
        var exact = chain.Exact;
        var lags = (int)Math.Min(2000, 20 / exact.PseudoSpectralGap);
        double[] draws = [.. Chain.FromMatrix(chain.Kernel.ToArray()).Run(new Rng(chain.Steps)).Take(Draws).Select(chain.F)];
        var (estimate, variance, longRun) = (PilotVariance.Estimate(draws, lags), exact.Variance(chain.F), exact.AsymptoticVariance(chain.F));

        // Both tolerances are for an error rate of 1e-6. The second is asymptotic: a lag window's noise, plus that of V itself.
        var squares = NormalApproximation.HalfWidth(exact.AsymptoticVariance(state => Math.Pow(chain.F(state) - chain.Mean, 2)) + 1e-12, Draws, 1e-6);
        Assert.Equal(variance, estimate.Variance, squares + Math.Pow(HoeffdingBound.HalfWidth(2, exact.Lambda, Draws, 1e-6), 2));
        var noise = NormalApproximation.HalfWidth(2 * (2 * lags + 1) * Math.Pow(Math.Max(longRun, variance), 2), Draws, 1e-6)
            + squares * longRun / variance;
        Assert.Equal(longRun, estimate.AsymptoticVariance, noise + PilotVarianceBounds.GeneralBias(variance, exact.PseudoSpectralGap, Draws, lags));
    }

    [Fact]
    public void Tails_CheckValues()
    {
        Assert.Equal(0.05, PilotVarianceBounds.AsymptoticVarianceTail(1, 1, 90_000, 460, error: 121), 0.001);
        Assert.Equal(Math.Exp(-1), PilotVarianceBounds.VarianceShortfallTail(2, 5, 1_600_000, shortfall: 0.1), 1e-12);
    }
}
