using System.Collections.Concurrent;
using McmcAssert.Estimators;
using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>The check on a quantile of a running chain.</summary>
internal static class QuantileCheck
{
    public static Verdict Judge(CheckRun run, DrawSource source, double expected, double q, double tol, double alpha, double? probabilityMargin)
    {
        var claim = new QuantileClaim(expected, q, tol, probabilityMargin);
        source = source with { Events = claim.Events };
        var matrix = source.Facts.Matrix;
        var request = new MeasurementRequest(QuantileClaim.Channels, Goals, tol) { Obstacle = probabilityMargin is null && matrix is null ? Obstacle : null };
        using var measurement = new Measurement(run, source, request);
        run.Findings = [claim.Finding(source.NameOf(0))];
        return run.Judge(() =>
        {
            var sketches = new ConcurrentDictionary<int, QuantileSketch>();
            measurement.PrepareAndRun(replicate =>
            {
                var sketch = sketches[replicate.Index] = new QuantileSketch(expected, tol);
                return (_, values) => sketch.Add(values);
            });

            var chains = Enumerable.Range(0, measurement.RunSchedule.Chains).Select(index => sketches[index]).ToList();
            var estimate = measurement.RunSchedule.UsesMedian
                ? chains.Select(chain => chain.Quantile(q)).Order().ElementAt(chains.Count / 2)
                : chains.Aggregate((all, chain) => all.Merge(chain)).Quantile(q);
            var (outcome, reason) = claim.Judge(channel => measurement.Mean(channel).Mean);
            run.Findings = [run.Findings[0] with { Outcome = outcome, Estimate = estimate }];
            measurement.Audit(outcome == Outcome.Passed);
            return (outcome, reason);
        });

        IReadOnlyList<MeanClaim> Goals(PilotRound? round) =>
            matrix is not null ? claim.Goals(
                claim.Margin(channel => (matrix.Mean(state => source.ValueAt(channel, state)), 0)), InputSource.Exact, alpha)
            : probabilityMargin is { } margin ? claim.Goals(margin, InputSource.Declared, alpha)
            : claim.Goals(Margin(round!, errors: 3), InputSource.Estimated, alpha);

        // A longer pilot is worth it until caution costs less than 30% of the margin.
        string? Obstacle(PilotRound round, bool lastChance) =>
            Margin(round, errors: 3) > (lastChance ? 0 : 0.7 * Margin(round, errors: 0)) ? null : claim.Unresolved;

        double Margin(PilotRound round, int errors) => claim.Margin(channel =>
        {
            // The second term is one unseen visit, so that an empty count still has an error.
            var (series, draws) = (round.Channels[channel], round.Channels[channel].Total.Count);
            var error = series.Spread(PilotRound.Batches).Deviation / Math.Sqrt(draws) + Math.Max(1, round.Time(0)) / draws;
            return (series.Total.Mean, errors * error);
        });
    }
}
