namespace McmcAssert.Checks;

/// <summary>Puts the finding that a reader should see first at the top.</summary>
internal static class Ranking
{
    /// <summary>Failed, then undecided, then passed; and within each, the furthest off in tolerances first.</summary>
    /// <param name="error">How far off a mean is, if not by its own error.</param>
    public static List<MeasuredMean> WorstFirst(this Measured measured, Func<MeasuredMean, double>? error = null) =>
    [
        .. measured.Means
            .OrderBy(mean => Of(mean.Outcome))
            .ThenByDescending(mean => Math.Abs(error?.Invoke(mean) ?? mean.Error) / mean.Claim.Tolerance),
    ];

    public static int Of(Outcome outcome) => outcome switch
    {
        Outcome.Failed => 0,
        Outcome.Inconclusive => 1,
        _ => 2,
    };

    /// <summary>
    /// A sentence on the failures besides the first, with a space before it; empty if there are none.
    /// </summary>
    public static string OtherFailures(this Measured measured, string plural) =>
        measured.Means.Count(mean => mean.Outcome == Outcome.Failed) is > 1 and var failed
        ? $" {Text.Count(failed)} of {Text.Count(measured.Means.Count)} {plural} are off."
        : "";
}
