using FsCheck;
using FsCheck.Xunit;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;
using static McmcAssert.Tests.Estimators.Simulated;

namespace McmcAssert.Tests.Estimators;

public class QuantilesTests
{
    // The values stored for this series are Flegal, Jones & Neath's formulas, evaluated apart from this library with an exact kernel sum.
    private static readonly double[] Wave = [.. Enumerable.Range(0, 100).Select(i => Math.Sin(i / 3.0) + i / 100.0)];
    private static readonly int[] WaveTours = [10, 25, 5, 40, 20];

    private static readonly Func<Quantiles, double, AsymptoticEstimate>[] Methods =
    [
        (quantiles, q) => quantiles.BatchMeans(q),
        (quantiles, q) => quantiles.OverlappingBatchMeans(q),
        (quantiles, q) => quantiles.Subsampling(q),
        (quantiles, q) => quantiles.BlockBootstrap(q, new Rng(1), resamples: 100),
    ];

    [Theory]
    [InlineData(10, 0.5, 6, 5)]
    [InlineData(10, 0.55, 6, 6)]
    [InlineData(100, 0.29, 30, 29)]
    [InlineData(100, 0.07, 8, 7)]
    [InlineData(10, 1e-300, 1, 1)]
    [InlineData(10, 0.9999999999999999, 10, 10)]
    public void OrderStatistic_EachRule_TakesItsRank(int n, double q, double floorPlusOne, double ceiling)
    {
        double[] draws = [.. Enumerable.Range(1, n).Reverse().Select(i => (double)i)];
        Assert.Equal((floorPlusOne, ceiling), (Quantiles.Of(draws).OrderStatistic(q), Quantiles.Of(draws, QuantileRank.Ceiling).OrderStatistic(q)));
    }

