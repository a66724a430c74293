using System.Numerics;
using MathNet.Numerics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Invariance;

public class ExactPValueTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 1)]
    [InlineData(7, 1)]
    [InlineData(7, 3)]
    [InlineData(7, 14)]
    public void TwoSample_OverEverySplit_IsExactWithoutTiesAndConservativeWithThem(int n, int tied)
    {
        var pValues = Enumerable.Range(0, 1 << (2 * n)).Where(split => BitOperations.PopCount((uint)split) == n)
            .Select(split => ExactPValue.TwoSample(Side(split, 0), Side(split, 1)).PValue).ToArray();

        Assert.All(pValues.Distinct(), p => Assert.InRange(pValues.Average(other => other <= p ? 1 : 0), tied == 1 ? p - 1e-12 : 0, p + 1e-12));

        double[] Side(int split, int side) => [.. Enumerable.Range(0, 2 * n).Where(i => (split >> i & 1) == side).Select(i => (double)(i / tied))];
    }

    [Fact]
    public void TwoSample_OnLargeSamples_ApproachesKolmogorovsTail()
    {
        const int Size = 200_000;
        var (distance, p) = ExactPValue.TwoSample(Generate.LinearRange(1, Size), Generate.LinearRange(2001, Size + 2000));

        Assert.Equal(0.01, distance);
        Assert.Equal(1, p / (2 * Math.Exp(-Size * 0.01 * 0.01)), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(40)]
    public void UniformRanks_OverEveryOutcome_IsValid(int n)
    {
        var outcomes = (
            from a in Enumerable.Range(0, n + 1)
            from b in Enumerable.Range(0, n - a + 1)
            select (ExactPValue.UniformRanks([a, b, n - a - b]).PValue, Chance: SpecialFunctions.Binomial(n, a) * SpecialFunctions.Binomial(n - a, b) / Math.Pow(3, n))).ToArray();

        Assert.All(
            outcomes,
            outcome => Assert.InRange(
                outcomes.Where(other => other.PValue <= outcome.PValue).Sum(other => other.Chance), 0, outcome.PValue * (1 + 1e-9)));
    }

    [Fact]
    public void UniformRanks_TakesTheBetterOfDriftAndSpike()
    {
        Assert.Equal(1, ExactPValue.UniformRanks([0, 10, 0]).PValue / (2 * 3 * 2 * Math.Pow(3, -10)), 1e-9);
        Assert.Equal(1, ExactPValue.UniformRanks([.. Enumerable.Repeat(120L, 5), .. Enumerable.Repeat(80L, 5)]).PValue / (4 * Math.Exp(-20)), 1e-9);
    }

    [Fact]
    public void StagedTest_MeetsItsKnownConstantsAndSpendsExactlyAlpha()
    {
        var rule = new StagedTest(1e-5, 7);

        // Evaluated apart from this library: the first limit is alpha/7, and the last is its seventh root.
        Assert.Equal(1.428571e-6, rule.Limit(1), 1e-12);
        Assert.Equal(0.146213, rule.Limit(7), 1e-6);
        Assert.Equal(1.685, 1 + 4 * Enumerable.Range(1, 6).Sum(i => Math.Pow(rule.Continuation, i)), 1e-3);
        Assert.Equal(1e-5, Enumerable.Range(1, 7).Sum(i => Math.Pow(rule.Continuation, i - 1) * rule.Limit(i)), 1e-15);
        Assert.Equal([false, null, true, true], new[] { rule.Decide(1, 1e-6), rule.Decide(1, 0.14), rule.Decide(1, 0.15), rule.Decide(7, 0.2) });
    }

    [Fact]
    public void BadInput_NamesTheCause()
    {
        Assert.Contains("same size", Assert.Throws<ArgumentException>(() => ExactPValue.TwoSample([1], [1, 2])).Message);
        Assert.Throws<ArgumentException>("second", () => ExactPValue.TwoSample([1, 2], [1, double.NaN]));
        Assert.Contains("a count", Assert.Throws<ArgumentOutOfRangeException>(() => ExactPValue.UniformRanks([3, -1])).Message);
    }
}
