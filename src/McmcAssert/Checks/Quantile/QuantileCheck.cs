using System.Collections.Concurrent;

namespace McmcAssert.Checks;

/// <summary>The check on a quantile of a running chain.</summary>
internal static class QuantileCheck
{
    // A longer pilot is worth it until caution leaves this share of the margin.
    private const double ShareOfTheMarginToKeep = 0.7;

    public static Verdict Judge(
        CheckRun run, DrawSource source, double expected, double q, double tol, double alpha, double? probabilityMargin)
    {
        var claim = new QuantileClaim(expected, q, tol, probabilityMargin);
        source = source with { Events = claim.Events };
        var needsPilot = probabilityMargin is null && source.Facts.Matrix is null;
        var sketches = new ConcurrentDictionary<string, QuantileSketch>();
        QuantileSketch? latest = null;
        var goal = new PilotGoal(QuantileClaim.Channels) { Requirement = needsPilot ? Unresolved : null };
        var request = new MeasurementRequest(goal, Claims, alpha)
        {
            InPlaceOfPilot = needsPilot ? Undeclared.ProbabilityMargin : null,
            Observe = Observe,
        };
        run.Findings = [claim.Finding(source.NameOf(0))];
        return run.Judge(() =>
        {
            var measured = run.Measure(new LiveMeasurement(source), request);
            var estimate = measured.Means.Any(mean => mean.Estimate.Count > 0) ? latest?.Quantile(q) : null;
            run.Findings = [run.Findings[0] with { Outcome = measured.Outcome, Estimate = estimate ?? double.NaN }];
            return measured.Conclude(() => claim.Describe(measured));
        });

        IReadOnlyList<MeanClaim> Claims(PilotRound? round) =>
            source.Facts.Matrix is { } matrix ? claim.AsMeans(ExactMargin(claim, source, matrix), InputSource.Exact)
            : probabilityMargin is { } margin ? claim.AsMeans(margin, InputSource.Declared)
            : claim.AsMeans(PilotMargin(claim, round!, errors: 3), InputSource.Estimated);

        Reason? Unresolved(PilotRound round, bool lastChance)
        {
            var wanted = lastChance ? 0 : ShareOfTheMarginToKeep * PilotMargin(claim, round, errors: 0);
            return PilotMargin(claim, round, errors: 3) > wanted ? null : new Stated(claim.Unresolved);
        }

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
