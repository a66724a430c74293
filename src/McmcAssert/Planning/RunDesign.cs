namespace McmcAssert.Planning;

/// <summary>What the robust mean is told of each chain's average, in tolerances.</summary>
/// <param name="Variance">A bound on its variance.</param>
/// <param name="Bias">A bound on its bias, which only a start without burn-in has.</param>
internal sealed record RobustTuning(double Variance, double Bias)
{
    /// <summary>The part of the tolerance that is left for chance.</summary>
    public double Reach => 1 - Bias;

    public RobustMean For(double distance) => new(Variance / (distance * distance));
}

/// <summary>A main run, chosen before any of its draws: the bound, and the chains of each sampler.</summary>
/// <param name="Schedules">
/// One, or for a comparison that of the sampler before and that of the sampler after, with equally many chains.
/// </param>
internal sealed record RunDesign(string Bound, IReadOnlyList<RunSchedule> Schedules)
{
    /// <summary>Null where the estimate is the plain average of all draws.</summary>
    public RobustTuning? Robust { get; init; }

    /// <inheritdoc cref="MeanRoute.IsAnchored"/>
    public bool IsAnchored { get; init; }

    /// <summary>
    /// For a run that stops early, the share of its chains that a correct sampler is likely to need; otherwise null.
    /// </summary>
    public double? LikelyShare { get; init; }

    /// <summary>Set where the looks bet on the runs' averages, and so need nothing but their ranges.</summary>
    public bool BetsOnRanges { get; init; }

    public bool StopsEarly => LikelyShare is not null;

    public int Chains => Schedules[0].Chains;

    public double Steps => Schedules.Sum(schedule => schedule.Steps);

    public double LikelyWork => (LikelyShare ?? 1) * Schedules.Sum(schedule => schedule.Work);
}
