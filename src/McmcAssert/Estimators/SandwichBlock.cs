namespace McmcAssert.Estimators;

/// <summary>
/// One run of a sandwich from its bottom and top states, for <see cref="SandwichInterval.FromBlocks"/>.
/// </summary>
/// <param name="Length">The number of terms, the starting values included.</param>
/// <param name="LowerMean">The average of the lower bounds.</param>
/// <param name="UpperMean">The average of the upper bounds.</param>
public readonly record struct SandwichBlock(long Length, double LowerMean, double UpperMean)
{
    /// <summary>Reads one block from the start of a run (Møller &amp; Mengersen, eq. C.17).</summary>
    /// <param name="run">Lower and upper bounds, beginning with those at the bottom and top states.</param>
    /// <param name="maxLength">
    /// The block ends here at the latest. A block that is cut short is still valid, but wider.
    /// </param>
    /// <param name="meanGap">
    /// The paper's ε: the block ends as soon as its two averages are this close. Null gives a fixed length.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The run ends before the block does, or its bounds are not finite and ordered.
    /// </exception>
    public static SandwichBlock Take(
        IEnumerable<(double Lower, double Upper)> run, long maxLength, double? meanGap = null)
    {
        ArgumentNullException.ThrowIfNull(run);
        RequireRule(maxLength, meanGap);
        double origin = 0, lowerSum = 0, gapSum = 0;
        long length = 0;
        foreach (var (lower, upper) in run)
        {
            BoundedDraws.RequireOrdered(lower, upper, length, nameof(run));
            origin = length++ == 0 ? lower : origin;
            lowerSum += lower - origin;
            gapSum += upper - lower;
            if (length == maxLength || gapSum / length <= meanGap)
            {
                return new(length, origin + lowerSum / length, origin + (lowerSum + gapSum) / length);
            }
        }

        throw new ArgumentException(
            $"The run ended after {Text.Count(length)} terms, before its block was complete.", nameof(run));
    }

    internal static void RequireRule(long maxLength, double? meanGap)
    {
        Require.AtLeast(maxLength, 1);
        Require.Positive(meanGap ?? 1, nameof(meanGap));
    }
}
