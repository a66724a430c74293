namespace McmcAssert.Checks;

/// <summary>What can explain the change that one step makes to the target.</summary>
internal enum Imbalance
{
    /// <summary>Rounding explains it, so the target is stationary.</summary>
    Rounding,

    /// <summary>Too few digits, in the log weights or in the step, could explain it.</summary>
    CoarseWeights,

    /// <summary>The step has shown that it can hide ranges of a uniform, and those could explain it.</summary>
    HiddenRanges,

    /// <summary>It is a fault, unless ranges hide in a step that has shown no sign of any.</summary>
    SmallFault,

    /// <summary>It is more than the reading could have missed in any step.</summary>
    Fault,
}
