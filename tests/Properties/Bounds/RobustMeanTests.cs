using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using MathNet.Numerics.Distributions;
using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

/// <summary>The fixed values are those of the method's specification, which derived them from the closed form of ψ.</summary>
public class RobustMeanTests
{
    [Theory]
    [InlineData(1, 1, 0.5, 0.3316471087)]
    [InlineData(1, 1, 1, 0.6496414921)]
    [InlineData(1, 1, 1.4142135623730951, 0.8813735870)]
    [InlineData(1, 1, 100, 1.1462158348)]
    [InlineData(0.5, 2, 1, 0.1209401980)]
    [InlineData(0.5, 2, 3, 0.3560256676)]
    [InlineData(0.5, 2, 100, 0.9029692205)]
    public void Influence_HasItsCheckValues(double t, double s, double x, double expected) =>
        Assert.Equal(expected, new RobustMean(s * s / (t * t)).Influence(x / t), 1e-10);

    [Theory]
    [InlineData(0.01, 256, 34, 1554, 61_540)]
    [InlineData(0.01, 512, 25, 2243, 68_875)]
    [InlineData(1e-6, 256, 93, 1556, 168_516)]
    [InlineData(1e-6, 512, 68, 2261, 188_564)]
    public void CheapestPlan_HasItsCheckValues(double alpha, int burnIn, int chains, int length, int steps)
    {
        var cheapest = Enumerable.Range(5, 500)
            .Select(count => (Chains: count, Length: (int)Math.Ceiling(10.62 / (0.05 * 0.05) / RobustMean.VarianceFor(count, alpha / 2))))
            .MinBy(plan => plan.Chains * (burnIn + plan.Length));
        Assert.Equal((chains, length, steps), (cheapest.Chains, cheapest.Length, cheapest.Chains * (burnIn + cheapest.Length)));
    }

    [Property(Arbitrary = [typeof(DiscreteLaw)], Replay = "(20,26123)", MaxTest = 2000, QuietOnSuccess = true)]
    public void Lemma_HoldsForEveryLawWithinItsBounds(DiscreteLaw law)
    {
        var mean = new RobustMean(law.Variance * law.Slack);
        var moment = law.Expect(x => Math.Exp(mean.Influence(x - law.Mean - law.Distance)));
        Assert.InRange(moment, 0, (1 + 1e-12) / Math.Sqrt(1 + 1 / mean.Variance));
    }

    [Property(Arbitrary = [typeof(DiscreteLaw)], Replay = "(20,26123)", MaxTest = 500, QuietOnSuccess = true)]
    public void Influence_IsOddBoundedAndNeverDecreases(DiscreteLaw law)
    {
        var mean = new RobustMean(law.Variance);
        double[] values = [.. law.Points.Order().Select(mean.Influence)];
        Assert.All(values.Zip(values.Skip(1)), pair => Assert.True(pair.First <= pair.Second + 1e-12));
        Assert.All(law.Points, x => Assert.Equal(mean.Influence(x), -mean.Influence(-x), 1e-12));
        Assert.InRange(values.Max(Math.Abs), 0, mean.MaxInfluence + 1e-12);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(400)]
    public void Lemma_IsAttainedByTwoPoints(double variance)
    {
        var (mean, r) = (new RobustMean(variance), Math.Sqrt(variance + 1));
        var upward = (1 - 1 / r) / 2;
        Assert.Equal(Math.Sqrt(variance) / r, upward * Math.Exp(mean.Influence(r)) + (1 - upward) * Math.Exp(mean.Influence(-r)), 1e-12);
    }

    [Theory]
    [InlineData(0.5, 2, 20)]
    [InlineData(0.1, 3, 40)]
    [InlineData(0.02, 1, 12)]
    public void Estimate_MissesNoMoreOftenThanTheBound_ByTheExactBinomialLaw(double chance, double deviation, int count)
    {
        var (mean, jump) = (new RobustMean(deviation * deviation), deviation / Math.Sqrt(chance * (1 - chance)));
        var missing = Enumerable.Range(0, count + 1)
            .Where(hits => Math.Abs(mean.Estimate(Enumerable.Range(0, count).Select(i => i < hits ? jump : 0)) - chance * jump) >= 1)
            .Sum(hits => Binomial.PMF(chance, count, hits));
        Assert.InRange(missing, double.Epsilon, mean.Tail(count));
    }

    [Fact]
    public void Estimate_TakesTheMiddleOfARootThatIsAnInterval() => Assert.Equal(500, new RobustMean(1).Estimate([0, 0, 1000, 1000]));

    [ChainProperty(MaxTest = 100)]
    public void SpacerCorrelation_IsNeverBelowTheExactNorm(RandomChain chain)
    {
        var (exact, kernel) = (chain.Exact, chain.Kernel);
        var roots = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.DenseOfEnumerable(exact.StationaryLaw.Select(Math.Sqrt));
        var coin = (kernel + kernel.Power(0)) / 2;
        var spacer = kernel.Power(chain.Steps) * coin * coin;
        var norm = (spacer.MapIndexed((from, to, p) => p * roots[from] / roots[to], MathNet.Numerics.LinearAlgebra.Zeros.Include) - roots.OuterProduct(roots)).L2Norm();

        Assert.InRange(norm, 0, SpacedBlocks.GeneralCorrelation(exact.PseudoSpectralGap, chain.Steps) + 1e-9);
        Assert.InRange(norm, 0, (exact.SpectralGap is { } gap ? SpacedBlocks.ReversibleCorrelation(gap, chain.Steps) : 1) + 1e-9);
    }

    [ChainProperty(MaxTest = 60)]
    public void PerronSteps_KeepTheExactTailWithinAlpha(RandomChain chain)
    {
        const double Tol = 0.4, Alpha = 0.01;
        var steps = PerronBound.Steps(chain.Exact, chain.Exact.Centred(state => chain.F(state) / Tol), Alpha);
        var law = (chain with { Steps = (int)Math.Min(steps, 600) }).LawOfSum();
        var tail = law.Where((_, sum) => Math.Abs((double)sum / steps - chain.Mean) >= Tol).Sum();
        Assert.True(steps > 600 || tail <= Alpha, $"{steps} steps leave a tail of {tail}");
    }

    /// <summary>A law on a few points at any scale, with a distance of 1 or more and a variance bound that may be loose.</summary>
    public sealed record DiscreteLaw(double[] Points, int[] Weights, double Distance, double Slack)
    {
        public double Mean => Expect(x => x);

        public double Variance => Expect(x => (x - Mean) * (x - Mean));

        public static Arbitrary<DiscreteLaw> Generate() => Arb.From(
            from size in Gen.Choose(2, 6)
            from scale in Gen.Elements(1e-3, 0.02, 0.3, 10)
            from points in Gen.Choose(-100, 100).ArrayOf(size).Where(points => points.Distinct().Count() > 1)
            from weights in Gen.Elements(1, 2, 5, 100, 100_000).ArrayOf(size)
            from distance in Gen.Elements(1, 1, 1.1, 7)
            from slack in Gen.Elements(1, 1, 1.5)
            select new DiscreteLaw([.. points.Select(point => point * scale)], weights, distance, slack));

        public double Expect(Func<double, double> f) => Points.Zip(Weights, (point, weight) => weight * f(point)).Sum() / Weights.Sum();
    }
}
