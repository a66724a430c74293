namespace McmcAssert.Bounds;

/// <summary>
/// Gyori &amp; Paulin's Chebyshev bounds on P(|average − mean| ≥ tol): eq. 2.8 for reversible chains, eq. 2.11 for any.
/// They need only a finite variance.
/// </summary>
/// <remarks>
/// Chains start stationary; otherwise add each chain's <see cref="BurnIn"/> distance to the tail. Variances may be
/// upper bounds, and gaps lower bounds. With several independent <c>chains</c> (Prop. 4.1), steps are counted per
/// chain.
/// </remarks>
public static class ChebyshevBound
{
    /// <summary>The bound of eq. 2.8, capped at 1.</summary>
    public static double ReversibleTail(
        double variance, double asymptoticVariance, double gap, double tol, long steps, int chains = 1) =>
        Tail(asymptoticVariance, Reversible(variance, gap), tol, steps, chains);

    /// <summary>The fewest steps at which eq. 2.8 is at most <paramref name="alpha"/>.</summary>
    public static long ReversibleSteps(
        double variance, double asymptoticVariance, double gap, double tol, double alpha, int chains = 1) =>
        Steps(asymptoticVariance, Reversible(variance, gap), tol, alpha, chains);

    /// <summary>The tolerance at which eq. 2.8 equals <paramref name="alpha"/>.</summary>
    public static double ReversibleHalfWidth(
        double variance, double asymptoticVariance, double gap, long steps, double alpha, int chains = 1) =>
        Math.Sqrt(VarianceOfAverage(asymptoticVariance, Reversible(variance, gap), steps, chains) / Require.Probability(alpha));

    /// <summary>The bound of eq. 2.11, capped at 1.</summary>
    public static double GeneralTail(
        double variance, double asymptoticVariance, double pseudoGap, double tol, long steps, int chains = 1) =>
        Tail(asymptoticVariance, General(variance, pseudoGap), tol, steps, chains);

    /// <summary>The fewest steps at which eq. 2.11 is at most <paramref name="alpha"/>.</summary>
    public static long GeneralSteps(
        double variance, double asymptoticVariance, double pseudoGap, double tol, double alpha, int chains = 1) =>
        Steps(asymptoticVariance, General(variance, pseudoGap), tol, alpha, chains);

    /// <summary>The tolerance at which eq. 2.11 equals <paramref name="alpha"/>.</summary>
    public static double GeneralHalfWidth(
        double variance, double asymptoticVariance, double pseudoGap, long steps, double alpha, int chains = 1) =>
        Math.Sqrt(VarianceOfAverage(asymptoticVariance, General(variance, pseudoGap), steps, chains) / Require.Probability(alpha));

    // K in |n·Var(average) − σ²| ≤ K/n: eqs. 2.7 and 2.10.
    private static double Reversible(double variance, double gap) =>
        4 * Require.NonNegative(variance) / Require.Gap(gap, 2) / gap;

    private static double General(double variance, double pseudoGap) =>
        16 * Require.NonNegative(variance) / Require.Gap(pseudoGap, 1) / pseudoGap;

    private static double VarianceOfAverage(double asymptoticVariance, double remainder, long steps, int chains) =>
        (Require.NonNegative(asymptoticVariance) + remainder / Require.AtLeast(steps, 1)) / steps / Require.AtLeast(chains, 1);

    private static double Tail(double asymptoticVariance, double remainder, double tol, long steps, int chains) =>
        Math.Min(1, VarianceOfAverage(asymptoticVariance, remainder, steps, chains) / Require.Positive(tol) / tol);

    private static long Steps(double asymptoticVariance, double remainder, double tol, double alpha, int chains)
    {
        Require.Probability(alpha);
        return LeastSteps.Where(steps => Tail(asymptoticVariance, remainder, tol, steps, chains) <= alpha);
    }
}
