namespace McmcAssert;

/// <summary>How a check decides whether recorded draws are enough for its tolerance and alpha.</summary>
public enum RecordedMethod
{
    /// <summary>By the bounds that plan a live run. What is not declared is estimated from the same draws.</summary>
    FiniteSample,

    /// <summary>
    /// By the central limit theorem and the Monte Carlo standard error. It needs about half the draws, and its error
    /// rate is approximate.
    /// </summary>
    Asymptotic,
}
