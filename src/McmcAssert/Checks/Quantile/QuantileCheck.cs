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
        var needsPilot = probabilityMargin is null && source.Facts.Matrix is null;
        var sketches = new ConcurrentDictionary<string, QuantileSketch>();
        QuantileSketch? latest = null;
        var request = new MeasurementRequest(QuantileClaim.Channels, Claims, alpha)
        {
            Obstacle = needsPilot ? Obstacle : null,
            InPlaceOfPilot = needsPilot ? "the probability margin" : null,
            Observe = Observe,
        };
        run.Findings = [claim.Finding(source.NameOf(0))];
        return run.Judge(() =>
        {
            var measured = new LiveMeasurement(source).Measure(run, request);
            var estimate = measured.Means.Any(mean => mean.Estimate.Count > 0) ? latest?.Quantile(q) : null;
            run.Findings = [run.Findings[0] with { Outcome = measured.Outcome, Estimate = estimate ?? double.NaN }];
            return measured.Conclude(() => claim.Describe(measured));
        });

        IReadOnlyList<MeanClaim> Claims(PilotRound? round) =>
            source.Facts.Matrix is { } matrix ? claim.AsMeans(ExactMargin(claim, source, matrix), InputSource.Exact)
            : probabilityMargin is { } margin ? claim.AsMeans(margin, InputSource.Declared)
            : claim.AsMeans(PilotMargin(claim, round!, errors: 3), InputSource.Estimated);

        // A longer pilot is worth it until caution costs less than 30% of the margin.
        string? Obstacle(PilotRound round, bool lastChance) =>
            PilotMargin(claim, round, errors: 3) > (lastChance ? 0 : 0.7 * PilotMargin(claim, round, errors: 0)) ? null : claim.Unresolved;

        // One sketch serves all chains of a run. Its counts do not depend on their order.
        BlockObserver Observe(Replicate replicate)
        {
            var sketch = sketches.GetOrAdd(replicate.Phase, _ => new(expected, tol));
            return (_, values) =>
            {
                lock (sketch)
                {
                    sketch.Add(values);
                    latest = sketch;
                }
            };
        }
    }

    private static double ExactMargin(QuantileClaim claim, DrawSource source, Bounds.FiniteChain matrix)
    {
        double[][] values = [.. Enumerable.Range(0, matrix.StateCount).Select(source.ValuesAt)];
        return claim.Margin(channel => (matrix.Mean(state => values[state][channel]), 0));
    }

    private static double PilotMargin(QuantileClaim claim, PilotRound round, int errors) => claim.Margin(channel =>
    {
        // The second term is one unseen visit, so that an empty count still has an error.
        var total = round.Channels[channel].Total;
        var error = round.Spread(channel).Deviation / Math.Sqrt(total.Count) + Math.Max(1, round.Time(0)) / total.Count;
        return (total.Mean, errors * error);
    });
}
