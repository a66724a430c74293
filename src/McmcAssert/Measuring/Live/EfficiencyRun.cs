using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>
/// Measures σ² on longer chains where the main run is too short or too noisy for it, as with a loose tolerance, a rare event or heavy tails.
/// Only the main run gives the means, so choosing a length from its draws leaves their bounds as planned.
/// </summary>
internal static class EfficiencyRun
{
    // Two variances with this standard error differ by the default factor of 2 about once in a million times.
    private const double MaxRelativeError = 0.1;

    private const int Chains = 16;

    // A run of this many shortest chains has several hundred long batches.
    private const int UsualLength = 256;

    // Without a fourth moment the error may never fall.
    private const double MaxGrowth = 64;

    public static Measured AddTo(Measured measured, CheckRun run, DrawSource source, RunSchedule schedule, string? stage)
    {
        Series[] series = [.. measured.Means.Select(mean => mean.Draws[0])];
        var mainDraws = (double)series[0].Total.Count;
        var usual = Math.Max(mainDraws, (double)UsualLength * schedule.Known.ShortestChain(usesGap: false));
        for (var round = 1; series.Max(one => Growth(one, usual)) is var growth and > 1; round++)
        {
            var draws = series[0].Total.Count;
            var affordable = ((double)run.Context.Remaining / Chains - source.StepsFor(schedule.BurnIn)) / source.StepsPerDraw;
            var wanted = Math.Min(Math.Max(growth * draws, usual), MaxGrowth * usual) / Chains;
            var length = (long)Math.Min(wanted, Math.Min(affordable, schedule.Known.Costs.LongestChain));
            if (length * Chains < 2 * draws)
            {
                break;
            }

            var replicates = run.Context.Replicates($"{stage}{(stage is null ? "" : ": ")}efficiency run {round}", Chains);
            var tallies = Runner.Run(run.Context, source, replicates, schedule.BurnIn, length);
            series = [.. measured.Means.Select(mean => tallies.Channel(mean.Claim.Channel))];
        }

        var times = series[0].Total.Count / mainDraws;
        run.Note(times > 1 ? $"Efficiency was too noisy in the main run, and was measured on a run {Text.Number(times, 3)} times as long." : null);
        return measured with { Means = [.. measured.Means.Select((mean, i) => mean with { SpreadPerStep = PerStep(series[i], source.StepsPerDraw) })] };
    }

    public static BatchSpread? PerStep(Series series, int stepsPerDraw) =>
        series.LongRunSpread() is { Deviation: > 0 } spread ? spread with { Deviation = spread.Deviation * Math.Sqrt(stepsPerDraw) } : null;

    // The error falls as one over the root of the length. Twice that length allows for the noise in the error itself.
    private static double Growth(Series series, double usual) => series.LongRunSpread() switch
    {
        null => 4,
        { Deviation: 0 } when series.Total.Count < usual - Chains => 4,
        { Deviation: > 0, RelativeError: > MaxRelativeError and var error } => 2 * Math.Pow(error / MaxRelativeError, 2),
        _ => 1,
    };
}
