namespace McmcAssert.Estimators;

/// <summary>How the autocovariance of unseen draws is bounded.</summary>
public enum SandwichForm
{
    /// <summary>
    /// Møller &amp; Mengersen's: the product is multiplied out, and each term is bounded. It widens as the values move
    /// away from 0, and that slack helps coverage in short runs.
    /// </summary>
    Expanded,

    /// <summary>
    /// Each deviation from the mean is bounded first. It is never wider, and adding a constant does not change it.
    /// </summary>
    Centred,
}

/// <summary>
/// Bounds on the variance estimates of draws that are unseen, but known to lie between <c>lower</c> and <c>upper</c>
/// (Møller &amp; Mengersen). They enclose the estimate that those draws would have given, not the true value.
/// </summary>
public static class SandwichVariance
{
    /// <summary>
    /// The bounds b and a on the sample autocovariance, with divisor n (eqs. C.14 and C.15). They meet when the inputs
    /// do.
    /// </summary>
    public static (double Lower, double Upper) Autocovariance(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int lag, SandwichForm form = SandwichForm.Expanded)
    {
        var draws = new BoundedDraws(lower, upper);
        return Unscale(draws.Autocovariance(draws.RequireLag(lag, nameof(lag)), form), draws.Unit);
    }

    /// <summary>
    /// σ̂²_min and σ̂²_max (eq. C.12), clipped at 0: bounds on the sum of the autocovariances at the lags −m to m.
    /// </summary>
    /// <param name="window">m; by default, <see cref="Window"/>.</param>
    public static (double Lower, double Upper) AsymptoticVariance(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int? window = null,
        SandwichForm form = SandwichForm.Expanded)
    {
        var draws = new BoundedDraws(lower, upper);
        return Unscale(draws.AsymptoticVariance(window, form), draws.Unit);
    }

    /// <summary>
    /// Bounds on the batch-means estimate of σ², which needs no reversibility. An incomplete last batch is left out.
    /// </summary>
    public static (double Lower, double Upper) BatchMeans(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int batchSize)
    {
        var draws = new BoundedDraws(lower, upper);
        Require.That(
            batchSize >= 1 && batchSize <= draws.Count / 2, batchSize,
            $"from 1 to {Text.Count(draws.Count / 2)}, so that there are two batches");
        return Unscale(draws.BatchMeans(batchSize), draws.Unit);
    }

    /// <summary>
    /// The larger of Geyer's initial positive windows for the two bounds. It is a heuristic for reversible chains:
    /// the window of the unseen draws cannot be known.
    /// </summary>
    /// <param name="convex">
    /// Also stops where the pair sums cease to be decreasing and convex, as the paper does. That biases σ̂² low.
    /// </param>
    public static int Window(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, bool convex = false) =>
        new BoundedDraws(lower, upper).Window(convex);

    private static (double, double) Unscale((double Lower, double Upper) bounds, double unit) =>
        (bounds.Lower * unit * unit, bounds.Upper * unit * unit);
}
