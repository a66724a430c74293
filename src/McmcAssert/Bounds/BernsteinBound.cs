namespace McmcAssert.Bounds;

/// <summary>
/// Gyori &amp; Paulin's Bernstein bounds on P(|average − mean| ≥ tol): eq. 2.9 for reversible chains, eq. 2.12 for any.
/// No value may be further than <c>maxDeviation</c> from the mean.
/// </summary>
/// <remarks>
/// Chains start stationary; otherwise add each chain's <see cref="BurnIn"/> distance to the tail. Variances may be
/// upper bounds, and gaps lower bounds. With several independent <c>chains</c> (Prop. 4.1), steps are counted per
/// chain. As printed, Prop. 4.1 fails for short antithetic chains, so eq. 2.9 then takes max(σ², V) for σ². That is a
/// precaution and not a theorem: <see cref="TwoStateBound"/> needs none.
/// </remarks>
public static class BernsteinBound
{
    /// <summary>The bound of eq. 2.9, capped at 1.</summary>
    public static double ReversibleTail(
        double variance, double asymptoticVariance, double gap, double maxDeviation, double tol, long steps,
        int chains = 1) =>
        Reversible(variance, asymptoticVariance, gap, maxDeviation, chains).Tail(tol, steps);

    /// <summary>The fewest steps at which eq. 2.9 is at most <paramref name="alpha"/>.</summary>
    public static long ReversibleSteps(
        double variance, double asymptoticVariance, double gap, double maxDeviation, double tol, double alpha,
        int chains = 1) =>
        Reversible(variance, asymptoticVariance, gap, maxDeviation, chains).Steps(tol, alpha);

    /// <summary>The tolerance at which eq. 2.9 equals <paramref name="alpha"/>.</summary>
    public static double ReversibleHalfWidth(
        double variance, double asymptoticVariance, double gap, double maxDeviation, long steps, double alpha,
        int chains = 1) =>
        Reversible(variance, asymptoticVariance, gap, maxDeviation, chains).HalfWidth(steps, alpha);

    /// <summary>The bound of eq. 2.12, capped at 1.</summary>
    public static double GeneralTail(
        double variance, double pseudoGap, double maxDeviation, double tol, long steps, int chains = 1) =>
        General(variance, pseudoGap, maxDeviation, chains).Tail(tol, steps);

    /// <summary>The fewest steps at which eq. 2.12 is at most <paramref name="alpha"/>.</summary>
    public static long GeneralSteps(
        double variance, double pseudoGap, double maxDeviation, double tol, double alpha, int chains = 1) =>
        General(variance, pseudoGap, maxDeviation, chains).Steps(tol, alpha);

    /// <summary>
    /// The tolerance at which eq. 2.12 equals <paramref name="alpha"/>; infinite for 1/<paramref name="pseudoGap"/>
    /// steps or fewer.
    /// </summary>
    public static double GeneralHalfWidth(
        double variance, double pseudoGap, double maxDeviation, long steps, double alpha, int chains = 1) =>
        General(variance, pseudoGap, maxDeviation, chains).HalfWidth(steps, alpha);

    private static BernsteinForm Reversible(
        double variance, double asymptoticVariance, double gap, double maxDeviation, int chains)
    {
        Require.NonNegative(variance);
        Require.NonNegative(asymptoticVariance);
        var longRun = Require.AtLeast(chains, 1) > 1 ? Math.Max(asymptoticVariance, variance) : asymptoticVariance;
        return new(
            2 * (longRun + 0.8 * variance), 10 * Require.Positive(maxDeviation) / Require.Gap(gap, 2), 0, chains);
    }

    private static BernsteinForm General(double variance, double pseudoGap, double maxDeviation, int chains) => new(
        8 * Require.NonNegative(variance) / Require.Gap(pseudoGap, 1),
        20 * Require.Positive(maxDeviation) / pseudoGap,
        1 / pseudoGap,
        Require.AtLeast(chains, 1));
}
