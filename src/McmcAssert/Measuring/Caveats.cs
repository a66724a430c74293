using McmcAssert.Estimators;
using McmcAssert.Planning;

namespace McmcAssert.Measuring;

/// <summary>The notes that say what a verdict does not show.</summary>
internal static class Caveats
{
    public const string StationaryStart =
        "With a stationary start only the false-failure rate is proved, since that start is not stationary for a faulty sampler. "
        + "To prove that a bias is caught, declare WithMixingTime or WithStartDistance.";

    public const string StoppedEarly = "The run stopped early, so the estimate may be further than the tolerance from the sampler's mean.";

    // Something that comes up three times on average is missed in one run of twenty.
    private const int VisitsToBeSeen = 3;

    /// <summary>For a pass that rests on estimates, which know only the values that came up.</summary>
    public static string RareFault(long draws) => $"A fault rarer than about 1 in {Rarity(draws)} draws may have gone unseen, however large it is.";

    /// <summary>For a declared range that reaches far beyond the draws that a variance was estimated from; otherwise null.</summary>
    public static string? UnseenRange(ChannelInputs known, Moments seen)
    {
        var isEstimated = known is { RunSpread.Input.Source: InputSource.Estimated, Spread: not { Input.Source: InputSource.Declared } };
        if (!isEstimated || known.Range is not (var min, var max, { Source: InputSource.Declared }) || 10 * (seen.Max - seen.Min) >= max - min)
        {
            return null;
        }

        var far = max - seen.Max > seen.Min - min ? max : min;
        return $"{known.Name} may reach {Text.Number(far)}, but its variance was estimated from values between {Text.Number(seen.Min, 3)} and "
            + $"{Text.Number(seen.Max, 3)}. Values rarer than about 1 in {Rarity(seen.Count)} draws are unseen there. If they matter, declare the variance.";
    }

    private static string Rarity(long draws)
    {
        var once = Math.Max(1, draws / VisitsToBeSeen);
        var unit = (long)Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(once)) - 1));
        return Text.Count(once / unit * unit);
    }
}
