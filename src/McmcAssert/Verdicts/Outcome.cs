namespace McmcAssert;

/// <summary>How a check ended.</summary>
public enum Outcome
{
    /// <summary>The draws agree with the claim.</summary>
    Passed,

    /// <summary>The draws contradict the claim, or the sampler or statistic broke.</summary>
    Failed,

    /// <summary>
    /// Neither a pass nor evidence of a bug: the budget is too small, the chain is stuck, or pilots disagree.
    /// </summary>
    Inconclusive,
}
