namespace McmcAssert.Tool.Report;

/// <summary>
/// Counts in an ascending array. <see cref="Array.BinarySearch{T}(T[], T)"/> lands anywhere among ties.
/// </summary>
internal static class SortedValues
{
    public static int CountBelow(double[] sorted, double value) => CountWhile(sorted, other => other < value);

    public static int CountAtMost(double[] sorted, double value) => CountWhile(sorted, other => other <= value);

    private static int CountWhile(double[] sorted, Func<double, bool> holds)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = holds(sorted[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
