namespace McmcAssert.Reasons;

/// <summary>A remark of the engine's that does not change the outcome.</summary>
internal abstract record Note;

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
