namespace McmcAssert.Execution;

/// <summary>What the draws say of one claim. With two samplers, of the second's mean less the first's.</summary>
/// <param name="Estimate">Empty if there were no draws to estimate from.</param>
internal sealed record MeasuredMean(MeanClaim Claim, Moments Estimate, Outcome Outcome)
{
    /// <summary>Limits for the true value, where the run gives some.</summary>
    public (double Lower, double Upper)? Interval { get; init; }

    /// <summary>Each sampler's draws.</summary>
    public IReadOnlyList<Series> Draws { get; init; } = [];

    /// <summary>
    /// σ, the root of the asymptotic variance for each step; null if it was not asked for or cannot be measured.
    /// </summary>
    public BatchSpread? SpreadPerStep { get; init; }

    public double Value => Estimate.Count > 0 ? Estimate.Mean : double.NaN;

    /// <summary>The estimate less the claim's anchor.</summary>
    public double Error => Estimate.Count > 0 && Claim.Anchor is { } anchor ? Estimate.From(anchor) : double.NaN;

    /// <summary>Judges an estimate from a run of the planned length.</summary>
    public static MeasuredMean ByTheFixedRule(MeanClaim claim, Moments estimate) =>
        new(claim, estimate, claim.Accepts(estimate.From(claim.Anchor ?? 0)) ? Outcome.Passed : Outcome.Failed);

    /// <summary>Judges draws that are too few for the tolerance. They can refute a claim, but never pass it.</summary>
    public static MeasuredMean FromTooFew(MeanClaim claim, Moments estimate, (double Lower, double Upper)? interval) =>
        interval is var (lower, upper) && claim.IsRefutedBy(lower, upper)
            ? new(claim, estimate, Outcome.Failed) { Interval = interval }
            : new(claim, estimate, Outcome.Inconclusive) { Interval = interval };
}

/// <summary>The result of a measurement, with one mean for each claim, in order.</summary>
internal sealed record Measured(IReadOnlyList<MeasuredMean> Means)
{
    public bool StoppedEarly { get; init; }

    /// <summary>Set where the draws were too few for the tolerance: why, and what would help.</summary>
    public Reason? Shortfall { get; init; }

    /// <summary>Set where the draws contradict what the plan rests on, so that no verdict can stand.</summary>
    public Reason? VoidedBy { get; init; }

    /// <summary>The first sampler's last pilot round, if it had a pilot.</summary>
    public PilotRound? Pilot { get; init; }

    /// <summary>The fewest draws of any sampler that the estimates rest on.</summary>
    public long? DrawsSeen { get; init; }

    /// <summary>Set where the promise to catch a bias rests on a start that is only declared stationary.</summary>
    public bool TrustsAStationaryStart { get; init; }

    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>With those that follow from how the run ended.</summary>
    public IEnumerable<Note> AllNotes =>
    [
        .. StoppedEarly ? [new StoppedEarly()] : (Note[])[],
        .. Notes,
        .. TrustsAStationaryStart && IsValidPass ? [new OnlyFalseFailuresProved()] : (Note[])[],
    ];

    /// <summary>The plain average of any channel of the last sampler, for those that carry no claim.</summary>
    public Func<int, double> AverageOf { get; init; } = _ => double.NaN;

    /// <summary>Whether each estimate is within its tolerance of the truth, at the claim's level.</summary>
    public bool IsPrecise => !StoppedEarly && Shortfall is null;

    public Outcome Outcome =>
        Means.Any(mean => mean.Outcome == Outcome.Failed) ? Outcome.Failed
        : Means.All(mean => mean.Outcome == Outcome.Passed) ? Outcome.Passed
        : Outcome.Inconclusive;

    public IReadOnlyList<MeasuredMean> Failed => [.. Means.Where(mean => mean.Outcome == Outcome.Failed)];

    private bool IsValidPass => Outcome == Outcome.Passed && VoidedBy is null;

    public Measured Noting(params IEnumerable<Note> notes) => this with { Notes = [.. Notes, .. notes] };

    /// <exception cref="UndecidableException">The draws contradict what the plan rests on.</exception>
    public void RequireValid()
    {
        if (VoidedBy is not null)
        {
            throw new UndecidableException(VoidedBy);
        }
    }
}
