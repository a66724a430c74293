using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>What the draws say of one claim. With two samplers, of the second's mean less the first's.</summary>
/// <param name="Estimate">Empty if there were no draws to estimate from.</param>
internal sealed record MeasuredMean(MeanClaim Claim, Moments Estimate, Outcome Outcome)
{
    /// <summary>Limits for the true value, where the run gives some.</summary>
    public (double Lower, double Upper)? Interval { get; init; }

    /// <summary>Each sampler's draws.</summary>
    public IReadOnlyList<Series> Draws { get; init; } = [];

    /// <summary>σ, the root of the asymptotic variance for each step; null if it was not asked for or cannot be measured.</summary>
    public BatchSpread? SpreadPerStep { get; init; }

    public double Value => Estimate.Count > 0 ? Estimate.Mean : double.NaN;

    /// <summary>The estimate less the claim's anchor.</summary>
    public double Error => Estimate.Count > 0 && Claim.Anchor is { } anchor ? Estimate.From(anchor) : double.NaN;

    /// <summary>Judges an estimate from a run of the planned length.</summary>
    public static MeasuredMean ByTheFixedRule(MeanClaim claim, Moments estimate) =>
        new(claim, estimate, claim.Accepts(estimate.From(claim.Anchor ?? 0)) ? Outcome.Passed : Outcome.Failed);

    /// <summary>Judges draws that are too few for the tolerance. They can refute a claim, but never pass it.</summary>
    public static MeasuredMean FromTooFew(MeanClaim claim, Moments estimate, (double Lower, double Upper)? interval) =>
        new(claim, estimate, interval is var (lower, upper) && claim.IsRefutedBy(lower, upper) ? Outcome.Failed : Outcome.Inconclusive)
        {
            Interval = interval,
        };

    public Finding Fill(Finding finding) => finding with { Outcome = Outcome, Estimate = Value, Lower = Interval?.Lower, Upper = Interval?.Upper };
}

/// <summary>The result of a measurement, with one mean for each claim, in order.</summary>
internal sealed record Measured(IReadOnlyList<MeasuredMean> Means)
{
    public bool StoppedEarly { get; init; }

    /// <summary>Set where the draws were too few for the tolerance: why, and what would help.</summary>
    public string? Shortfall { get; init; }

    /// <summary>Set where the draws contradict what the plan rests on, so that no verdict can stand.</summary>
    public string? Objection { get; init; }

    /// <summary>The plain average of any channel of the last sampler, for those that carry no claim.</summary>
    public Func<int, double> AverageOf { get; init; } = _ => double.NaN;

    /// <summary>Whether each estimate is within its tolerance of the truth, at the claim's level.</summary>
    public bool IsPrecise => !StoppedEarly && Shortfall is null;

    public Outcome Outcome =>
        Means.Any(mean => mean.Outcome == Outcome.Failed) ? Outcome.Failed
        : Means.All(mean => mean.Outcome == Outcome.Passed) ? Outcome.Passed
        : Outcome.Inconclusive;

    /// <summary>The check's result. Set the findings first, so that the verdict shows the estimates whatever happens here.</summary>
    /// <param name="reason">Words for a pass or a failure.</param>
    /// <exception cref="UndecidableException">There is an objection.</exception>
    public (Outcome Outcome, string Reason) Conclude(Func<string> reason)
    {
        RequireNoObjection();
        return (Outcome, Outcome == Outcome.Inconclusive ? Shortfall! : reason());
    }

    public void RequireNoObjection()
    {
        if (Objection is not null)
        {
            throw new UndecidableException(Objection);
        }
    }
}
