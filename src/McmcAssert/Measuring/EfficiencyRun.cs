using McmcAssert.Baselines;
using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>
/// Measures σ² on longer runs where the main run leaves it noisy, as a rare event or heavy tails do.
/// Only the main run gives the means, so choosing a length from its draws leaves their bounds as planned.
/// </summary>
internal static class EfficiencyRun
{
    // Two variances with this standard error differ by the default factor of 2 about once in a million times.
    private const double MaxRelativeError = 0.1;

    // Without a fourth moment the error may never fall.
    private const double MaxGrowth = 64;

    /// <summary>For each channel, the draws to measure its efficiency on.</summary>
    public static Series[] Refine(CheckRun run, DrawSource source, RunSchedule schedule, Series[] series)
    {
        var growth = 1.0;
        for (var round = 1; ; round++)
        {
            // The error falls as one over the root of the length. Twice that length allows for the noise in the error itself.
            var excess = series.Max(channel => channel.LongRunSpread() is { Deviation: > 0 } spread ? spread.RelativeError : 0) / MaxRelativeError;
            var affordable = run.Context.Remaining / (schedule.Cost * source.StepsPerDraw);
            var longer = Math.Floor(Math.Min(2 * excess * excess * growth, Math.Min(MaxGrowth, affordable)));
            if (excess <= 1 || longer < 2 * growth)
            {
                if (growth > 1)
                {
                    run.Notes.Add($"Efficiency was too noisy in the main run, and was measured on a run {Text.Number(growth)} times as long.");
                }

                return series;
            }

            growth = longer;
            var replicates = run.Context.Replicates($"efficiency run {round}", schedule.Chains);
            var tallies = Runner.Run(run.Context, source, replicates, schedule.BurnIn, schedule.Draws * (long)growth);
            series = [.. Enumerable.Range(0, series.Length).Select(tallies.Channel)];
        }
    }
}
