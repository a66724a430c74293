namespace McmcAssert.Bounds;

/// <summary>
/// The Bernstein bound of Jiang, Sun &amp; Fan (arXiv:1805.10721) on P(|average − mean| ≥ tol), for values within
/// <c>maxDeviation</c> of the mean. It is a closed form for comparison: <see cref="TwoStateBound"/> is never looser.
/// </summary>
/// <remarks>
/// Chains start stationary, and steps are counted over all of them. For <c>lambda</c>, see <see cref="TwoStateBound"/>.
/// </remarks>
public static class JiangSunFanBound
{
    /// <summary>The bound, capped at 1.</summary>
    public static double Tail(double variance, double maxDeviation, double lambda, double tol, long steps) =>
        Form(variance, maxDeviation, lambda).Tail(tol, steps);

    /// <summary>The fewest steps at which the bound is at most <paramref name="alpha"/>.</summary>
    public static long Steps(double variance, double maxDeviation, double lambda, double tol, double alpha) =>
        Form(variance, maxDeviation, lambda).Steps(tol, alpha);

    private static BernsteinForm Form(double variance, double maxDeviation, double lambda) => new(
        2 * Require.NonNegative(variance) * (1 + TwoStateBound.RequireLambda(lambda)) / (1 - lambda),
        2 * Require.Positive(maxDeviation) * (lambda == 0 ? 1.0 / 3 : 5 / (1 - lambda)));
}
