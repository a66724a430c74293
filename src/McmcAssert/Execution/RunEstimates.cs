namespace McmcAssert.Execution;

/// <summary>The estimates and the intervals that a run's design calls for.</summary>
internal static class RunEstimates
{
    // An interval at a time that the clock chose is a union over this many tunings, or over as many checkpoints.
    private const int Choices = 64;

    // Tunings this close lose little, and that many of them still reach a million tolerances.
    private const double TuningsPerDoubling = 3;

    /// <summary>Judges a run that ended as planned, or stopped early.</summary>
    public static Measured Judge(PlannedRun planned, RunDraws draws) =>
        new([.. planned.Claims.Select((claim, i) => Judge(claim, planned.Design, draws, draws.Decision?[i]))])
        {
            StoppedEarly = draws.Ending == Ending.StoppedEarly,
            AverageOf = channel => draws.Samplers[^1].Tallies.Channel(channel).Total.Mean,
            DrawsSeen = draws.Of(planned.Claims[0].Channel).Min(series => series.Total.Count),
            TrustsAStationaryStart = planned.Claims.Any(claim => claim.Boundaries.Count > 0)
                && planned.Design.Schedules.Any(schedule => schedule.Known.Start!.IsDeclaredStationary),
        };

    /// <summary>Judges a run that was cut short, by an interval that holds whenever that happened.</summary>
    /// <param name="level">The chance that the interval is wrong.</param>
    public static MeasuredMean JudgeSoFar(MeanClaim claim, RunDesign design, RunDraws draws, double level)
    {
        var (estimate, interval) = IntervalSoFar(claim, design, draws, level);
        return MeasuredMean.FromTooFew(claim, estimate, interval) with { Draws = draws.Of(claim.Channel) };
    }

    /// <param name="early">The claim's outcome, if the run stopped early.</param>
    private static MeasuredMean Judge(MeanClaim claim, RunDesign design, RunDraws draws, Outcome? early)
    {
        var estimate = design.Robust is { } tuning
            ? Robust(claim, tuning, tuning.Reach, draws)
            : draws.Samplers[0].SoFar(claim.Channel);
        if (early is { } outcome)
        {
            return new(claim, estimate, outcome) { Draws = draws.Of(claim.Channel) };
        }

        var known = design.Schedules[0].Known;
        var exact = design.Schedules.Count == 1 ? known.Channels[claim.Channel].ExactMean : null;
        var judged = claim.Anchor is null && exact is { } mean
            ? MeanClaim.Around(claim.Channel, mean, claim.Tolerance) with { Alpha = claim.Alpha }
            : claim;
        var isOnlyAnchored = design.IsAnchored && (exact is null || design.StopsEarly);
        return MeasuredMean.ByTheFixedRule(judged, estimate) with
        {
            Draws = draws.Of(claim.Channel),
            Interval = isOnlyAnchored
                ? known.MeanLimits(claim.Channel, estimate, AlphaLedger.OfEachShownEnd(claim))
                : (estimate.Mean - claim.Tolerance, estimate.Mean + claim.Tolerance),
        };
    }

    private static (Moments Estimate, (double, double)? Interval) IntervalSoFar(
        MeanClaim claim, RunDesign design, RunDraws draws, double level)
    {
        var (known, length) = (design.Schedules[0].Known, design.Schedules[0].Draws);
        var soFar = draws.Samplers.Select(sampler => sampler.SoFar(claim.Channel)).ToList();
        var average = soFar.TrueForAll(sampler => sampler.Count > 0) ? RobustEstimate.Contrast(soFar) : default;
        var hasGapAndRange = known.Dependence is not null && known.Channels[claim.Channel].Range is not null;
        if (design.Robust is null && hasGapAndRange && average.Count >= known.ShortestChain(usesGap: true))
        {
            var eachEnd = AlphaLedger.OfEachEnd(level) / (design.Chains + Choices);
            return (average, known.MeanLimits(claim.Channel, average, eachEnd));
        }

        // By Ville's inequality, the robust mean's bound holds at once for every count of chains that is enough for it.
        var tuning = design.Robust
            ?? new(claim.SquaredUnits(known.RunSpreadOf(claim.Channel)!.Deviation) / length, Bias: 0);
        var distance = Enumerable.Range(0, Choices).Select(i => Math.Pow(2, i / TuningsPerDoubling))
            .FirstOrDefault(tried => tuning.For(tried).CountFor(level / Choices) <= draws.Chains, double.NaN);
        if (double.IsNaN(distance))
        {
            return (average, null);
        }

        var (estimate, error) = (Robust(claim, tuning, distance, draws), (distance + tuning.Bias) * claim.Tolerance);
        return (estimate, (estimate.Mean - error, estimate.Mean + error));
    }

    /// <param name="distance">In tolerances.</param>
    private static Moments Robust(MeanClaim claim, RobustTuning tuning, double distance, RunDraws draws) =>
        RobustEstimate.Of(tuning.For(distance), distance * claim.Tolerance, draws.ChainAverages(claim.Channel));
}
