namespace McmcAssert.Estimators;

/// <summary>Why draws give no value for a diagnostic. That is different from giving a bad one.</summary>
public enum UndefinedReason
{
    /// <summary>Every draw is the same.</summary>
    Constant,

    /// <summary>A chain has too few draws.</summary>
    TooShort,

    /// <summary>A draw is NaN or infinite.</summary>
    NonFinite,

    /// <summary>
    /// The draws vary, but ties make the indicator or squared deviation that the diagnostic looks at constant.
    /// </summary>
    Tied,

    /// <summary>
    /// The estimate of a variance came out as zero or less, as it can on a short or strongly antithetic chain.
    /// </summary>
    NotPositive,
}
