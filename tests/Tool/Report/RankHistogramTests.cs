using MathNet.Numerics.Distributions;
using McmcAssert.Tool.Report;

namespace McmcAssert.Tests.Report;

public class RankHistogramTests
{
    [Fact]
    public void Shares_SeparatedChains_FillTheirOwnBins() =>
        Assert.Equal([[2, 2, 0, 0], [0, 0, 2, 2]], new RankHistogram([[4, 2, 3, 1], [5, 8, 7, 6]], 4).Shares);

    [Fact]
    public void Shares_TiedDrawsInEqualShares_AreLevel() => Assert.All(
        new RankHistogram([[0, 0, 0, 1], [0, 1, 0, 0, 0, 0, 1, 0]], 5).Shares.SelectMany(chain => chain),
        share => Assert.Equal(1, share, 1e-12));

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.8)]
    public void Band_HoldsChainsThatMix_AtItsLevel(double correlation)
    {
        const int Runs = 200;
        var misses = Enumerable.Range(0, Runs).Count(seed => LeavesBand(Chains(seed, correlation, shift: 0)));

        // A band that is exactly at its level fails this with a chance of 1e-4.
        Assert.True(Binomial.CDF(1 - RankHistogram.BandLevel, Runs, misses - 1) < 1 - 1e-4, $"{misses} missed.");
    }

    [Fact]
    public void Band_IsNotWidenedByChainsThatDisagree() => Assert.True(LeavesBand(Chains(1, 0.5, shift: 0.7)));

    [Fact]
    public void Band_OfIndependentDraws_IsThatOfTheHypergeometricLaw()
    {
        // 200 of 4,000 draws are in a bin, and a chain has a quarter of all draws.
        var deviation = Math.Sqrt(200 * 0.25 * 0.75 * (4000 - 200) / (4000 - 1));
        var reach = Normal.InvCDF(0, 1, 1 - 0.05 / 160) * deviation / 50;

        var band = new RankHistogram(Chains(1, 0, 0), 20).Band(4);

        // Geyer's sum stops only at a negative term, which adds a little.
        Assert.InRange(band.Average(bin => bin.High - bin.Low) / (2 * reach), 0.95, 1.15);
    }

    private static bool LeavesBand(double[][] chains)
    {
        var histogram = new RankHistogram(chains, 20);
        var band = histogram.Band(chains.Length);
        return histogram.Shares.SelectMany(chain => chain.Zip(band))
            .Any(bin => bin.First < bin.Second.Low || bin.First > bin.Second.High);
    }

    /// <summary>Four stationary AR(1) chains of 1,000 draws, of which the first is shifted.</summary>
    private static double[][] Chains(int seed, double correlation, double shift)
    {
        var rng = new Rng(seed);
        var noise = Math.Sqrt(1 - correlation * correlation);
        return [.. Enumerable.Range(0, 4).Select(chain =>
        {
            var x = rng.NextGaussian();
            return Enumerable.Range(0, 1000)
                .Select(_ => (x = correlation * x + noise * rng.NextGaussian()) + (chain == 0 ? shift : 0)).ToArray();
        })];
    }
}
