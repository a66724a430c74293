using System.Globalization;
using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

/// <summary>Run lengths and rates that were computed independently of this library, from each bound's formula.</summary>
/// <remarks>In the table, "exact" is where the two-state chain's true tail drops to alpha, and "normal" is z²σ²/tol².</remarks>
public class RunLengthTests
{
    public static TheoryData<string> Table => [.. File.ReadLines("Bounds/Fixtures/two-state-run-lengths.csv").Skip(1)];

    [Theory]
    [MemberData(nameof(Table))]
    public void Steps_TwoStateChain(string row)
    {
        var cells = Array.ConvertAll(row.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        var (gap, mean, tol, alpha) = (cells[0], cells[1], cells[2], cells[3]);
        var (variance, reach) = (mean * (1 - mean), Math.Max(mean, 1 - mean));
        var longRun = variance * (2 - gap) / gap;
        var matrix = new FiniteChain(new[,] { { 1 - gap * mean, gap * mean }, { gap * (1 - mean), 1 - gap * (1 - mean) } });

        Assert.Equal(cells[4], BernsteinBound.ReversibleSteps(variance, longRun, gap, reach, tol, alpha), 1.0);
        Assert.Equal(cells[5], ChebyshevBound.ReversibleSteps(variance, longRun, gap, tol, alpha), 1.0);
        Assert.Equal(cells[6], HoeffdingBound.Steps(1, 1 - gap, tol, alpha), 1.0);
        Assert.Equal(cells[7], TwoStateBound.Steps(mean, 0, 1, 1 - gap, tol, alpha), 1.0);
        Assert.Equal(cells[8], JiangSunFanBound.Steps(variance, reach, 1 - gap, tol, alpha), 1.0);
        Assert.Equal(cells[9], TiltedMatrixBound.Steps(matrix, state => state, tol, alpha), 1.0);
        Assert.Equal(cells[11], NormalApproximation.Steps(longRun, tol, alpha), 1.0);
    }

    [Theory]
    [InlineData(0.5, 0.6, 0, 2.0135513551e-2)]
    [InlineData(0.5, 0.6, 0.9, 1.0633637130e-3)]
    [InlineData(0.01, 0.02, 0.9, 1.8324409502e-4)]
    [InlineData(0.01, 0, 0.9, 1.0005003336e-3)]
    [InlineData(0.3, 0.25, 0.5, 2.0872966605e-3)]
    [InlineData(0.01 / 0.26, 0.015 / 0.26, 0.9, 2.1464449255e-4)]
    public void Rate_CheckValues(double mean, double average, double lambda, double rate) =>
        Assert.Equal(1, TwoStateBound.Rate(mean, average, lambda) / rate, 1e-10);

    [Fact]
    public void Rate_TinyDeviation_KeepsItsDigits() =>
        Assert.Equal(1, TwoStateBound.Rate(0.5, 0.5 + 1e-9, 0.9) / (1e-18 / (2 * 4.75)), 1e-5);

    [Fact]
    public void BestTilt_CheckValue()
    {
        Assert.Equal(0.0042139, TwoStateBound.BestTilt(0.5, 0.52, 0.9), 5e-8);
        Assert.Equal(0.00214911, TwoStateBound.LogGrowth(0.0042139, 0.5, 0.9), 5e-9);
    }

    [Theory]
    [InlineData(0.5, 0.01, 0.19, 0.1, 0.01, 129_998, 1_378_185, 67_594, 376_094, 1e-4)]
    [InlineData(0.00124233, 2.30952e-6, 5.34e-5, 0.06, 5e-4, 4.84e6, 5.29e6, 5.11e5, 5.9e4, 1e-2)]
    [InlineData(0.5, 0.25, 0.25, 0.01, 0.01, 856_011, 14_434_671, 14_434_671, 9.8e7, 1e-2)]
    public void Steps_BeyondIndicators(
        double mean, double variance, double longRun, double gap, double tol, double bernstein,
        double rangeOnly, double withVariance, double median, double rounding)
    {
        Assert.Equal(1, BernsteinBound.ReversibleSteps(variance, longRun, gap, 1 - mean, tol, 1e-6) / bernstein, rounding);
        Assert.Equal(1, TwoStateBound.Steps(mean, 0, 1, 1 - gap, tol, 1e-6) / rangeOnly, rounding);
        Assert.Equal(1, TwoStateBound.Steps(mean, 0, 1, 1 - gap, tol, 1e-6, variance) / withVariance, rounding);
        Assert.Equal(1, MedianOfMeans.Plan(variance * (2 - gap) / gap, tol, 1e-6).TotalSteps / median, rounding);
    }

    [Theory]
    [InlineData(0.05, 1, 20)]
    [InlineData(0.01, 5, 47.3)]
    [InlineData(1e-3, 13, 87.7)]
    [InlineData(1e-6, 33, 198)]
    [InlineData(1e-9, 51, 311)]
    public void MedianOfMeans_CheapestPlan(double alpha, int chains, double units)
    {
        var plan = MedianOfMeans.Plan(1, 1e-3, alpha);
        Assert.Equal(chains, plan.Chains);
        Assert.Equal(1, plan.TotalSteps / 1e6 / units, 0.002);
    }

    [Fact]
    public void Steps_BeyondALong_Saturate()
    {
        Assert.Equal(long.MaxValue, HoeffdingBound.Steps(1, 0.9, 1e-12, 0.01));
        Assert.Equal(long.MaxValue, TwoStateBound.Steps(0.5, 0, 1, 0.9, 1e-12, 0.01));
        Assert.Equal(long.MaxValue, MedianOfMeans.Plan(1, 1e-12, 1e-300).TotalSteps);
    }

    [Fact]
    public void Tail_ParallelAntitheticChains_IsAboveTheTruth()
    {
        // With flip probability 0.99 and one step each, Prop. 4.1 as printed gives 0.010 and 2e-26.
        const double LongRun = 0.25 * 0.02 / 1.98;
        Assert.True(ChebyshevBound.ReversibleTail(0.25, LongRun, 1.98, 0.005, 1, chains: 10_000) >= 0.32);
        Assert.True(BernsteinBound.ReversibleTail(0.25, LongRun, 1.98, 0.5, 0.005, 1, chains: 1_000_000) >= 1.5e-23);
    }

    [Fact]
    public void Arguments_OutOfRange_AreNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>("lambda", () => TwoStateBound.Steps(0.5, 0, 1, -0.1, 0.01, 0.01));
        Assert.Throws<ArgumentOutOfRangeException>("mean", () => TwoStateBound.Steps(2, 0, 1, 0.1, 0.01, 0.01));
        Assert.Throws<ArgumentOutOfRangeException>("alpha", () => HoeffdingBound.Steps(1, 0.5, 0.01, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("pseudoGap", () => BernsteinBound.GeneralSteps(1, 0, 1, 0.01, 0.01));
        Assert.Throws<ArgumentOutOfRangeException>("chains", () => MedianOfMeans.Tail(1, 1, 10, chains: 4));
    }
}
