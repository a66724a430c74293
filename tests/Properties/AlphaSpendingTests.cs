using System.Globalization;
using System.Text.RegularExpressions;
using static System.Math;

namespace McmcAssert.Tests;

/// <summary>
/// Works out how much of alpha a check spends, from its public plan and verdict alone. Counting wrong verdicts, as
/// <see cref="CalibrationTests"/> does, cannot show that: the bounds have enough slack to hide several times alpha.
/// </summary>
public class AlphaSpendingTests
{
    private const double Alpha = 1e-6;

    // The coins' chance of heads. Far from ½, the two-state bound is the cheapest, and on coins it is Chernoff's.
    private const double P = 0.2;
    private const double Tol = 0.02;

    private static readonly Chain<double> Uniforms = Independent(rng => rng.NextDouble());

    /// <summary>This check fails only if every toss is heads, so its false-failure rate is known exactly.</summary>
    [Fact]
    public void FixedLength_WhereTheBoundIsExact_FailsACorrectSamplerAtMostAlphaOfTheTime()
    {
        const double Heads = 127.0 / 128;
        var allHeads = Independent(rng => Heads * rng.NextDouble());

        var verdict = Mcmc.MeanBelow(Heads, allHeads, u => u < Heads, tol: 1 - Heads, Alpha);

        Assert.Equal(Outcome.Failed, verdict.Outcome);
        AssertSpendsAlpha(Pow(Heads, Draws(verdict.Plan)));
    }

    [Fact]
    public void FixedLength_KeepsBothErrorsWithinAlpha()
    {
        var draws = Draws(Mcmc.PlanEstimateWithin(P, Uniforms, u => u < P, Tol, Alpha));

        AssertSpendsAlpha(Max(FalseFailureAfter(draws), MissAfter(draws)));
    }

    [Fact]
    public void RobustMean_SharesAlphaWithTheBurnIn()
    {
        const int MixingTime = 3;
        var chain = Chain.Create(_ => 0.0, (_, rng) => rng.NextGaussian()).WithMixingTime(MixingTime);
        var statistic = new Statistic<double>("x", x => x).WithRunVariance(1);

        var plan = Mcmc.PlanEstimateWithin(0, chain, statistic, Tol, Alpha);

        // The total variation is at most ¼ after one mixing time, and halves with each further one.
        var start = plan.Chains * Pow(0.5, plan.BurnIn / MixingTime + 1);
        AssertSpendsAlpha(RobustTail(plan, runVariance: 1) + start);
    }

    [Fact]
    public void RobustMean_AfterAPilot_KeepsAlphaIfTheEstimatedVarianceHolds()
    {
        var chain = Chain.Create(rng => rng.NextGaussian(), (_, rng) => rng.NextGaussian());

        var plan = Mcmc.PlanEstimateWithin(0, chain, x => x, Tol, Alpha, new() { Seed = 1 });

        var shown = plan.Inputs.Single(input => input.Name == "n·Var(mean)").Value;
        var runVariance = double.Parse(Regex.Match(shown, @"\d[\d.]*").Value, CultureInfo.InvariantCulture);
        AssertSpendsAlpha(RobustTail(plan, runVariance));
    }

    /// <summary>
    /// By Ville's inequality, a likelihood ratio against the true mean ever reaches r with probability at most 1/r. So
    /// the weakest evidence on which the check stops says what its looks spend. The rule at the cap spends the rest.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void StopEarly_KeepsFalseFailuresOfAllClaimsWithinAlpha(int claims)
    {
        var (high, cap) = WeakestEvidence(Outcome.Failed, claims, from: P + 1.4 * Tol, against: P, other: P + 2 * Tol);
        var (low, _) = WeakestEvidence(Outcome.Failed, claims, from: P - 2.0 * Tol, against: P, other: P - 2 * Tol);

        AssertSpendsAlpha(claims * (1 / high + 1 / low + FalseFailureAfter(cap)));
    }

    /// <summary>Misses do not add up over claims, since the one biased claim is enough to deny a pass.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void StopEarly_KeepsMissesWithinAlpha(int claims)
    {
        var (weakest, cap) = WeakestEvidence(Outcome.Passed, claims, from: P, against: P + 2 * Tol, other: P);

        AssertSpendsAlpha(1 / weakest + MissAfter(cap));
    }

    /// <summary>Three tests of a declared variance share the safeguards' 1% of alpha.</summary>
    [Fact]
    public void AuditOfRecordedDraws_KeepsToItsShare() => AssertAuditKeepsTo(0.01 * Alpha / 3, ratio =>
    {
        const int Count = 40_000;
        var rng = new Rng(1);
        double[] values = [.. Enumerable.Range(0, Count).Select(_ => Quiet(rng))];
        values[Count / 3] = Sqrt(ratio * Count);
        var draws = new RecordedDraws("x", values.Chunk(Count / 4))
            .Reversible().WithSpectralGap(1).StartsStationary().WithVariance(1);
        return Mcmc.EstimateWithin(0, draws, tol: 0.5, Alpha);
    });

