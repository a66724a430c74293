namespace McmcAssert.Planning;

/// <summary>Finds the tolerance that a budget of steps, time or recorded draws allows.</summary>
internal static class ToleranceSearch
{
    private const double MostDoublings = 200;

    /// <summary>The least factor on all tolerances, 1 or more, at which <paramref name="fits"/> holds; null if no factor will do.</summary>
    public static double? Widening(Func<double, bool> fits)
    {
        double low = 0, high = MostDoublings;
        if (!fits(Math.Pow(2, high)))
        {
            return null;
        }

        while (high - low > 0.005)
        {
            var middle = (low + high) / 2;
            (low, high) = fits(Math.Pow(2, middle)) ? (low, middle) : (middle, high);
        }

        return Math.Pow(2, high);
    }

    /// <summary>Words such as "a tol of 0.02 or more".</summary>
    public static string Describe(IReadOnlyList<MeanClaim> claims, double factor) =>
        claims.All(claim => claim.StatedTolerance == claims[0].StatedTolerance)
            ? Describe(claims[0].StatedTolerance * factor)
            : $"tolerances {Text.RoundedUp(factor)} times as large";

    public static string Describe(double tolerance) => $"a tol of {Text.RoundedUp(tolerance)} or more";
}
