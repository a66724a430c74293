namespace McmcAssert;

/// <summary>How a check is run. A value set here overrides the environment and MSBuild.</summary>
public sealed record McmcOptions
{
    internal const long DefaultMaxSteps = 1_000_000_000;

    /// <summary>
    /// A name for this check, which leads its message, its record and its row in the gate. It tells apart the checks of
    /// a loop or a theory, and changes neither the seed nor the baseline.
    /// </summary>
    public string? Name
    {
        get;
        init => field = value is null || !string.IsNullOrWhiteSpace(value)
            ? value
            : throw new ArgumentException("Name must not be blank.", nameof(Name));
    }

    /// <summary>
    /// The seed of every random stream. By default it follows from the names of the calling file and method.
    /// </summary>
    public long? Seed { get; init; }

    /// <summary>
    /// The most steps that a check may take, pilot included; 10⁹ by default. A longer plan is refused, and the check is
    /// inconclusive.
    /// </summary>
    public long? MaxSteps
    {
        get;
        init => field = value is { } steps ? Require.AtLeast(steps, 1, nameof(MaxSteps)) : null;
    }

    /// <summary>
    /// Stops as soon as the draws decide, with the same two error rates. It needs something to compare with, and the
    /// verdict says when it did not apply. After an early stop the estimate may be further off than the tolerance.
    /// </summary>
    /// <remarks>
    /// Where this is not set, <c>McmcStopEarly</c> decides. Without either it is on for <c>MomentsWithin</c>,
    /// <c>EstimatesWithin</c>, <c>MatchesReference</c>, <c>Targets</c> and <c>Calibrated</c>, and off for the other
    /// checks. <c>DetailedBalance</c> always stops early.
    /// </remarks>
    public bool StopEarly
    {
        get => ChosenStopEarly ?? false;
        init => ChosenStopEarly = value;
    }

    /// <summary>
    /// The longest that a check may take; no limit by default. A plan that the sampler's pace cannot finish is refused.
    /// At the limit the check fails if the draws so far refute the claim, and is otherwise inconclusive. It never
    /// passes for lack of time.
    /// </summary>
    /// <remarks>A call of the sampler that has not returned by then is left to end in the background.</remarks>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value <= TimeSpan.Zero
            ? throw new ArgumentOutOfRangeException(nameof(TimeLimit), value, "TimeLimit must be positive.")
            : value;
    }

    /// <summary>
    /// Makes a check inconclusive where it would pass with less than <see cref="Assurance.Guaranteed"/>.
    /// </summary>
    public bool? RequireGuarantee { get; init; }

    /// <summary>The most threads to use; all cores by default. Results do not depend on it.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = value is { } threads ? Require.AtLeast(threads, 1, nameof(MaxDegreeOfParallelism)) : null;
    }

    /// <summary>Stops the check with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives the step count now and then, from the threads that run the chains.</summary>
    public IProgress<McmcProgress>? Progress { get; init; }

    /// <summary>How much of the time limit went on earlier work that shares it.</summary>
    internal TimeSpan TimeSpent { get; init; }

    /// <summary>Null unless <see cref="StopEarly"/> was set.</summary>
    internal bool? ChosenStopEarly { get; private init; }
}
