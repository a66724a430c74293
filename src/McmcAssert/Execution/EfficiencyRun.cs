namespace McmcAssert.Execution;

/// <summary>
/// Measures σ² on longer chains where the main run is too short or too noisy for it, as with a loose tolerance, a rare
/// event or heavy tails. Only the main run gives the means, so a length chosen from its draws leaves their bounds
/// alone.
/// </summary>
internal static class EfficiencyRun
{
    // Two variances with this standard error differ by the default factor of 2 about once in a million times.
    private const double MaxRelativeError = 0.1;

    // As many as a pilot has, so that they show the same modes.
    private const int Chains = 16;

    // A run of this many shortest chains has several hundred long batches.
    private const int UsualLength = 256;

    // Without a fourth moment the error may never fall.
    private const double MaxGrowth = 64;

    // How much longer to run where the draws so far do not say.
    private const double BlindGrowth = 4;

    public static Measured AddTo(Measured measured, RunContext context, SamplerStudy study, RunSchedule schedule)
    {
        // Of runs with a fixed length, only whole ones say how precise the run is.
        var isFixed = schedule.Known.RunLength is not null;
        Func<Series, BatchSpread?> spreadOf = isFixed ? one => one.Spread(1) : one => one.LongRunSpread();
        Series[] series = [.. measured.Means.Select(mean => mean.Draws[0])];
        var (costs, mainDraws) = (schedule.Known.Costs, (double)series[0].Total.Count);
        var usual = Math.Max(mainDraws, (double)UsualLength * schedule.Known.ShortestChain(usesGap: false));
        for (var round = 1; series.Max(one => Growth(one, spreadOf(one), usual)) is var growth and > 1; round++)
        {
            var draws = series[0].Total.Count;
            var wanted = Math.Min(Math.Max(growth * draws, usual), MaxGrowth * usual);
            var longer = isFixed ? MoreRuns(schedule, wanted, context) : LongerChains(schedule, wanted, context);
            if ((double)longer.Draws * longer.Chains < 2 * draws)
            {
                break;
            }

            var replicates = context.Replicates(study.Phase($"efficiency run {round}"), longer.Chains);
            var channel = Runner.Run(
                study.Source, replicates, longer.BurnIn, longer.Draws, isFixed ? 1 : null).Channels();
            series = [.. measured.Means.Select(mean => channel(mean.Claim.Channel))];
        }

        var means = measured.Means.Zip(
            series, (mean, own) => mean with { SpreadPerStep = PerStep(spreadOf(own), costs) });
        var times = series[0].Total.Count / mainDraws;
        return (measured with { Means = [.. means] }).Noting(times > 1 ? [new EfficiencyRemeasured(times)] : []);
    }

    public static BatchSpread? PerStep(BatchSpread? perDraw, RunCosts costs) =>
        perDraw is { Deviation: > 0 } spread
            ? spread with { Deviation = spread.Deviation * Math.Sqrt(costs.StepsPerDraw) }
            : null;

    private static RunSchedule MoreRuns(RunSchedule main, double draws, RunContext context) =>
        main with { Chains = (int)Math.Min(draws / main.Draws, context.Remaining / (main.Steps / main.Chains)) };

    private static RunSchedule LongerChains(RunSchedule main, double draws, RunContext context)
    {
        var length = (long)Math.Min(draws / Chains, main.Known.Costs.LongestChain);
        return (main with { Chains = Chains, Draws = length }).Within(context.Remaining);
    }

    // The error falls as one over the root of the length. Twice that length allows for the noise in the error itself.
    private static double Growth(Series series, BatchSpread? spread, double usual) => spread switch
    {
        null => BlindGrowth,
        { Deviation: 0 } when series.Total.Count < usual - Chains => BlindGrowth,
        { Deviation: > 0, RelativeError: > MaxRelativeError and var error } =>
            2 * Math.Pow(error / MaxRelativeError, 2),
        _ => 1,
    };
}
