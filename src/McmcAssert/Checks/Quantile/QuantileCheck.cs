using System.Collections.Concurrent;

namespace McmcAssert.Checks;

/// <summary>The check on a quantile of a running chain.</summary>
/// <param name="source">Has the claim's statistic. It need have the claim's events only if it has a matrix.</param>
internal sealed class QuantileCheck(DrawSource source, QuantileClaim claim, double? probabilityMargin) : IClaimGroup
{
    // A longer pilot is worth it until caution leaves this share of the margin.
    private const double ShareOfTheMarginToKeep = 0.7;

    private readonly ConcurrentDictionary<string, QuantileSketch> sketches = new();
    private QuantileSketch? latest;

    public IReadOnlyList<Finding> Pending => [claim.Finding(source.NameOf(claim.Statistic))];

    public static Verdict Judge(
        CheckRun run, DrawSource source, double expected, double q, double tol, double alpha, double? probabilityMargin)
    {
        var claim = new QuantileClaim(expected, q, tol, probabilityMargin);
        source = source with { Events = claim.Events };
        return ClaimGroups.Judge(run, source, new QuantileCheck(source, claim, probabilityMargin), alpha);
    }

    public MeasurementRequest Request(double alpha)
    {
        var needsPilot = probabilityMargin is null && source.Facts.Matrix is null;
        return new(new(claim.Channels) { Requirement = needsPilot ? Unresolved : null }, Claims, alpha)
        {
            InPlaceOfPilot = needsPilot ? Undeclared.ProbabilityMargin : null,
            Observe = Observe,
        };
    }

    public IReadOnlyList<Finding> Findings(Measured measured)
    {
        var estimate = measured.Means.Any(mean => mean.Estimate.Count > 0) ? latest?.Quantile(claim.Q) : null;
        return [Pending[0] with { Outcome = measured.Outcome, Estimate = estimate ?? double.NaN }];
    }

    public string Describe(Measured measured) => claim.Describe(measured);

    private MeanClaim[] Claims(PilotRound? round) =>
        source.Facts.Matrix is { } matrix ? claim.AsMeans(ExactMargin(matrix), InputSource.Exact)
        : probabilityMargin is { } margin ? claim.AsMeans(margin, InputSource.Declared)
        : claim.AsMeans(PilotMargin(round!, errors: 3), InputSource.Estimated);

    private Stated? Unresolved(PilotRound round, bool lastChance)
    {
        var wanted = lastChance ? 0 : ShareOfTheMarginToKeep * PilotMargin(round, errors: 0);
        return PilotMargin(round, errors: 3) > wanted ? null : new Stated(claim.Unresolved);
    }

    // One sketch serves all chains of a run. Its counts do not depend on their order.
    private BlockObserver Observe(Replicate replicate)
    {
        var sketch = sketches.GetOrAdd(replicate.Phase, _ => claim.NewSketch());
        return (statistic, values) =>
        {
            if (statistic != claim.Statistic)
            {
                return;
            }

            lock (sketch)
            {
                sketch.Add(values);
                latest = sketch;
            }
        };
    }

    private double ExactMargin(FiniteChain matrix)
    {
        double[][] values = [.. Enumerable.Range(0, matrix.StateCount).Select(source.ValuesAt)];
        return claim.Margin(channel => (matrix.Mean(state => values[state][channel]), 0));
    }

    private double PilotMargin(PilotRound round, int errors) => claim.Margin(channel =>
    {
        var total = round.Channels[channel].Total;
        var oneUnseenVisit = Math.Max(1, round.Time(claim.Statistic)) / total.Count;

        // The unseen visit gives an error even to an empty count.
        return (total.Mean, errors * (round.Spread(channel).Deviation / Math.Sqrt(total.Count) + oneUnseenVisit));
    });
}
