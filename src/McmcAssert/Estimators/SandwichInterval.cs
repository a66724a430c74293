using MathNet.Numerics;

namespace McmcAssert.Estimators;

/// <summary>
/// Møller &amp; Mengersen's intervals for a stationary mean, from bounds on unseen draws and with no burn-in.
/// Both are asymptotic: they miss with probability at most alpha only in the limit.
/// </summary>
public sealed record SandwichInterval
{
    private SandwichInterval((double Mean, double Error) lower, (double Mean, double Error) upper, double alpha)
    {
        var z = Math.Sqrt(2) * SpecialFunctions.ErfcInv(Require.Probability(alpha));
        (LowerMean, LowerStandardError, Lower) = (lower.Mean, lower.Error, lower.Mean - z * lower.Error);
        (UpperMean, UpperStandardError, Upper) = (upper.Mean, upper.Error, upper.Mean + z * upper.Error);
    }

    /// <summary>The lower end of the interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the interval.</summary>
    public double Upper { get; }

    /// <summary>
    /// The average of the lower bounds. With <see cref="UpperMean"/> it brackets the unseen average, not the mean.
    /// </summary>
    public double LowerMean { get; }

    /// <summary>The average of the upper bounds.</summary>
    public double UpperMean { get; }

    /// <summary>The standard error used for the lower end. For one run, both ends use σ̂_max/√n.</summary>
    public double LowerStandardError { get; }

    /// <summary>The standard error used for the upper end.</summary>
    public double UpperStandardError { get; }

    /// <summary>
    /// Method 1 (eq. C.16): one long run. It needs a central limit theorem, and its default window suits a reversible
    /// chain.
    /// </summary>
    /// <param name="alpha">The probability of a miss, both sides together: 0.05 for a 95% interval.</param>
    /// <param name="window">
    /// The last lag in the variance bound; by default, <see cref="SandwichVariance.Window"/>.
    /// </param>
    public static SandwichInterval FromRun(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double alpha, int? window = null,
        SandwichForm form = SandwichForm.Expanded)
    {
        var draws = new BoundedDraws(lower, upper);
        var error = draws.Unit * Math.Sqrt(draws.AsymptoticVariance(window, form).Upper / draws.Count);
        return new((draws.Means.Lower, error), (draws.Means.Upper, error), alpha);
    }

    /// <summary>
    /// Method 2 (eq. C.18): independent blocks, at least two. It needs neither a window nor reversibility, but more
    /// blocks do not close the gap between its two means.
    /// </summary>
    /// <param name="alpha">The probability of a miss, both sides together: 0.05 for a 95% interval.</param>
    public static SandwichInterval FromBlocks(IEnumerable<SandwichBlock> blocks, double alpha)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        SandwichBlock[] all = [.. blocks];
        Require.AtLeast(all.Length, 2, "the number of blocks");
        for (var i = 0; i < all.Length; i++)
        {
            Require.AtLeast(all[i].Length, 1, "a block's length");
            BoundedDraws.RequireOrdered(all[i].LowerMean, all[i].UpperMean, i, nameof(blocks));
        }

        return new(Ratio(all, block => block.LowerMean), Ratio(all, block => block.UpperMean), alpha);
    }

    // The delta method's variance is that of W − θT. The paper prints that of W, which is the same only for a fixed T.
    private static (double Mean, double Error) Ratio(SandwichBlock[] blocks, Func<SandwichBlock, double> mean)
    {
        var (origin, total) = (mean(blocks[0]), blocks.Sum(block => (double)block.Length));
        var offset = blocks.Sum(block => block.Length / total * (mean(block) - origin));
        var norm = blocks.Aggregate(
            0.0, (sum, block) => double.Hypot(sum, block.Length / total * (mean(block) - origin - offset)));
        return (origin + offset, norm * Math.Sqrt(blocks.Length / (blocks.Length - 1.0)));
    }
}
