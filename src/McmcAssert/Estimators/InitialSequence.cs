namespace McmcAssert.Estimators;

/// <summary>
/// The shape that Geyer's (1992, section 3.3) estimator imposes on sums of adjacent
/// autocovariances. Each gives no more than the one before.
/// </summary>
public enum InitialSequence
{
    /// <summary>Stops at the first sum that is not positive.</summary>
    Positive,

    /// <summary>Also lowers each sum to the smallest before it.</summary>
    Monotone,

    /// <summary>Also takes the greatest convex minorant.</summary>
    Convex,
}
