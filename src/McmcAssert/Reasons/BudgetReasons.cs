namespace McmcAssert.Reasons;

internal enum Limit
{
    Steps,
    Time,
}

/// <summary>What would let a check fit its budget, other than a larger one.</summary>
internal abstract record Advice;

internal sealed record UseTolerance(double Tolerance) : Advice;

internal sealed record WidenTolerances(double Factor) : Advice;

/// <summary>Advice that one check has put into words itself.</summary>
internal sealed record StatedAdvice(string Words) : Advice;

internal sealed record PlanOverBudget(long Needed, long MaxSteps, Advice? Advice) : Reason;

/// <summary>The time limit came while there were no draws to judge.</summary>
/// <param name="IsHung">Whether a call of the user's code was left behind.</param>
internal sealed record OutOfTime(string Phase, TimeSpan Limit, long Steps, bool IsHung) : Reason;

/// <summary>Why a main run did not reach its planned end.</summary>
internal abstract record Cutoff(Limit Limit);

internal sealed record StepsRanOut(long MaxSteps, long Planned) : Cutoff(Limit.Steps);

internal sealed record TimeRanOut(TimeSpan Allowed, long Steps, long Planned) : Cutoff(Limit.Time);

internal sealed record TooSlowForTheLimit(double SecondsNeeded, TimeSpan Allowed) : Cutoff(Limit.Time);

/// <summary>A main run ended before it decided.</summary>
/// <param name="Precision">The largest error that the draws so far leave possible; null if they bound none.</param>
internal sealed record CutShort(Cutoff Cutoff, double? Precision, Advice? Advice) : Reason
{
    /// <summary>The least precise of several means; null if there is only one.</summary>
    public string? Name { get; init; }

    public bool HasExpectedValue { get; init; }
}

/// <summary>A sandwich's run ended before its interval was narrow enough.</summary>
internal sealed record IntervalTooWide(Limit Limit, double Lower, double Upper, double Tolerance) : Reason;

/// <summary>An input of a bound that a pilot would have to estimate.</summary>
internal enum Undeclared
{
    Dependence,
    Start,
    Variance,
    Range,
    ProbabilityMargin,
}

/// <summary>A guarantee is required, and these inputs are not declared.</summary>
internal sealed record DeclarationsMissing(IReadOnlyList<Undeclared> Inputs) : Reason;

/// <summary>A guarantee is required, and the check is weaker.</summary>
/// <param name="Remedy">The check's own advice, if it has some.</param>
internal sealed record NotGuaranteed(Assurance Assurance, string? Remedy) : Reason;
