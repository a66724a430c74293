namespace McmcAssert.Checks;

/// <summary>How many steps of the sampler before one step of the sampler after is worth, for one statistic.</summary>
/// <param name="LogError">The standard error of the ratio's logarithm.</param>
internal readonly record struct RelativeEfficiency(double Ratio, double LogError)
{
    // Chains of this many autocorrelation times understate σ² by at most about a sixteenth.
    private const double FewestAutocorrelationTimes = 8;

    /// <summary>The ratio of the asymptotic variances, or null if the draws cannot give both.</summary>
    /// <param name="stepsPerDraw">Of each sampler, so that thinning does not pass for efficiency.</param>
    public static RelativeEfficiency? Of(IReadOnlyList<Series> draws, (int Before, int After) stepsPerDraw)
    {
        if (draws is not [var first, var second] || SpreadOf(first) is not { } before
            || SpreadOf(second) is not { } after)
        {
            return null;
        }

        var perDraw = Math.Pow(before.Deviation / after.Deviation, 2);
        return new(
            perDraw * stepsPerDraw.Before / stepsPerDraw.After,
            double.Hypot(before.RelativeError, after.RelativeError));
    }

    private static BatchSpread? SpreadOf(Series series)
    {
        if (series.Total.Count == 0)
        {
            return null;
        }

        var spread = series.LongRunSpread() ?? series.Spreads().LastOrDefault();
        var isLongEnough = spread.BatchLength >= FewestAutocorrelationTimes * series.Time(spread);
        return spread.Deviation > 0 && isLongEnough ? spread : null;
    }
}
