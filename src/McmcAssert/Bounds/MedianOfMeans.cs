using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace McmcAssert.Bounds;

/// <summary>How to run a median of means.</summary>
/// <param name="Chains">The odd number of independent chains.</param>
/// <param name="StepsPerChain">The steps averaged in each.</param>
/// <param name="BurnIn">The steps discarded before them.</param>
public readonly record struct MedianOfMeansPlan(int Chains, long StepsPerChain, long BurnIn)
{
    /// <summary>All steps of all chains; <see cref="long.MaxValue"/> if that is more than a long holds.</summary>
    public long TotalSteps => long.CreateSaturating(Chains * ((Int128)StepsPerChain + BurnIn));
}

/// <summary>
/// The median of the averages of independent chains, for an unbounded statistic. It misses the mean only if most chains
/// do, which turns Chebyshev's and Cantelli's inequalities into an exponential bound.
/// </summary>
/// <remarks>
/// <c>runVariance</c> is an upper bound on n·Var(average of n stationary steps), such as V(1 + λ)/(1 − λ).
/// The chains must be restarts, not pieces of one run. A median ignores a fault that shows in only a minority of them.
/// </remarks>
public static class MedianOfMeans
{
    private static readonly double[] BurnInShares = [0.3, 0.1, 0.03, 0.01, 0.001];

    /// <summary>A bound on P(|median − mean| ≥ tol), capped at 1.</summary>
    /// <param name="startDistance">Each chain's total variation from its target after burn-in.</param>
    public static double Tail(double runVariance, double tol, long stepsPerChain, int chains, double startDistance = 0)
    {
        Require.That(chains > 0 && chains % 2 == 1, chains, "odd and positive");
        var miss = Require.NonNegative(runVariance) / Require.Positive(tol) / tol / Require.AtLeast(stepsPerChain, 1);
        var chebyshev = Math.Exp(LogMajority(chains, miss + Require.NonNegative(startDistance)));
        return Math.Min(chebyshev, 2 * Math.Exp(LogMajority(chains, 1 / (1 + 1 / miss) + startDistance)));
    }

    /// <summary>
    /// The plan with the fewest steps in all whose <see cref="Tail"/> is at most <paramref name="alpha"/>.
    /// </summary>
    /// <param name="burnInFor">
    /// Gives the burn-in for a total variation, as <see cref="BurnIn"/> does; null for a stationary start.
    /// </param>
    /// <param name="minSteps">The shortest chain allowed.</param>
    /// <param name="minChains">The fewest chains allowed.</param>
    public static MedianOfMeansPlan Plan(
        double runVariance, double tol, double alpha, Func<double, long>? burnInFor = null, long minSteps = 1,
        int minChains = 1)
    {
        var unit = Require.NonNegative(runVariance) / Require.Positive(tol) / tol;
        var logAlpha = Math.Log(Require.Probability(alpha));
        Require.AtLeast(minSteps, 1);

        // The best number of chains is about 2.5·ln(1/α).
        var plans =
            from chains in Enumerable.Range(
                Require.AtLeast(minChains, 1) / 2, (int)(4 - 1.5 * logAlpha)).Select(i => 2 * i + 1)
            from form in new[] { (Miss: LargestMiss(chains, logAlpha), Credit: 0), (Miss: LargestMiss(
                chains, logAlpha - Math.Log(2)), Credit: 1) }
            from share in burnInFor is null ? [0] : BurnInShares
            let steps = Math.Max(minSteps, unit * (1 / (form.Miss * (1 - share)) - form.Credit))
            let burnIn = burnInFor?.Invoke(share * form.Miss) ?? 0
            select (Cost: chains * (Math.Ceiling(steps) + burnIn), Plan: new MedianOfMeansPlan(
                chains, LeastSteps.Ceiling(steps), burnIn));
        return plans.MinBy(candidate => candidate.Cost).Plan;
    }

    /// <summary>The largest chance of a miss per chain at which most chains miss with probability at most α.</summary>
    private static double LargestMiss(int chains, double logAlpha)
    {
        if (chains == 1)
        {
            return Math.Exp(logAlpha);
        }

        // With k a majority, pᵏ ≤ P(at least k misses) ≤ 2^chains·pᵏ brackets the root. The root is then moved to its
        // safe side.
        const double Accuracy = 1e-10;
        var majority = (chains + 1) / 2;
        var (low, high) = ((logAlpha - chains * Math.Log(2)) / majority, logAlpha / majority);
        return Math.Exp(Brent.FindRoot(
            logMiss => LogMajority(chains, Math.Exp(logMiss)) - logAlpha, low, high, Accuracy, 200) - 2 * Accuracy);
    }

    // ln P(Binomial(chains, miss) is a majority), in logs because alpha may be near the smallest double.
    private static double LogMajority(int chains, double miss)
    {
        if (miss >= 1)
        {
            return 0;
        }

        var majority = (chains + 1) / 2;
        if (miss > 0.5)
        {
            return Math.Log(1 - Math.Exp(LogMajority(chains, 1 - miss)));
        }

        double sum = 1, term = 1;
        for (var k = majority; k < chains && term > 1e-17; k++)
        {
            sum += term *= (chains - k) * miss / ((k + 1) * (1 - miss));
        }

        return SpecialFunctions.BinomialLn(chains, majority) + majority * Math.Log(miss)
            + (chains - majority) * Math.Log(1 - miss) + Math.Log(sum);
    }
}
