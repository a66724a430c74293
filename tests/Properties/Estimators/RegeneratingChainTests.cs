using MathNet.Numerics.Distributions;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Estimators;

public class RegeneratingChainTests
{
    private static readonly RegeneratingChain<int> Counter = RegeneratingChain.Create(_ => 1, (x, _) => x + 1, (_, y) => y % 3 == 0 ? 1 : 0);

    [Fact]
    public void Run_AnyStart_DropsWhatPrecedesTheFirstRegeneration()
    {
        var tours = Counter.Run(2, new Rng(1), x => x);
        Assert.Equal([3, 4, 5, 6, 7, 8], tours.Draws);
        Assert.Equal([3, 3], tours.Lengths);
    }

    [Fact]
    public void Run_StartsRegenerated_KeepsTheStart()
    {
        var tours = Counter.StartsRegenerated().Run(2, new Rng(1), x => x);
        Assert.Equal([1, 2, 3, 4, 5], tours.Draws);
        Assert.Equal([2, 3], tours.Lengths);
    }

    [Theory]
    [InlineData(0, "Only 0 of 5 tours ended within 1,000 steps")]
    [InlineData(1.5, "was 1.5 at step 1")]
    [InlineData(double.NaN, "was NaN at step 1")]
    public void Run_BadProbability_NamesTheCause(double probability, string words) => Assert.Contains(
        words,
        Assert.Throws<InvalidOperationException>(
            () => RegeneratingChain.Create(_ => 0, (x, _) => (x, probability)).Run(5, new Rng(1), x => x, 1000)).Message);

    [Theory]
    [InlineData(double.NaN, "logDensity returned NaN")]
    [InlineData(double.NegativeInfinity, "No start was accepted")]
    public void MetropolisRandomWalk_BadDensity_NamesTheCause(double logDensity, string words) => Assert.Contains(
        words,
        Assert.Throws<InvalidOperationException>(
            () => RegeneratingChain.MetropolisRandomWalk(_ => logDensity, 1, 0, 1, 0).Run(5, new Rng(1), x => x)).Message);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    public void MetropolisRandomWalk_StudentT_HasTheMeanTourFromQuadrature(double offset, double scale)
    {
        // A tour's SD is 3.5; allow 4 standard errors.
        const int Count = 200_000;
        Assert.Equal(3.9135, StudentWalk(offset, scale).Run(Count, new Rng(2), x => x).Lengths.Average(), 4 * 3.5 / Math.Sqrt(Count));
    }

    [Fact]
    public void MetropolisRandomWalk_TourStarts_ForgetTheStateBefore()
    {
        const int Count = 100_000;
        var tours = StudentWalk(0, 1).Run(Count, new Rng(3), x => x);
        var (products, start) = (new List<double>(), 0);
        foreach (var length in tours.Lengths[..^1])
        {
            start += length;
            products.Add(Math.Sign(tours.Draws[start - 1]) * Math.Sign(tours.Draws[start]));
        }

        Assert.Equal(0, products.Average(), 4 / Math.Sqrt(Count));
    }

    [Fact]
    public void Regenerative_StudentT_CoversNearTheNominalRate()
    {
        const int Runs = 1000;
        var (chain, truth) = (StudentWalk(0, 1), StudentT.InvCDF(0, 1, 7, 0.75));
        int quantile = 0, cdf = 0;
        for (var run = 0; run < Runs; run++)
        {
            var tours = chain.Run(1000, new Rng(4, replicate: run), x => x);
            var quantiles = Quantiles.Of(tours.Draws);
            quantile += Covers(quantiles.Regenerative(0.75, tours.Lengths), truth);
            cdf += Covers(quantiles.RegenerativeCdf(truth, tours.Lengths), 0.75);
        }

        Assert.All([quantile, cdf], count => Assert.Equal(0.95, (double)count / Runs, 4 * Math.Sqrt(0.95 * 0.05 / Runs)));

        static int Covers(AsymptoticEstimate estimate, double truth) => Math.Abs(estimate.Value - truth) <= estimate.HalfWidth(0.05) ? 1 : 0;
    }

    // The t(7) settings of Flegal, Jones & Neath, section 3.1.
    private static RegeneratingChain<double> StudentWalk(double offset, double scale) => RegeneratingChain.MetropolisRandomWalk(
        x => -4 * Math.Log(7 + Math.Pow((x - offset) / scale, 2)), 3 * scale, offset, 2.366432 * scale, -4 * Math.Log(7.505723));
}
