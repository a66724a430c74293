namespace McmcAssert.Reasons;

/// <summary>How a run's draws contradict an input of its bound, whether that was estimated or declared.</summary>
internal abstract record Contradiction(PlanInput Input)
{
    /// <summary>Whether the chains still showed their start, as opposed to varying too much.</summary>
    public bool IsOfBurnIn => this is StillDrifting or CoordinateWoke or ErrorFaded;
}

internal sealed record StillDrifting(PlanInput Input, string Name) : Contradiction(Input);

/// <summary>The error that failed a run was gone, or mostly so, from the chains that were to confirm it.</summary>
internal sealed record ErrorFaded(PlanInput Input) : Contradiction(Input);

/// <summary>A coordinate never changed in the pilot, and did later: a slow mode that every chain starts in.</summary>
internal sealed record CoordinateWoke(PlanInput Input, FunctionName Name) : Contradiction(Input);

/// <param name="Deviation">The root of the variance that the draws show, where the input is itself a variance.</param>
internal sealed record LargerVariance(PlanInput Input, double? Deviation = null) : Contradiction(Input);

internal sealed record LongerAutocorrelation(PlanInput Input, string Name, double Allowed, double Seen)
    : Contradiction(Input);

/// <param name="IsUnconfirmed">Set where the budget had no room for fresh chains.</param>
internal sealed record DeclarationContradicted(Contradiction Contradiction, bool IsUnconfirmed = false) : Reason;

/// <summary>Every run that the ledger allows contradicted its estimates.</summary>
internal sealed record EstimatesKeptFailing(Contradiction Last) : Reason;

internal enum MatrixFact
{
    Reversibility,
    SpectralGap,
    AbsoluteGap,
    PseudoGap,
    MixingTime,
}

internal sealed record MatrixContradicts(MatrixFact Fact, double Declared = 0, double Exact = 0) : Reason;
