namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Ways to read section 6.3 of Jiang et al., whose jump probabilities x^(−s) for x ≥ 2 do not add up to 1.
/// </summary>
public enum JumpRepair
{
    /// <summary>Normalise over x ≥ 2. The printed table fits this, with s = 6.</summary>
    NormaliseFromTwo,

    /// <summary>Normalise over x ≥ 1.</summary>
    NormaliseFromOne,

    /// <summary>Stay at 1 with the probability that is left over. The printed stationary law fits this.</summary>
    StayWithRemainder,
}
