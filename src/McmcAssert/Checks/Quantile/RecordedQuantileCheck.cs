namespace McmcAssert.Checks;

/// <summary>The check on a quantile of recorded draws: they suffice if they resolve the probability margin.</summary>
internal sealed class RecordedQuantileCheck
{
    private readonly RecordedMeasurement measurement;
    private readonly RecordedInputs known;
    private readonly double[] sorted;

    private RecordedQuantileCheck(RecordedMeasurement measurement, RecordedDraws draws)
    {
        (this.measurement, known) = (measurement, measurement.Examine(draws));
        sorted = [.. draws.Values.SelectMany(chain => chain)];
        Array.Sort(sorted);
    }

    public static Verdict Judge(
        CheckRun run, RecordedMethod method, double expected, RecordedDraws draws, double q, double tol, double alpha,
        double? probabilityMargin)
    {
        var (measurement, claim) = (RecordedChecks.Prepare(run, method, [draws]), new QuantileClaim(
            expected, q, tol, probabilityMargin));
        run.Findings = [claim.Finding(draws.Name)];
        return run.Judge(() =>
        {
            var check = new RecordedQuantileCheck(measurement, draws);

            // Without a margin the draws cannot pass, but they can still fail.
            var margin = probabilityMargin ?? Math.Max(check.Margin(claim), 1.0 / draws.Count);
            var claims = claim.AsMeans(
                margin, probabilityMargin is null ? InputSource.Estimated : InputSource.Declared);
            var events = measurement.OfEvents(check.known, claim.Events.Take(claims.Length), SupportedTol);
            var measured = run.Measure(events, MeasurementRequest.For(alpha, claims));

            var estimate = check.sorted[(int)Math.Ceiling(q * draws.Count) - 1];
            var (lower, upper) = check.Interval(q, estimate, alpha);
            run.Findings = [run.Findings[0] with { Outcome = measured.Outcome, Estimate = estimate, Lower = lower, Upper = upper }];
            return measured.Conclude(() => claim.Describe(measured));

            // Past the edge of the draws the margin stops growing, so a search by halving would miss it.
            double SupportedTol(MeanClaim _, double resolution) =>
                Enumerable.Range(1, 400).Select(i => tol * Math.Pow(1.1, i)).Where(double.IsFinite)
                .FirstOrDefault(
                    wider => check.Margin(new(expected, q, wider, null)) >= 1.1 * resolution, double.PositiveInfinity);
        });
    }

    private double Margin(QuantileClaim claim) => claim.Margin(channel =>
    {
        var counted = claim.Events[channel - 1];
        var share = (double)(AtMost(counted.UpTo) - AtMost(counted.Above)) / sorted.Length;
        var effective = Math.Min(sorted.Length, known.EffectiveDraws);
        return (share, 3 * (Math.Sqrt(share * (1 - share) / effective) + 1 / effective));
    });

    /// <summary>
    /// Inverts the interval for the share of draws below the true quantile: the limits are the draws at which that
    /// estimator's share comes within its error of q.
    /// </summary>
    private (double? Lower, double? Upper) Interval(double q, double estimate, double alpha)
    {
        var support = measurement.SupportFor(
            known, Events.AtMost(0, estimate), MeanClaim.Precision(0, q) with { Alpha = alpha });
        return support.Route is { } route
            ? (FirstReaching(q - support.Supported), FirstReaching(q + support.Supported))
            : (null, null);

        double? FirstReaching(double share)
        {
            var index = ~Array.BinarySearch(
                sorted, 0, Comparer<double>.Create((draw, _) => ShareAtMost(draw) < share ? -1 : 1));
            return share > 0 && index < sorted.Length ? sorted[index] : null;
        }

        double ShareAtMost(double limit) =>
            route.Estimate([known.Draws.Select("share", draw => draw <= limit).IndependentChains()]).Mean;
    }

    private int AtMost(double value) =>
        ~Array.BinarySearch(sorted, value, Comparer<double>.Create((draw, limit) => draw <= limit ? -1 : 1));
}
