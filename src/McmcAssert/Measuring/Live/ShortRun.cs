using McmcAssert.Estimators;
using McmcAssert.Planning;

namespace McmcAssert.Measuring;

/// <summary>Says what can be said when steps or time run out before a run decides. That may be a failure, and is never a pass.</summary>
internal sealed class ShortRun(CheckRun run, Preparation preparation, LiveAudit audit, MeasurementRequest request)
{
    // The share of the time that a plan may be forecast to take, since a pace is not steady.
    private const double SafeShare = 0.6;

    // The draws so far and a quick look get half each.
    private double Level => preparation.Ledger.Safeguard / 2;

    public Measured Conclude(PlannedRun planned, RunDraws draws)
    {
        var (cause, remedy) = draws.Ending == Ending.OutOfSteps ? StepsRanOut(planned) : TimeRanOut(planned, draws);
        var measured = SoFar(planned, draws);
        if (measured.Outcome != Outcome.Failed && draws.Ending == Ending.OutOfTime)
        {
            measured = QuickLook(planned, draws, measured) ?? measured;
        }

        run.Note(measured.Outcome == Outcome.Failed ? $"The plan was not finished: {cause}." : null);
        return measured with { Shortfall = $"{cause}. {RuledOut(measured)} {remedy}" };
    }

    private static double FurthestBias(MeasuredMean mean) => mean switch
    {
        { Interval: null } => double.PositiveInfinity,
        { Claim: { Anchor: { } anchor, Boundaries: [_, ..] boundaries }, Interval: var (lower, upper) } =>
            Math.Max(0, boundaries.Max(boundary => boundary.IsCeiling ? upper - anchor : anchor - lower)),
        _ => (mean.Interval.Value.Upper - mean.Interval.Value.Lower) / 2,
    };

    /// <summary>How far a mean lies beyond the means that have to pass.</summary>
    private static double Excess(MeanClaim claim, Moments mean) => claim.Boundaries
        .Select(boundary => boundary.Outward * (mean.From(claim.Anchor!.Value) - boundary.Good * claim.Tolerance))
        .Append(0)
        .Max();

    private static string Remedy(string limit, string? advice) => $"Raise {limit}{(advice is null ? "" : $", or {advice}")}.";

    private (string Cause, string Remedy) StepsRanOut(PlannedRun planned)
    {
        var (limit, budget) = (Vocabulary.Current.MaxSteps, run.Context.MaxSteps);
        var room = budget - run.Plan!.PilotSteps;
        return (
            $"{limit} ({Text.Count(budget)}) ran out before the draws decided, which may take up to {Text.Count(run.Plan.TotalSteps)} steps",
            Remedy(limit, preparation.Advice(planned.Claims, design => design.Steps <= room)));
    }

    private (string Cause, string Remedy) TimeRanOut(PlannedRun planned, RunDraws draws)
    {
        var (name, context, perSecond) = (Vocabulary.Current.TimeLimit, run.Context, draws.Pace.PerSecond);
        var pilotTime = draws.Pace == preparation.PilotPace ? context.Elapsed : draws.Pace.Start;
        var room = SafeShare * perSecond * (context.TimeLimit!.Value - pilotTime).TotalSeconds;
        var needed = pilotTime.TotalSeconds + planned.Design.LikelyWork / perSecond;
        var limit = Text.Seconds(context.TimeLimit.Value.TotalSeconds);
        var cause = context.TimeLeft > TimeSpan.Zero
            ? $"at this sampler's pace the plan takes about {Text.Seconds(needed)}, and {name} is {limit}"
            : $"{name} ({limit}) ran out after {Text.Count(context.Steps)} of {Text.Count(run.Plan!.TotalSteps)} steps";
        return (cause, Remedy(name, preparation.Advice(planned.Claims, design => design.LikelyWork <= room)));
    }

    private string RuledOut(Measured measured)
    {
        var worst = measured.Means.MaxBy(mean => FurthestBias(mean) / mean.Claim.Tolerance)!;
        var which = measured.Means.Count > 1 ? $" in {preparation.Studies[0].Source.NameOf(worst.Claim.Channel)}" : "";
        return worst.Interval is null ? "The draws so far rule out no bias."
            : worst.Claim.Anchor is null ? $"The draws so far fix the mean{which} to within {Text.RoundedUp(FurthestBias(worst))}."
            : $"A bias of more than {Text.RoundedUp(Math.Max(FurthestBias(worst), worst.Claim.Tolerance))}{which} is ruled out.";
    }

    private Measured SoFar(PlannedRun planned, RunDraws draws)
    {
        var level = Level / planned.Claims.Count;
        return Audited(planned, draws, new([.. planned.Claims.Select(claim => RunEstimates.JudgeSoFar(claim, planned.Design, draws, level))]));
    }

    private Measured Audited(PlannedRun planned, RunDraws draws, Measured measured)
    {
        if (draws.Chains == 0)
        {
            return measured;
        }

        if (audit.Refutations(planned, draws).FirstOrDefault(refutation => refutation is not null) is not { } refuted)
        {
            return audit.Review(planned, draws, measured, mayRunMore: false);
        }

        run.Note($"The draws so far refuted the estimate {refuted.Words}, so no bound applies to them.");
        return new([.. measured.Means.Select(mean => mean with { Outcome = Outcome.Inconclusive, Interval = null })]);
    }

    /// <summary>
    /// Where the draws so far are far off, runs the short plan that is enough to prove it, if that fits the time. Its chains are
    /// fresh, so choosing the claim and the tolerance from earlier draws costs nothing.
    /// </summary>
    private Measured? QuickLook(PlannedRun planned, RunDraws draws, Measured soFar)
    {
        var (suspect, excess) = planned.Claims.Select(claim => (Claim: claim, Excess: RoughMean(claim, draws) is { } mean ? Excess(claim, mean) : 0))
            .MaxBy(one => one.Excess / one.Claim.Tolerance);
        if (excess <= suspect.Tolerance)
        {
            return null;
        }

        MeanClaim[] loose = [suspect.AsPrecision(null) with { Tolerance = 0.6 * excess, Alpha = Level }];
        var look = new PlannedRun("quick look", loose, preparation.Fixed(loose));
        var fits = look.Design.LikelyWork <= draws.Pace.PerSecond * run.Context.TimeLeft!.Value.TotalSeconds;
        if (!fits || look.Design.Steps > run.Context.Remaining)
        {
            return null;
        }

        var seen = new MainRun(run.Context, preparation.Studies, look, request.Observe).Run();
        if (seen.IsCutShort)
        {
            return null;
        }

        var found = RunEstimates.Judge(loose[0], look.Design, seen, early: null);
        var judged = Audited(look, seen, new([MeasuredMean.FromTooFew(suspect, found.Estimate, found.Interval) with { Draws = found.Draws }]));
        return judged with { Means = [.. soFar.Means.Select(mean => mean.Claim.Channel == suspect.Channel ? judged.Means[0] : mean)] };
    }

    private Moments? RoughMean(MeanClaim claim, RunDraws draws)
    {
        Moments[] means = [.. draws.Samplers.Select((sampler, i) =>
            sampler.SoFar(claim.Channel) + (preparation.Studies[i].Round?.Channels[claim.Channel].Total ?? default))];
        return Array.TrueForAll(means, mean => mean.Count > 0) ? RobustEstimate.Contrast(means) : null;
    }
}
