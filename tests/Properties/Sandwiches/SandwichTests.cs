using McmcAssert.Estimators;
using static McmcAssert.Tests.Sandwiches.SandwichModels;

namespace McmcAssert.Tests.Sandwiches;

public class SandwichTests
{
    [Theory]
    [InlineData(0.5, true)]
    [InlineData(0.5, false)]
    [InlineData(-0.5, true)]
    [InlineData(-0.5, false)]
    public void Run_EnclosesEveryChainWithTheSameRandomNumbers(double beta, bool sweep)
    {
        var (sandwich, f) = (Ising(4, beta, sweep), Agreement(4));
        for (var seed = 0; seed < 30; seed++)
        {
            var start = new Rng(seed, "start").GetItems([-1, 1], 16);
            double[] hidden = [f.Evaluate(start), .. sandwich.ToChain(_ => start).Run(new Rng(seed)).Take(199).Select(f.Evaluate)];
            var (lower, upper) = sandwich.Bounds(f, new Rng(seed), 200);

            Assert.All(Enumerable.Range(0, 200), t => Assert.InRange(hidden[t], lower[t], upper[t]));
            for (var lag = 0; lag < 10; lag++)
            {
                var (least, most) = SandwichVariance.Autocovariance(lower, upper, lag);
                Assert.InRange(SandwichVarianceTests.Autocovariance(hidden, lag), least - 1e-9, most + 1e-9);
            }
        }
    }

    [Fact]
    public void Run_CrossesOverOnlyTheOtherSites()
    {
        // A lazy hard-core update rises with its own site and falls with the other one.
        var sandwich = Sandwich.AntiMonotoneSites(
            [0, 0], [1, 1], (x, site, rng) => rng.Next(3) switch { 0 => x[site], 1 => 0, _ => 1 - x[1 - site] });

        Mcmc.SandwichWithin(1 / 3.0, sandwich, MonotoneStatistic.Increasing((int[] x) => x[0]), 0.02, 1e-6).Is(Outcome.Passed);
    }

    [Fact]
    public void Run_IsNotDisturbedWhenTheCopiesDrawUnequally()
    {
        var wasteful = Sandwich.Monotone(() => 0, () => 5, (x, rng) =>
        {
            var next = Math.Clamp(x + (rng.NextDouble() < 0.5 ? 1 : -1), 0, 5);
            rng.NextBytes(new byte[8 * x]);
            return next;
        });

        Assert.Equal(Walk().Run(Position, new Rng(1)).Take(100), wasteful.Run(Position, new Rng(1)).Take(100));
    }

    [Theory]
    [InlineData(5, 0.5, 35)]
    [InlineData(5, 0.2, 21.6813)]
    [InlineData(10, 0.2, 85.5556)]
    public void Run_HasTheExactTotalGap(int last, double up, double expected)
    {
        // Each expected value is the exact E Σ(upper − lower) of the coupled walks, computed apart from this library.
        var (run, runs) = (Walk(up, last).Run(Position, new Rng(2)), 4000);
        var totals = Enumerable.Range(0, runs).Select(_ => run.Select(pair => pair.Upper - pair.Lower).TakeWhile(gap => gap > 0).Sum()).ToArray();
        var error = Math.Sqrt(totals.Average(total => Math.Pow(total - expected, 2)) / runs);

        Assert.Equal(expected, totals.Average(), 4 * error);
    }

    [Fact]
    public void Run_BrokenOrder_GivesTheStep()
    {
        var crossing = Sandwich.Monotone(
            () => (Time: 0, X: 0), () => (Time: 0, X: 1), (s, _) => (s.Time + 1, s.Time == 6 ? 1 - s.X : s.X), (a, b) => a.X <= b.X);
        var constant = MonotoneStatistic.Increasing(((int, int) _) => 0);

        var error = Assert.Throws<InvalidOperationException>(() => crossing.Run(constant, new Rng(1)).Take(20).ToList());

        Assert.StartsWith("At step 7, the ordering broke: the lower state no longer precedes", error.Message);
    }

    [Fact]
    public void Statistic_BoundsEachTermFromItsOwnSide()
    {
        var f = 3 * Position - 2 * MonotoneStatistic.Decreasing((int x) => 10 - x * x, "g") + -Position + 1;

        Assert.Equal((0 - 20 - 5 + 1, 15 + 30 - 0 + 1), Walk().Run(f, new Rng(1)).First());
        Assert.Equal(6 - 12 - 2 + 1, f.Evaluate(2));
        Assert.Equal("2·(position - 1)", (2 * (Position - 1)).Name);
    }

    [Fact]
    public void Sites_BadInput_NamesTheCause()
    {
        static int Keep(int[] x, int site, Rng rng) => x[site];

        Assert.Contains("same number", Assert.Throws<ArgumentException>(() => Sandwich.MonotoneSites([0], [1, 1], Keep)).Message);
        Assert.Contains("site 1", Assert.Throws<ArgumentException>(() => Sandwich.MonotoneSites([0, 2], [1, 1], Keep)).Message);
        Assert.Throws<ArgumentException>("scan", () => Sandwich.MonotoneSites([0], [1], Keep, [1]));
        Assert.Throws<ArgumentOutOfRangeException>("meanGap", () => Walk().Blocks(Position, new Rng(1), 10, double.NaN));
    }
}
