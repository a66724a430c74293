using McmcAssert.Estimators;

namespace McmcAssert.Tests.Sandwiches;

public class SandwichExamples
{
    [Fact]
    public void Walk()
    {
        // begin-snippet: sandwich-walk
        var walk = Sandwich.Monotone(
            bottom: () => 0,
            top: () => 5,
            step: (x, rng) => Math.Clamp(rng.NextDouble() < 0.5 ? x + 1 : x - 1, 0, 5));
        var position = MonotoneStatistic.Increasing((int x) => x);

        Assert.McmcSandwichWithin(2.5, walk, position, tol: 0.05, alpha: 1e-6);
        // end-snippet

        // begin-snippet: sandwich-intervals
        var run = walk.Run(position, new Rng(seed: 1)).Take(10_000).ToArray();
        var method1 = SandwichInterval.FromRun([.. run.Select(b => b.Lower)], [.. run.Select(b => b.Upper)], alpha: 0.001);

        var blocks = walk.Blocks(position, new Rng(seed: 2), maxLength: 10_000, meanGap: 0.1).Take(200);
        var method2 = SandwichInterval.FromBlocks(blocks, alpha: 0.001);

        Assert.InRange(2.5, method1.Lower, method1.Upper);
        Assert.InRange(2.5, method2.Lower, method2.Upper);
        // end-snippet
    }

    [Fact]
    public void HardCore()
    {
        // begin-snippet: sandwich-sites
        // Three sites in a row, and no two neighbours may both be occupied: five states, all equally likely.
        var hardCore = Sandwich.AntiMonotoneSites(
            bottom: [0, 0, 0],
            top: [1, 1, 1],
            update: (x, site, rng) => rng.NextDouble() < 0.5 && (site == 1 ? x[0] + x[2] : x[1]) == 0 ? 1 : 0,
            scan: [0, 1, 2]);
        var ends = MonotoneStatistic.Increasing((int[] x) => x[0] + x[2], "ends");
        var middle = MonotoneStatistic.Increasing((int[] x) => x[1], "middle");

        Assert.McmcSandwichWithin(0.4, hardCore, ends - 2 * middle, tol: 0.02, alpha: 1e-6);
        // end-snippet
    }
}