    /// <summary>Here that 1% is shared by five safeguards, and this one's part by two audits of three tests.</summary>
    [Fact]
    public void AuditOfALiveRun_KeepsToItsShare() => AssertAuditKeepsTo(0.01 * Alpha / (5 * 2 * 3), ratio =>
    {
        var statistic = new Statistic<double>("x", x => x).WithVariance(1);
        var count = Draws(Mcmc.PlanEstimateWithin(0, Independent(Quiet), statistic, tol: 0.1, Alpha));
        var drawn = 0;
        var chain = Independent(rng => ++drawn == 50 ? Sqrt(ratio * count) : Quiet(rng));
        return Mcmc.EstimateWithin(0, chain, statistic, tol: 0.1, Alpha, new() { MaxDegreeOfParallelism = 1 });
    });

    /// <summary>The lower limit shows that this account is tight enough to notice twice the spending.</summary>
    private static void AssertSpendsAlpha(double spent) => Assert.InRange(spent / Alpha, 0.55, 1);

    /// <summary>
    /// A law with the declared variance can, by one rare value, show r times that variance with probability 1/r. An
    /// audit that takes such a value as proof is therefore wrong that often.
    /// </summary>
    private static void AssertAuditKeepsTo(double share, Func<double, Verdict> checkWithVarianceRatio)
    {
        var tooLikely = checkWithVarianceRatio(0.9 / share);
        var unlikely = checkWithVarianceRatio(1.5 / share);

        Assert.Equal(Outcome.Passed, tooLikely.Outcome);
        Assert.Equal(Outcome.Inconclusive, unlikely.Outcome);
        Assert.Contains("variance", unlikely.Reason);
    }

    /// <summary>
    /// The least likelihood ratio of the other mean to the one ruled out at which a run stopped, and the plan's cap.
    /// The first coin's share of heads is swept over 0.6·tol, so that some run stops just past the threshold.
    /// </summary>
    private static (double Ratio, long Cap) WeakestEvidence(
        Outcome outcome, int claims, double from, double against, double other)
    {
        // A share such as 1/6 can make every chain the same, and the check rightly refuses to judge those.
        var verdicts = Enumerable.Range(0, 60)
            .Select(i => TossEvenly(from + i * 0.01 * Tol, claims))
            .Where(verdict => verdict.Outcome != Outcome.Inconclusive)
            .ToList();

        Assert.InRange(verdicts.Count, 55, 60);
        Assert.All(verdicts, verdict => Assert.Equal(outcome, verdict.Outcome));
        return (verdicts.Min(Ratio), Draws(verdicts[0].Plan));

        double Ratio(Verdict verdict)
        {
            var share = verdict.Findings.Single(finding => finding.Name == "coin 0").Estimate;
            var replayed = outcome == Outcome.Failed ? verdict.Plan.StepsPerChain : 0;
            return Exp((verdict.Steps - replayed) * (Divergence(share, against) - Divergence(share, other)));
        }
    }

    /// <summary>Heads are evenly spread, so that evidence grows steadily. Only the first coin may be biased.</summary>
    private static Verdict TossEvenly(double firstShare, int claims)
    {
        // A toss is numbered by its noise, so that a chain that is replayed gives the same tosses again.
        var numbers = new Dictionary<double, int>();
        var chain = Independent(rng =>
        {
            var noise = rng.NextDouble();
            numbers.TryAdd(noise, numbers.Count);
            return (Toss: numbers[noise], Noise: noise);
        });
        var coins = Enumerable.Range(0, claims).Select(i => new Expectation<(int Toss, double Noise)>(
            P, $"coin {i}", state => IsHeads(state.Toss, i == 0 ? firstShare : P), Tol));
        return Mcmc.EstimatesWithin([.. coins], chain, Alpha, new() { StopEarly = true, MaxDegreeOfParallelism = 1 });

        static bool IsHeads(int toss, double share) => Floor((toss + 1) * share) > Floor(toss * share);
    }

    /// <summary>The bound on the robust mean that docs/bounds.md states.</summary>
    private static double RobustTail(Plan plan, double runVariance)
    {
        Assert.Contains("robust mean", plan.Bound);
        return 2 * Pow(1 + Tol * Tol * plan.StepsPerChain / runVariance, -plan.Chains / 2.0);
    }

    private static double FalseFailureAfter(long draws) => Chernoff(draws, P, P + Tol) + Chernoff(draws, P, P - Tol);

    private static double MissAfter(long draws) =>
        Max(Chernoff(draws, P + 2 * Tol, P + Tol), Chernoff(draws, P - 2 * Tol, P - Tol));

    /// <summary>Bounds the chance that a coin's share of heads gets this far (Hoeffding 1963, eq. 2.1).</summary>
    private static double Chernoff(long draws, double p, double share) => Exp(-draws * Divergence(share, p));

    private static double Divergence(double q, double p) => q * Log(q / p) + (1 - q) * Log((1 - q) / (1 - p));

    private static long Draws(Plan plan) => plan.Chains * plan.StepsPerChain;

    private static double Quiet(Rng rng) => 0.01 * rng.NextGaussian();

    private static Chain<T> Independent<T>(Func<Rng, T> draw) =>
        Chain.Create(draw, (_, rng) => draw(rng)).Reversible().WithSpectralGap(1).StartsStationary();
}
