namespace McmcAssert.Bounds;

/// <summary>
/// Hoeffding's bound for Markov chains (León &amp; Perron 2004): for values in an interval of length <c>range</c>,
/// P(|average − mean| ≥ tol) ≤ 2·exp(−2·n·tol²·(1 − λ)/((1 + λ)·range²)), whatever the mean.
/// </summary>
/// <remarks>
/// Chains start stationary, and steps are counted over all of them. For <c>lambda</c>, see <see cref="TwoStateBound"/>.
/// </remarks>
public static class HoeffdingBound
{
    /// <summary>The bound, capped at 1.</summary>
    public static double Tail(double range, double lambda, double tol, long steps) =>
        Form(lambda).Tail(Require.Positive(tol) / Require.Positive(range), steps);

    /// <summary>The fewest steps at which the bound is at most <paramref name="alpha"/>.</summary>
    public static long Steps(double range, double lambda, double tol, double alpha) =>
        Form(lambda).Steps(Require.Positive(tol) / Require.Positive(range), alpha);

    /// <summary>The tolerance at which the bound equals <paramref name="alpha"/>.</summary>
    public static double HalfWidth(double range, double lambda, long steps, double alpha) =>
        Require.Positive(range) * Form(lambda).HalfWidth(steps, alpha);

    private static BernsteinForm Form(double lambda) =>
        new((1 + TwoStateBound.RequireLambda(lambda)) / (2 * (1 - lambda)), 0);
}
