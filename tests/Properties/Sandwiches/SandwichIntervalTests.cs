using McmcAssert.Estimators;
using static McmcAssert.Tests.Sandwiches.SandwichModels;

namespace McmcAssert.Tests.Sandwiches;

public class SandwichIntervalTests
{
    // The expected values come from an independent implementation, with 1,000 runs. Tolerances are four standard errors of a difference.
    [Theory]
    [InlineData(100, false, SandwichForm.Expanded, 126.2, 0.982)]
    [InlineData(100, false, SandwichForm.Centred, 53.7, 0.936)]
    [InlineData(1000, false, SandwichForm.Expanded, 60.2, 0.969)]
    [InlineData(1000, false, SandwichForm.Centred, 46.9, 0.946)]
    [InlineData(1000, true, SandwichForm.Expanded, 42.5, 0.949)]
    public void FromRun_OnTheWalk_HasTheKnownVarianceAndCoverage(int length, bool convex, SandwichForm form, double variance, double coverage)
    {
        const int Runs = 400;
        const double BothStudies = 1.0 / Runs + 1.0 / 1000;
        var rng = new Rng(4);
        var intervals = Enumerable.Range(0, Runs).Select(_ => Walk().Bounds(Position, rng, length))
            .Select(
                run => SandwichInterval.FromRun(
                    run.Lower, run.Upper, 0.05, SandwichVariance.Window(run.Lower, run.Upper, convex), form)).ToArray();
        double[] variances = [.. intervals.Select(interval => length * Math.Pow(interval.UpperStandardError, 2))];

        Assert.Equal(variance, variances.Average(), 4 * Math.Sqrt(MathNet.Numerics.Statistics.Statistics.Variance(variances) * BothStudies));
        Assert.Equal(coverage, intervals.Average(interval => Covers(interval) ? 1 : 0), 4 * Math.Sqrt(coverage * (1 - coverage) * BothStudies));
    }

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(-1e9, 1)]
    [InlineData(0, 1e-200)]
    public void Intervals_FollowShiftAndScale(double shift, double scale)
    {
        var moved = scale * Position + shift;
        var (plain, other) = (Walk().Bounds(Position, new Rng(5), 500), Walk().Bounds(moved, new Rng(5), 500));
        Same(
            SandwichInterval.FromRun(plain.Lower, plain.Upper, 0.05, form: SandwichForm.Centred),
            SandwichInterval.FromRun(other.Lower, other.Upper, 0.05, form: SandwichForm.Centred));
        Same(SandwichInterval.FromRun(plain.Lower, plain.Lower, 0.05), SandwichInterval.FromRun(other.Lower, other.Lower, 0.05));
        Same(
            SandwichInterval.FromBlocks(Walk().Blocks(Position, new Rng(5), 50).Take(9), 0.05),
            SandwichInterval.FromBlocks(Walk().Blocks(moved, new Rng(5), 50).Take(9), 0.05));

        void Same(SandwichInterval expected, SandwichInterval actual)
        {
            Assert.Equal(expected.Lower, (actual.Lower - shift) / scale, 1e-6);
            Assert.Equal(expected.Upper, (actual.Upper - shift) / scale, 1e-6);
        }
    }

    [Fact]
    public void FromBlocks_UsesTheRatioEstimator()
    {
        // Sums 2, 9 and 1 over lengths 2, 3 and 1: θ = 2, and the residuals are −2, 3 and −1.
        var interval = SandwichInterval.FromBlocks([new(2, 1, 4), new(3, 3, 4), new(1, 1, 4)], 0.05);

        Assert.Equal(Math.Sqrt(14.0 / 2 / (3 * 2 * 2)), interval.LowerStandardError, 12);
        Assert.Equal(2 - 1.959964 * interval.LowerStandardError, interval.Lower, 6);
        Assert.Equal(4, interval.Upper, 12);
    }

    [Fact]
    public void FromBlocks_OnTheWalk_HasTheKnownLimitsAndCovers()
    {
        var blocks = Walk().Blocks(Position, new Rng(6), 100_000, meanGap: 0.1).Take(280 * 40).ToArray();
        var intervals = blocks.Chunk(280).Select(chunk => SandwichInterval.FromBlocks(chunk, 0.05)).ToArray();
        var pooled = SandwichInterval.FromBlocks(blocks, 0.05);

        // The copies differ by 35 in all before they meet, so a block has 35/0.1 steps. 0.0198 is from an independent simulation.
        Assert.Equal(350, blocks.Average(block => block.Length), 4 * 150 / Math.Sqrt(blocks.Length));
        Assert.Equal(2.45, pooled.LowerMean, 4 * pooled.LowerStandardError);
        Assert.Equal(2.55, pooled.UpperMean, 4 * pooled.UpperStandardError);
        Assert.Equal(0.0198, pooled.UpperStandardError * Math.Sqrt(40), 4 * 0.0198 * Math.Sqrt(2.0 / blocks.Length));
        VerdictAssert.AtMostRate(intervals.Count(interval => !Covers(interval)), intervals.Length, 0.05);
    }

    [Fact]
    public void Take_EndsAtTheMeanGapOrTheCap()
    {
        (double, double)[] run = [(0, 4), (1, 3), (2, 2), (3, 3)];

        Assert.Equal(new SandwichBlock(3, 1, 3), SandwichBlock.Take(run, 100, meanGap: 2));
        Assert.Equal(new SandwichBlock(2, 0.5, 3.5), SandwichBlock.Take(run, 2, meanGap: 2));
        Assert.Contains("ended after 4", Assert.Throws<ArgumentException>(() => SandwichBlock.Take(run, 100, meanGap: 1)).Message);
    }

    private static bool Covers(SandwichInterval interval) => interval.Lower <= 2.5 && interval.Upper >= 2.5;
}
