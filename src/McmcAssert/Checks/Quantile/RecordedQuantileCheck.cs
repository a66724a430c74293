using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>The check on a quantile of recorded draws: they suffice if they resolve the probability margin.</summary>
internal static class RecordedQuantileCheck
{
    // The margin's two ends must not cross q, and a share that is exactly q must not stray by a margin.
    private static readonly Tail[][] Risks = [[new(-1, true)], [new(1, false)], [new(0, true)], [new(0, false)]];

    public static Verdict Judge(
        CheckRun run, RecordedMethod method, double expected, RecordedDraws draws, double q, double tol, double alpha, double? probabilityMargin)
    {
        var (check, claim) = (new RecordedCheck(run, method, draws), new QuantileClaim(expected, q, tol, probabilityMargin));
        run.Findings = [claim.Finding(draws.Name)];
        return run.Judge(() =>
        {
            var known = check.Examine(draws);
            double[] sorted = [.. draws.Values.SelectMany(chain => chain)];
            Array.Sort(sorted);
            var estimate = Quantile(sorted, q)!.Value;
            var margin = probabilityMargin ?? Margin(claim);
            var goal = new MeanClaim(0, q, Math.Max(margin, 1.0 / sorted.Length), alpha / 2, Risks)
            {
                Input = QuantileClaim.MarginInput(Math.Max(0, margin), probabilityMargin is null ? InputSource.Estimated : InputSource.Declared),
            };
            Support[] ends = [.. claim.Events.Take(2).Select(Assess)];
            var resolution = ends.Max(end => end.Supported);
            var (outcome, reason) = claim.Judge(channel => ends[channel - 1].Mean.Mean);
            if (resolution > margin && Math.Max(ends[0].Mean.Mean - q, q - ends[1].Mean.Mean) < resolution)
            {
                var supported = Enumerable.Range(1, 400).Select(i => tol * Math.Pow(1.1, i)).Where(double.IsFinite)
                    .FirstOrDefault(wider => Margin(new(expected, q, wider, null)) >= 1.1 * resolution, double.PositiveInfinity);
                (outcome, reason) = (Outcome.Inconclusive, check.TooFew("", draws.Count, ends.Max(end => end.Plan.TotalSteps), supported));
            }

            run.Plan = ends.MaxBy(end => end.Plan.TotalSteps)!.Plan;
            var (lower, upper) = Interval(draws, sorted, q, Assess(Event.AtMost(0, estimate)));
            run.Findings = [run.Findings[0] with { Outcome = outcome, Estimate = estimate, Lower = lower, Upper = upper }];
            return (outcome, reason);

            Support Assess(Event counted) => check.Assess(check.Examine(draws.Select(counted.Name, counted.Holds), known), goal);

            double Margin(QuantileClaim of) => of.Margin(channel =>
            {
                var share = Share(sorted, of.Events[channel - 1]);
                var effective = Math.Min(sorted.Length, known.EffectiveDraws);
                return (share, 3 * (Math.Sqrt(share * (1 - share) / effective) + 1 / effective));
            });
        });
    }

    /// <summary>Inverts the interval for the share of draws below the quantile, with the estimator that it was planned for.</summary>
    private static (double? Lower, double? Upper) Interval(RecordedDraws draws, double[] sorted, double q, Support share)
    {
        double[][] parts = share.Mean.Count == sorted.Length
            ? [sorted]
            : [.. draws.Values.Take(RecordedPlanner.MedianChains(draws.Values.Count)).Select(chain => chain.Order().ToArray())];
        return (Median(q - share.Supported), Median(q + share.Supported));

        double? Median(double p) => parts.Select(part => Quantile(part, p)).Order().ElementAt(parts.Length / 2);
    }

    private static double? Quantile(double[] sorted, double p) => p is > 0 and <= 1 ? sorted[(int)Math.Ceiling(p * sorted.Length) - 1] : null;

    private static double Share(double[] sorted, Event counted) =>
        (double)(AtMost(sorted, counted.UpTo) - AtMost(sorted, counted.Above)) / sorted.Length;

    private static int AtMost(double[] sorted, double value) =>
        ~Array.BinarySearch(sorted, value, Comparer<double>.Create((draw, limit) => draw <= limit ? -1 : 1));
}
