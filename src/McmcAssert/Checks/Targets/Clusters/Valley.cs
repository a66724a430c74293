namespace McmcAssert.Checks;

/// <summary>A stretch of a line that holds far fewer values than the equally long stretches on both sides.</summary>
/// <param name="At">Its middle.</param>
/// <param name="Score">
/// How far the emptier side's count exceeds its own, in standard errors. 0 if there is none.
/// </param>
internal readonly record struct Valley(double At, double Score, bool IsEmpty)
{
    // Stretches are tried that hold this many values: none for a small mode far away, and more for modes that touch.
    private static readonly int[] Counts = [0, 4, 16, 64];

    // Each side must hold this many times as much, and enough values to give a centre.
    private const int LeastRatio = 4;
    private const int LeastSide = 5;

    // Chance leaves many short gaps. A valley is at least this long, in quartile ranges of the narrower part.
    private const double LeastLength = 0.75;

    /// <summary>Repeated values count once, since a chain that rejects a move repeats its draw.</summary>
    public static Valley Deepest(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Distinct()];
        Array.Sort(sorted);
        var deepest = default(Valley);
        foreach (var inside in Counts)
        {
            for (var low = 0; low + inside + 1 < sorted.Length; low++)
            {
                var valley = Between(sorted, low, low + inside + 1);
                deepest = valley.Score > deepest.Score ? valley : deepest;
            }
        }

        return deepest;
    }

    private static Valley Between(double[] sorted, int low, int high)
    {
        var (length, inside) = (sorted[high] - sorted[low], high - low - 1);
        var narrower = Math.Min(QuartileRange(sorted.AsSpan(0, low + 1)), QuartileRange(sorted.AsSpan(high)));
        if (length < LeastLength * narrower)
        {
            return default;
        }

        var side = Math.Min(low + 1 - Rank(sorted[low] - length), Rank(sorted[high] + length) - high);
        return side >= Math.Max(LeastSide, LeastRatio * inside)
            ? new(sorted[low] + length / 2, (side - inside) / Math.Sqrt(side + inside), IsEmpty: inside == 0)
            : default;

        int Rank(double value) => Array.BinarySearch(sorted, value) is var index && index >= 0 ? index : ~index;
    }

    private static double QuartileRange(ReadOnlySpan<double> sorted) =>
        sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4];
}
