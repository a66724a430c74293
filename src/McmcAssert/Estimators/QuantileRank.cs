namespace McmcAssert.Estimators;

/// <summary>
/// Which of n sorted draws estimates the q quantile. The two rules differ, by one rank, only when n·q is whole.
/// </summary>
public enum QuantileRank
{
    /// <summary>Rank ⌊n·q⌋ + 1, as in eq. 1 of Flegal, Jones &amp; Neath.</summary>
    FloorPlusOne,

    /// <summary>Rank ⌈n·q⌉, as in R's <c>quantile(type = 1)</c> and mcmcse.</summary>
    Ceiling,
}
