namespace McmcAssert.Reasons;

/// <summary>A remark of the engine's that does not change the outcome.</summary>
internal abstract record Note;

/// <summary>
/// A remark without which the outcome would mislead. It follows the reason in the verdict's first line.
/// </summary>
internal abstract record Caveat : Note;

/// <summary>A pass says nothing of these draws. Both counts are in the sampler's own draws.</summary>
internal sealed record FirstDrawsDropped(long VisiblyOff, long Dropped) : Caveat;

/// <param name="WarmUp">What should be enough, in the sampler's own draws.</param>
/// <param name="BurnIn">The same in the draws of the chain, which may be thinned.</param>
internal sealed record FirstDrawsAtFault(long Off, long WarmUp, long BurnIn) : Caveat;

internal sealed record RunsStillDrift : Caveat;

internal sealed record FailureUnconfirmed(Limit Limit) : Caveat;

internal sealed record ConfirmationBrokeOff(Reason Reason) : Caveat;

/// <param name="Draws">Of each chain, in the sampler's own draws.</param>
internal sealed record ErrorPersisted(int Chains, long Draws, bool HasFixedLength) : Note;

internal sealed record FailureWithdrawn(Contradiction Contradiction) : Note;

/// <summary>A chain gives other draws each time that it is replayed alone.</summary>
internal sealed record ReplayDiffers(ChainId Chain) : Note;

/// <summary>A chain that broke did not break again when it was replayed alone.</summary>
internal sealed record FaultDidNotRecur : Note;

internal sealed record EnsembleFound(int Walkers) : Note;

internal sealed record GapLostToThinning(int Spacing) : Note;

internal sealed record StartDistanceUnused : Note;

/// <summary>A start that is declared stationary says nothing of a faulty sampler.</summary>
internal sealed record OnlyFalseFailuresProved : Note;

/// <summary>A pass rests on estimates, which know only the values that came up.</summary>
internal sealed record RareFaultUnseen(long Draws) : Note;

/// <summary>A declared range reaches far beyond the draws that a variance was estimated from.</summary>
internal sealed record RangeUnseen(string Name, double FarEnd, Moments Seen) : Note;

internal sealed record StoppedEarly : Note;

internal enum WhyFixedLength
{
    NoExpectedValue,
    FixedIsShorter,
    NoRoomForTheCap,
}

internal sealed record StopEarlyUnused(WhyFixedLength Why) : Note;

internal sealed record RngIgnored : Note;

internal sealed record RunDiscarded(Contradiction Contradiction) : Note;

/// <summary>A run that was cut short contradicted an estimate, so it has no interval.</summary>
internal sealed record NoBoundApplies(Contradiction Contradiction) : Note;

internal sealed record PlanUnfinished(Cutoff Cutoff) : Note;

/// <summary>Beside a wrong mean, the draws contradict a declared variance too.</summary>
internal sealed record VarianceContradictedToo(Reason Reason) : Note;

/// <summary>Why an apparent contradiction does not count.</summary>
internal enum WhyUnproved
{
    FreshChainsDisagreed,
    NoRoomForFreshChains,
    DrawsAreRecorded,
}

internal sealed record ContradictionUnproved(Contradiction Contradiction, WhyUnproved Why, double PlainAverage) : Note;

internal sealed record EfficiencyRemeasured(double TimesAsLong) : Note;

internal sealed record WholeChainsDisagree(string Name) : Note;

internal sealed record CopiesMetLater : Note;