    [Theory]
    [InlineData(QuantileRank.FloorPlusOne, 0.5372726266, 0.3726459917, 0.2278791755, 0.1851565216)]
    [InlineData(QuantileRank.Ceiling, 0.5259623547, 0.3721987292, 0.2335384082, 0.1903651889)]
    public void Each_Wave_MatchesIndependentValues(QuantileRank rank, double median, double density, double batchMeans, double subsampling)
    {
        var quantiles = Quantiles.Of(Wave, rank);
        Assert.Equal(
            [0.2694788930, median, density, batchMeans, subsampling],
            [quantiles.Bandwidth, quantiles.OrderStatistic(0.5), quantiles.Density(median), quantiles.BatchMeans(0.5).StandardError, quantiles.Subsampling(0.5).StandardError],
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Regenerative_Wave_MatchesAnIndependentValue()
    {
        var (estimate, cdf) = (Quantiles.Of(Wave).Regenerative(0.5, WaveTours), Quantiles.Of(Wave).RegenerativeCdf(0.53727263, WaveTours));
        Assert.Equal(0.15174305, estimate.StandardError, 1e-8);
        Assert.Equal(0.51, cdf.Value);
        Assert.Equal(0.15174305 * 0.3726459917, cdf.StandardError, 1e-8);
    }

    [Fact]
    public void HalfWidth_IsNormalForBatchesAndStudentForTours()
    {
        var quantiles = Quantiles.Of(Wave);
        var (batches, tours, twoTours) = (quantiles.BatchMeans(0.5), quantiles.Regenerative(0.5, WaveTours), quantiles.Regenerative(0.5, [30, 70]));
        // The 0.975 quantiles of the normal law and of t(4).
        AssertClose(1.959964, batches.HalfWidth(0.05) / batches.StandardError);
        AssertClose(2.776445, tours.HalfWidth(0.05) / tours.StandardError);
        AssertClose(1 / Math.Tan(Math.PI * 1e-6 / 2), twoTours.HalfWidth(1e-6) / twoTours.StandardError);
        Assert.Equal((tours.Value - tours.HalfWidth(0.1), tours.Value + tours.HalfWidth(0.1)), tours.Interval(0.1));
    }

    [Theory]
    [MemberData(nameof(Oracle.ContinuousSeries), MemberType = typeof(Oracle))]
    public void Each_AgreesWithMcmcse(string series)
    {
        // R bins the draws to estimate the density, and scales subsampling by √(n/(n − b)).
        var quantiles = Quantiles.Of(Oracle.Chains(series)[0], QuantileRank.Ceiling);
        AssertClose(Oracle.Expected(series, "q90"), quantiles.OrderStatistic(0.9), 1e-12);
        AssertClose(Oracle.Expected(series, "q90_se_bm"), quantiles.BatchMeans(0.9).StandardError, 0.002);
        AssertClose(Oracle.Expected(series, "q90_se_sub"), quantiles.Subsampling(0.9).StandardError * Math.Sqrt(1024.0 / (1024 - 32)));
    }

    [Fact]
    public void OverlappingBatchMeans_Wave_IsTheDefiningSum()
    {
        var shares = Enumerable.Range(0, 91).Select(start => Wave.Skip(start).Take(10).Count(x => x <= 0.53727263) / 10.0);
        var variance = 100.0 * 10 / 90 * shares.PopulationVariance();
        AssertClose(Math.Sqrt(variance / 100) / 0.3726459917, Quantiles.Of(Wave).OverlappingBatchMeans(0.5).StandardError);
    }

    [Property(Replay = "1,3")]
    public void OfWindows_AnyDrawsWithTies_MatchesASortPerWindow(NonEmptyArray<int> values, NonNegativeInt a, NonNegativeInt b)
    {
        var draws = Array.ConvertAll(values.Get, value => (double)value);
        var length = 1 + a.Get % draws.Length;
        Assert.Equal(
            Enumerable.Range(0, draws.Length - length + 1).Select(start => draws.Skip(start).Take(length).Order().ElementAt(b.Get % length)),
            ResampledQuantiles.OfWindows(new(draws), length, b.Get % length));
    }

    [Fact]
    public void BlockBootstrap_Wave_MatchesJoiningTheBlocks()
    {
        var rng = new Rng(2);
        double[] quantiles = [.. Enumerable.Range(0, 50).Select(_ => Enumerable.Range(0, 14).SelectMany(_ => Wave.Skip(7 * rng.Next(14)).Take(7)).Order().ElementAt(78))];
        AssertClose(quantiles.StandardDeviation(), Quantiles.Of(Wave).BlockBootstrap(0.8, new Rng(2), 7, 50).StandardError);
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(0, 1e-200)]
    [InlineData(0, 1e300)]
    public void Each_ShiftedOrScaled_Follows(double offset, double scale) =>
        Assert.All([.. Methods, (quantiles, q) => quantiles.Regenerative(q, WaveTours)], method =>
    {
        var (plain, moved) = (method(Quantiles.Of(Wave), 0.7), method(Quantiles.Of(Wave.Map(x => offset + scale * x)), 0.7));
        Assert.Equal(offset + scale * plain.Value, moved.Value);
        AssertClose(scale * plain.StandardError, moved.StandardError);
    });

    [Theory]
    [InlineData(UndefinedReason.Constant, 100, 1)]
    [InlineData(UndefinedReason.TooShort, 3, 2)]
    [InlineData(UndefinedReason.NonFinite, 100, double.NaN)]
    [InlineData(UndefinedReason.Tied, 100, 0)]
    public void Each_Undefined_GivesTheReason(UndefinedReason reason, int length, double last) => Assert.All(Methods, method =>
    {
        var estimate = method(Quantiles.Of([.. Enumerable.Repeat(1.0, length - 1), last]), 0.5);
        Assert.Equal((reason, double.NaN), (estimate.Undefined, estimate.HalfWidth(0.05)));
        Assert.Equal(double.IsNaN(last) ? last : 1, estimate.Value);
    });

    [Fact]
    public void Each_BadArgument_NamesIt()
    {
        var quantiles = Quantiles.Of(Wave);
        Assert.Throws<ArgumentException>("draws", () => Quantiles.Of([]));
        Assert.Throws<ArgumentOutOfRangeException>("q", () => quantiles.BatchMeans(1));
        Assert.Throws<ArgumentOutOfRangeException>("windowLength", () => quantiles.Subsampling(0.5, 0));
        Assert.Throws<ArgumentException>("tourLengths", () => quantiles.Regenerative(0.5, [50, 49]));
        Assert.Throws<ArgumentException>("tourLengths", () => quantiles.Regenerative(0.5, [101, -1]));
        Assert.Equal(UndefinedReason.TooShort, quantiles.Regenerative(0.5, [100]).Undefined);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void Each_Ar1_CoversNearTheNominalRate(double q)
    {
        // 4 binomial SDs, and 0.015 for batches of only 64 draws.
        const int Runs = 1000;
        var (truth, covered) = (Normal.InvCDF(0, 1, q), new int[Methods.Length]);
        for (var run = 0; run < Runs; run++)
        {
            var quantiles = Quantiles.Of(Ar1(0.5, 4096, run));
            for (var i = 0; i < Methods.Length; i++)
            {
                var (lower, upper) = Methods[i](quantiles, q).Interval(0.05);
                covered[i] += lower <= truth && truth <= upper ? 1 : 0;
            }
        }

        Assert.All(covered, count => Assert.Equal(0.95, (double)count / Runs, 4 * Math.Sqrt(0.95 * 0.05 / Runs) + 0.015));
    }
}
