namespace McmcAssert.Planning;

/// <summary>Finds the tolerance that a budget of steps, time or recorded draws allows.</summary>
internal static class ToleranceSearch
{
    // Past this many doublings every bound is down to its shortest chains.
    private const double MostDoublings = 200;

    // In doublings. Advice shows two digits, and this is finer.
    private const double Precision = 0.005;

    /// <summary>
    /// The least factor on all tolerances, 1 or more, at which <paramref name="fits"/> holds; null if no factor will
    /// do.
    /// </summary>
    public static double? Widening(Func<double, bool> fits)
    {
        double low = 0, high = MostDoublings;
        if (!fits(Math.Pow(2, high)))
        {
            return null;
        }

        while (high - low > Precision)
        {
            var middle = (low + high) / 2;
            (low, high) = fits(Math.Pow(2, middle)) ? (low, middle) : (middle, high);
        }

        return Math.Pow(2, high);
    }
}
