using McmcAssert.Estimators;
using McmcAssert.Planning;

namespace McmcAssert.Measuring;

/// <summary>The estimate and the interval that a run's design calls for.</summary>
internal static class RunEstimates
{
    // An interval at a time that the clock chose is a union over this many tunings, or over as many checkpoints.
    private const int Choices = 64;

    /// <param name="early">The claim's outcome, if the run stopped early.</param>
    public static MeasuredMean Judge(MeanClaim claim, RunDesign design, RunDraws draws, Outcome? early)
    {
        var estimate = design.Robust is { } tuning ? Robust(claim, tuning, tuning.Reach, draws) : draws.Samplers[0].SoFar(claim.Channel);
        var known = design.Schedules[0].Known;
        var exact = design.Schedules.Count == 1 ? known.Channels[claim.Channel].ExactMean : null;
        if (early is { } outcome)
        {
            return new(claim, estimate, outcome) { Draws = draws.Of(claim.Channel) };
        }

        var judged = claim.Anchor is null && exact is { } mean ? MeanClaim.Around(claim.Channel, mean, claim.Tolerance) with { Alpha = claim.Alpha } : claim;
        var isOnlyAnchored = design.IsAnchored && (exact is null || design.StopsEarly);
        return MeasuredMean.ByTheFixedRule(judged, estimate) with
        {
            Draws = draws.Of(claim.Channel),
            Interval = isOnlyAnchored
                ? known.MeanLimits(claim.Channel, estimate, AlphaLedger.OfEachShownEnd(claim))
                : (estimate.Mean - claim.Tolerance, estimate.Mean + claim.Tolerance),
        };
    }

    /// <summary>Judges a run that was cut short, by an interval that holds whenever that happened, except with probability <paramref name="level"/>.</summary>
    public static MeasuredMean JudgeSoFar(MeanClaim claim, RunDesign design, RunDraws draws, double level)
    {
        var (schedule, soFar) = (design.Schedules[0], draws.Samplers.Select(sampler => sampler.SoFar(claim.Channel)).ToList());
        var average = soFar.TrueForAll(sampler => sampler.Count > 0) ? RobustEstimate.Contrast(soFar) : default;
        var known = schedule.Known;
        var isBounded = design.Robust is null && known.Dependence is not null && known.Channels[claim.Channel].Range is not null;
        if (isBounded && average.Count >= known.ShortestChain(usesGap: true))
        {
            var limits = known.MeanLimits(claim.Channel, average, AlphaLedger.OfEachEnd(level) / (design.Chains + Choices));
            return MeasuredMean.FromTooFew(claim, average, limits) with { Draws = draws.Of(claim.Channel) };
        }

        // By Ville's inequality, the robust mean's bound holds at once for every count of chains from the one that it asks for.
        var tuning = design.Robust ?? new(Math.Pow(claim.Units(known.RunSpreadOf(claim.Channel)!.Deviation), 2) / schedule.Draws, Bias: 0);
        var distance = Enumerable.Range(0, Choices).Select(i => Math.Pow(2, i / 3.0))
            .FirstOrDefault(tried => tuning.For(tried).CountFor(level / Choices) <= draws.Chains, double.NaN);
        if (double.IsNaN(distance))
        {
            return MeasuredMean.FromTooFew(claim, average, null) with { Draws = draws.Of(claim.Channel) };
        }

        var (estimate, error) = (Robust(claim, tuning, distance, draws), (distance + tuning.Bias) * claim.Tolerance);
        return MeasuredMean.FromTooFew(claim, estimate, (estimate.Mean - error, estimate.Mean + error)) with { Draws = draws.Of(claim.Channel) };
    }

    /// <param name="distance">In tolerances.</param>
    private static Moments Robust(MeanClaim claim, RobustTuning tuning, double distance, RunDraws draws) =>
        RobustEstimate.Of(tuning.For(distance), distance * claim.Tolerance, draws.ChainAverages(claim.Channel));
}
