namespace McmcAssert.Bounds;

/// <summary>
/// Subsampling: keeping every m-th state (Gyori &amp; Paulin, section 4.1). The kept states form a chain to which all
/// bounds apply, with the same variance and range.
/// </summary>
public static class Thinning
{
    /// <summary>
    /// The absolute gap of the kept states of a reversible chain. For an odd spacing, it converts the spectral gap as
    /// well.
    /// </summary>
    public static double Gap(double gap, int spacing) =>
        1 - Math.Pow(1 - Require.Gap(gap, Require.AtLeast(spacing, 1) % 2 == 1 ? 2 : 1), spacing);

    /// <summary>A lower bound on the pseudo gap of the kept states of any chain.</summary>
    internal static double PseudoGap(double gap, int spacing)
    {
        if (spacing * gap < 1)
        {
            return gap;
        }

        // For some k ≤ 1/gap, ‖Pᵏ‖² ≤ 1 − k·gap, and one kept step holds ⌊spacing/k⌋ such stretches. The worst k
        // decides.
        var least = 1.0;
        for (var k = 1; k * gap <= 1; k++)
        {
            least = Math.Min(least, 1 - Math.Pow(1 - k * gap, spacing / k));
        }

        return Math.Max(gap, least);
    }

    /// <summary>σ² per kept state.</summary>
    /// <param name="autocovariances">At lags 0, 1, …; later lags count as 0.</param>
    public static double AsymptoticVariance(ReadOnlySpan<double> autocovariances, int spacing)
    {
        Require.AtLeast(spacing, 1);
        Require.AtLeast(autocovariances.Length, 1);
        var sum = autocovariances[0];
        for (long lag = spacing; lag < autocovariances.Length; lag += spacing)
        {
            sum += 2 * autocovariances[(int)lag];
        }

        return Require.Finite(sum, nameof(autocovariances));
    }

    /// <summary>
    /// The spacing that gives the most precision for the time: it minimises σ²ₘ·(m + cost).
    /// The paper prints a quotient for this product.
    /// </summary>
    /// <param name="autocovariances">At lags 0, 1, …; later lags count as 0.</param>
    /// <param name="evaluationCost">The time of one evaluation of the statistic, in steps.</param>
    public static int BestSpacing(ReadOnlySpan<double> autocovariances, double evaluationCost)
    {
        var (best, least) = (1, AsymptoticVariance(autocovariances, 1) * (1 + Require.NonNegative(evaluationCost)));
        for (var spacing = 2; spacing <= autocovariances.Length; spacing++)
        {
            var cost = AsymptoticVariance(autocovariances, spacing) * (spacing + evaluationCost);
            (best, least) = cost < least ? (spacing, cost) : (best, least);
        }

        return best;
    }
}
