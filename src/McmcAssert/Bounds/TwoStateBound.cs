namespace McmcAssert.Bounds;

/// <summary>
/// The sharpest bound for a bounded statistic with a given mean: no chain strays more readily than a two-state chain
/// with the same λ (León &amp; Perron 2004). A known variance sharpens it through Bennett's lemma.
/// </summary>
/// <remarks>
/// Chains start stationary, and steps are counted over all of them. <c>lambda</c> is any upper bound in [0, 1) on the
/// lag-1 autocorrelation of all functions of the state: max(0, 1 − gap) for a reversible chain, or
/// <see cref="FiniteChain.Lambda"/>. A negative value is unsound, and so is the second eigenvalue of a non-reversible
/// kernel.
/// </remarks>
public static class TwoStateBound
{
    /// <summary>
    /// A bound on P(|average − mean| ≥ tol) for values in [<paramref name="min"/>, <paramref name="max"/>], capped at
    /// 1.
    /// </summary>
    /// <param name="variance">An upper bound on the variance, if one is known.</param>
    public static double Tail(
        double mean, double min, double max, double lambda, double tol, long steps, double? variance = null)
    {
        var (upper, lower) = Rates(mean, min, max, lambda, tol, variance);
        return Math.Min(1, TailForRates(upper, lower, Require.AtLeast(steps, 1)));
    }

    /// <summary>The fewest steps at which <see cref="Tail"/> is at most <paramref name="alpha"/>.</summary>
    public static long Steps(
        double mean, double min, double max, double lambda, double tol, double alpha, double? variance = null)
    {
        var (upper, lower) = Rates(mean, min, max, lambda, tol, variance);
        return StepsForRates(upper, lower, Require.Probability(alpha));
    }

    /// <summary>
    /// The rate I for which values in [0, 1] with this mean reach or pass this average with probability at most
    /// exp(−n·I). It is infinite for an average outside [0, 1].
    /// </summary>
    public static double Rate(double mean, double average, double lambda)
    {
        Require.Probability(mean);
        RequireLambda(lambda);
        if (Require.Finite(average) is < 0 or > 1)
        {
            return double.PositiveInfinity;
        }

        // The rate as the divergence of the likeliest chain with that average: its terms are positive, so small rates
        // keep their digits.
        var (up, down) = LikeliestMoves(mean, average, lambda);
        return (1 - average) * Divergence(up, (1 - lambda) * mean, 1 - mean + lambda * mean)
            + average * Divergence(down, (1 - lambda) * (1 - mean), mean + lambda * (1 - mean));
    }

    internal static double RequireLambda(double lambda) =>
        Require.That(lambda is >= 0 and < 1, lambda, "at least 0 and below 1");

    /// <summary>
    /// The rate for one tail, from the distances between the mean and the end of the range ahead and behind.
    /// </summary>
    /// <param name="rate">The rate for values in [0, 1], from their mean and average.</param>
    internal static double OneSidedRate(double ahead, double behind, double variance, Func<double, double, double> rate)
    {
        // All lengths are in tolerances. The extreme law has all its mass on the far end and on one point behind the
        // mean.
        const double Rounding = 1e-9;
        if (ahead < 1 - Rounding || behind <= 0 || variance == 0)
        {
            return double.PositiveInfinity;
        }

        behind = Math.Min(behind, variance / ahead);
        var mean = Math.Clamp(behind / (behind + ahead), 1e-300, Math.BitDecrement(1.0));
        return rate(mean, Math.Min(1, mean + 1 / (behind + ahead)));
    }

    /// <summary>A rate from the pseudo gap alone, which holds with n − 1/γ_ps in place of each chain's n.</summary>
    internal static double RateFromPseudoGap(double mean, double average, double pseudoGap)
    {
        // For some k ≤ 1/γ_ps the run splits into k interleaved chains with λ = √(1 − k·γ_ps). The rate rises with
        // k·γ_ps, so the rate at the start of a stretch of k, over the k at its end, covers the whole stretch.
        var least = double.PositiveInfinity;
        for (double first = 1, last; first * pseudoGap <= 1 + 1e-12; first = last + 1)
        {
            last = Math.Floor(first * 1.005);
            var lambda = Math.Min(Math.Sqrt(Math.Max(0, 1 - first * pseudoGap)), Math.BitDecrement(1.0));
            least = Math.Min(least, Rate(mean, average, lambda) / last);
        }

        return least;
    }

    internal static long StepsForRates(double upper, double lower, double alpha) =>
        LeastSteps.Where(steps => TailForRates(upper, lower, steps) <= alpha);

    /// <summary>ln w, where E exp(θ·sum) ≤ wⁿ for n values in [0, 1] with this mean.</summary>
    internal static double LogGrowth(double tilt, double mean, double lambda)
    {
        var (up, down, weight) = ((1 - lambda) * mean, (1 - lambda) * (1 - mean), Math.Exp(tilt));
        var (low, high) = (1 - up, (1 - down) * weight);
        return Math.Log((low + high + double.Hypot(low - high, 2 * Math.Sqrt(up * down * weight))) / 2);
    }

    /// <summary>The θ that maximises θ·average − <see cref="LogGrowth"/>.</summary>
    internal static double BestTilt(double mean, double average, double lambda)
    {
        var (up, down) = LikeliestMoves(mean, average, lambda);
        return Math.Log((1 - down) / (mean + lambda * (1 - mean))) - Math.Log((1 - up) / (1 - mean + lambda * mean));
    }

    private static (double Upper, double Lower) Rates(
        double mean, double min, double max, double lambda, double tol, double? variance)
    {
        Require.That(Require.Finite(max) > Require.Finite(min), max, "above min");
        Require.That(mean >= min && mean <= max, mean, "from min to max");
        RequireLambda(lambda);
        var (above, below) = ((max - mean) / Require.Positive(tol), (mean - min) / tol);
        var spread = variance is { } known
            ? Require.NonNegative(known, nameof(variance)) / tol / tol
            : double.PositiveInfinity;
        return (OneSidedRate(above, below, spread, AtLambda), OneSidedRate(below, above, spread, AtLambda));

        double AtLambda(double p, double x) => Rate(p, x, lambda);
    }

    private static double TailForRates(double upper, double lower, long steps) =>
        Math.Exp(-steps * upper) + Math.Exp(-steps * lower);

    private static (double Up, double Down) LikeliestMoves(double mean, double average, double lambda)
    {
        var root = 2 * Math.Sqrt(lambda * average * (1 - average) / (mean * (1 - mean))) / (1 - lambda);
        var s = 1 + double.Hypot(1, root);
        return (2 * average / s, 2 * (1 - average) / s);
    }

    /// <summary>The Kullback-Leibler divergence of Bernoulli(u) from Bernoulli(v), given 1 − v as well.</summary>
    private static double Divergence(double u, double v, double notV) => Excess(v, u - v) + Excess(notV, v - u);

    /// <summary>(v + d)·ln(1 + d/v) − d.</summary>
    private static double Excess(double v, double d) => (d / v) switch
    {
        <= -1 => v,
        > -1e-3 and < 1e-3 and var r => d * r * (1.0 / 2 - r * (1.0 / 6 - r * (1.0 / 12 - r / 20))),
        > 1e100 => d * (Math.Log(d) - Math.Log(v) - 1),
        var r => (v + d) * Math.Log(1 + r) - d,
    };
}
