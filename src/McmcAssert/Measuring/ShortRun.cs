namespace McmcAssert.Measuring;

/// <summary>Says what can be said when steps or time run out before a run decides. That is never a pass.</summary>
/// <param name="level">The chance with which each of its two looks may fail a correct sampler.</param>
internal sealed class ShortRun(
    RunContext context, IReadOnlyList<SamplerStudy> studies, RunPlanner planner, RunAudit audit, double level,
    Func<Replicate, BlockObserver>? observe)
{
    // The share of the time that a plan may be forecast to take, since a pace is not steady.
    private const double SafeShare = 0.6;

    // A quick look at this share of the apparent error proves it, even if that was overstated by half.
    private const double ShareOfTheError = 0.6;

    public Measured Conclude(PlannedRun planned, Plan plan, RunDraws draws)
    {
        var (cutoff, fits) = draws.Ending == Ending.OutOfSteps ? OutOfSteps(plan) : OutOfTime(planned, plan, draws);
        var advice = planner.Advise(planned.Claims, fits);
        var each = AlphaLedger.OfEach(level, planned.Claims.Count);
        var soFar = planned.Claims.Select(claim => RunEstimates.JudgeSoFar(claim, planned.Design, draws, each));
        var measured = Audited(planned, draws, new([.. soFar]));
        if (measured.Outcome != Outcome.Failed && cutoff.Limit == Limit.Time)
        {
            measured = QuickLook(planned, draws, measured) ?? measured;
        }

        measured = measured with { Shortfall = Shortfall(measured, cutoff, advice) };
        Note[] unconfirmed = plan.Assurance == Assurance.Estimated ? [new FailureUnconfirmed(cutoff.Limit)] : [];
        return measured.Outcome == Outcome.Failed
            ? measured.Noting([new PlanUnfinished(cutoff), .. unconfirmed])
            : measured;
    }

    private static double FurthestBias(MeasuredMean mean) => mean switch
    {
        { Interval: null } => double.PositiveInfinity,
        { Claim: { Anchor: { } anchor, Boundaries: [_, ..] boundaries }, Interval: var (lower, upper) } =>
            Math.Max(0, boundaries.Max(boundary => boundary.IsCeiling ? upper - anchor : anchor - lower)),
        _ => (mean.Interval.Value.Upper - mean.Interval.Value.Lower) / 2,
    };

    private (Cutoff, Func<RunDesign, bool> Fits) OutOfSteps(Plan plan) =>
        (new StepsRanOut(context.MaxSteps, plan.TotalSteps), run => run.Steps <= context.MaxSteps - plan.PilotSteps);

    private (Cutoff, Func<RunDesign, bool> Fits) OutOfTime(PlannedRun planned, Plan plan, RunDraws draws)
    {
        var (limit, perSecond) = (context.TimeLimit!.Value, draws.Pace.PerSecond);
        var pilotTime = draws.Ending == Ending.NotStarted ? context.Elapsed : draws.Pace.Start;
        var room = SafeShare * perSecond * (limit - pilotTime).TotalSeconds;
        Cutoff cutoff = context.TimeLeft > TimeSpan.Zero
            ? new TooSlowForTheLimit(pilotTime.TotalSeconds + planned.Design.LikelyWork / perSecond, limit)
            : new TimeRanOut(limit, context.Steps, plan.TotalSteps);
        return (cutoff, design => design.LikelyWork <= room);
    }

    private CutShort Shortfall(Measured measured, Cutoff cutoff, Advice? advice)
    {
        var worst = measured.Means.MaxBy(mean => FurthestBias(mean) / mean.Claim.Tolerance)!;
        var hasExpectedValue = worst.Claim.Anchor is not null;
        var precision = Math.Max(FurthestBias(worst), hasExpectedValue ? worst.Claim.Tolerance : 0)
            + worst.Claim.AnchorError;
        return new(cutoff, worst.Interval is null ? null : precision, advice)
        {
            Name = measured.Means.Count > 1 ? studies[0].Source.NameOf(worst.Claim.Channel) : null,
            HasExpectedValue = hasExpectedValue,
        };
    }

    private Measured Audited(PlannedRun planned, RunDraws draws, Measured measured)
    {
        if (draws.Chains == 0)
        {
            return measured;
        }

        if (audit.OfEstimates(planned, draws).OfType<Contradiction>().FirstOrDefault() is not { } contradiction)
        {
            return audit.OfDeclarations(planned, draws, measured, mayRunMore: false);
        }

        var undecided = measured.Means.Select(mean => mean with { Outcome = Outcome.Inconclusive, Interval = null });
        return new Measured([.. undecided]).Noting(new NoBoundApplies(contradiction));
    }

    /// <summary>
    /// Where the draws so far are far off, runs the short plan that is enough to prove it, if that fits the time. Its
    /// chains are fresh, so choosing the claim and the tolerance from earlier draws costs nothing.
    /// </summary>
    private Measured? QuickLook(PlannedRun planned, RunDraws draws, Measured soFar)
    {
        var (suspect, excess) = planned.Claims
            .Select(claim => (Claim: claim, Excess: RoughMean(claim, draws) is { } mean ? claim.Excess(mean) : 0))
            .MaxBy(one => one.Excess / one.Claim.Tolerance);
        if (excess <= suspect.Tolerance)
        {
            return null;
        }

        MeanClaim[] loose = [suspect.AsPrecision(null) with { Tolerance = ShareOfTheError * excess, Alpha = level }];
        var look = new PlannedRun("quick look", loose, planner.Fixed(loose));
        var fitsTheTime = look.Design.LikelyWork <= draws.Pace.PerSecond * context.TimeLeft!.Value.TotalSeconds;
        var fitsTheSteps = look.Design.Steps <= context.Remaining;
        var seen = fitsTheTime && fitsTheSteps ? new MainRun(context, studies, look, observe).Run() : null;
        if (seen is not { IsCutShort: false })
        {
            return null;
        }

        var found = RunEstimates.Judge(look, seen).Means[0];
        var mean = MeasuredMean.FromTooFew(suspect, found.Estimate, found.Interval) with { Draws = found.Draws };
        var judged = Audited(look, seen, new([mean]));
        return judged with
        {
            Means = [.. soFar.Means.Select(one => one.Claim.Channel == suspect.Channel ? judged.Means[0] : one)],
            Notes = [.. soFar.Notes, .. judged.Notes],
        };
    }

    private Moments? RoughMean(MeanClaim claim, RunDraws draws)
    {
        Moments[] means = [.. draws.Samplers.Zip(studies, (sampler, study) =>
            sampler.SoFar(claim.Channel) + (study.Round?.Channels[claim.Channel].Total ?? default))];
        return Array.TrueForAll(means, mean => mean.Count > 0) ? RobustEstimate.Contrast(means) : null;
    }
}
