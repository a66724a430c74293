using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks;

/// <summary>
/// A centre and a width that heavy tails do not move. For a normal sample they estimate its mean and deviation.
/// </summary>
/// <param name="Width">0 only if all the values are equal.</param>
internal readonly record struct RobustScale(double Centre, double Width)
{
    // Probes treat values further than this many widths from the centre alike, which keeps them bounded.
    public const double Reach = 3;

    // The standard normal's, which make a range into a deviation.
    private const double NormalQuartileRange = 1.349;
    private const double NormalNinetyPercentRange = 3.29;

    public static RobustScale Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);

        // The wider ranges take over where most of the values are equal, or nearly so.
        var width = Math.Max(Range(0.25) / NormalQuartileRange, Range(0.05) / NormalNinetyPercentRange / 2);
        return new(SortedArrayStatistics.Median(sorted), width > 0 ? width : (sorted[^1] - sorted[0]) / Reach);

        double Range(double tail) => sorted[^(1 + (int)(tail * sorted.Length))] - sorted[(int)(tail * sorted.Length)];
    }

    /// <summary>Maps a standardised value into [−1, 1].</summary>
    public static double Clip(double standardised) => Math.Clamp(standardised, -Reach, Reach) * (1 / Reach);

    public double Standardise(double value) => (value - Centre) / Width;
}
