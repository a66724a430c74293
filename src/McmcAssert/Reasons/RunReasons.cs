namespace McmcAssert.Reasons;

/// <summary>Chains that should be independent gave the same draws.</summary>
internal sealed record ChainsCoincide(ChainId First, ChainId Second) : Reason;

/// <summary>A chain repeats itself when it runs alone, and gave other draws beside other chains.</summary>
internal sealed record SharesState(ChainId Chain) : Reason;

internal sealed record NeverMoved(long Steps) : Reason;

internal sealed record RunTooLong(long Draws) : Reason;

/// <summary>A whole run is a few arrays over and over, as it is when states are stored without a copy.</summary>
internal sealed record RunReusedStates(ChainId Run, int Arrays) : Reason;

/// <summary>The two copies of a sandwich do not meet in blocks that the budget allows.</summary>
/// <param name="Distance">How far apart they still were; null if no block could be run.</param>
internal sealed record CopiesStayApart(double? Distance, long Steps, long MaxSteps) : Reason;

internal sealed record CopiesNeverMoved(long Steps) : Reason;

/// <summary>A recorded value that no correct sampler gives. Chain and draw are counted from 0.</summary>
internal sealed record ImpossibleDraw(string Name, double Value, (double Min, double Max) Range, int Chain, int Draw)
    : Reason;

/// <summary>A mean is off, but only as far as a few more visits to its rare values could make up for.</summary>
internal sealed record TooFewVisits(string Name, double Visits, bool AreHigh) : Reason;

internal sealed record DrawsNeverChange(string Name) : Reason;

internal enum ConvergenceFlaw
{
    HighRhat,
    HalvesDiffer,
    ChainsStayAtTheirStarts,
}

internal sealed record NotConverged(string Name, ConvergenceFlaw Flaw, double Rhat = double.NaN) : Reason;

internal sealed record WildFirstDraw(string Name, WildStart Start) : Reason;

/// <param name="Name">Null where the draws are those of two samplers, or of an event that the check made up.</param>
/// <param name="SupportedTol">Infinite if they are too few for any tolerance.</param>
internal sealed record TooFewDraws(string? Name, int Samplers, long Count, long Needed, double SupportedTol) : Reason
{
    public bool IsAsymptotic { get; init; }
}
