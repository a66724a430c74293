namespace McmcAssert.Checks.Moves;

/// <summary>How the test of one move ended. <see cref="BalanceWording"/> puts it into words.</summary>
internal abstract record MoveResult(Outcome Outcome);

/// <summary>Every tilt that the test waits for was ruled out.</summary>
/// <param name="Excepted">Locations and spreads that the move changes too little to be waited for.</param>
/// <param name="Changed">The coordinates or statistics that the move changes.</param>
/// <param name="Suspect">A feature with evidence against it that stayed too weak for a failure.</param>
internal sealed record Balanced(
    long Steps, FeatureSet Features, double LargestTilt, IReadOnlyList<Feature> Excepted, double UnjudgedShare,
    Feature? Suspect, IReadOnlyList<int> Changed) : MoveResult(Outcome.Passed);

/// <summary>The tosses refute detailed balance.</summary>
/// <param name="Feature">The feature that explains them best.</param>
/// <param name="Tilt">Its fitted size. It is positive if the move favours high values of the feature.</param>
/// <param name="Changed">The coordinates that the move changes, with the strongest evidence first.</param>
internal sealed record Unbalanced(Feature Feature, double Tilt, IReadOnlyList<string> Changed)
    : MoveResult(Outcome.Failed)
{
    public FittedTerm? Term { get; init; }

    /// <summary>
    /// A whole number that every toss changed in the same direction, as a birth without a death does.
    /// </summary>
    public string? OneWayCount { get; init; }

    /// <summary>False if the move gave other results from the same states and random numbers.</summary>
    public bool Replays { get; init; }
}

/// <summary>The move did what no correct move can do, from this state.</summary>
internal abstract record Broken(string From, Exception? Error) : MoveResult(Outcome.Failed);

internal sealed record MoveThrew(string From, Exception Error) : Broken(From, Error);

internal sealed record ReturnedNull(string From) : Broken(From, null);

internal sealed record ChangedLength(string From, int Length, int Expected) : Broken(From, null);

/// <summary>The move went where a function of the model has no finite value.</summary>
/// <param name="Statistic">That function's name, unless it is the log density or the log-likelihood.</param>
internal sealed record LeftSupport(string From, string To, string? Statistic, double Value, Exception? Error)
    : Broken(From, Error);

/// <summary>The move gave a continuous coordinate the very same value from several starts.</summary>
/// <param name="IsDensitySmooth">If so, the target has no mass there. If not, it may be a spike that is meant.</param>
internal sealed record Atom(string Coordinate, double Value, bool IsDensitySmooth)
    : MoveResult(IsDensitySmooth ? Outcome.Failed : Outcome.Inconclusive);

/// <summary>The log density does not fall off along a coordinate, so the move cannot be started safely.</summary>
internal sealed record Improper(string Coordinate) : MoveResult(Outcome.Inconclusive);

/// <summary>The test could not collect enough information.</summary>
/// <param name="StepsNeeded">Roughly what a pass takes at this rate; infinite if that is unknown.</param>
/// <param name="Slowest">The feature that holds the pass back.</param>
internal sealed record Undecided(
    Shortfall Cause, long Steps, double StepsNeeded = double.PositiveInfinity, Feature? Slowest = null)
    : MoveResult(Outcome.Inconclusive);

internal enum Shortfall
{
    NeverMoved,
    NoStartFound,
    NoMoveJudged,
    NoisyDensity,
    PilotOverBudget,
    OverBudget,
    OutOfTime,
}
