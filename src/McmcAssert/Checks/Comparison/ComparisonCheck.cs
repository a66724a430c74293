namespace McmcAssert.Checks;

/// <summary>The check that two samplers have the same means: a claim that each difference is 0.</summary>
internal static class ComparisonCheck
{
    /// <param name="tolerances">One for each statistic.</param>
    public static Verdict Judge(
        CheckRun run, DrawSource before, DrawSource after, IReadOnlyList<double> tolerances, double alpha) =>
        Judge(run, new LiveMeasurement(before, after), [.. after.Statistics.Select(
            statistic => statistic.Name)], tolerances, alpha);

    public static Verdict Judge(
        CheckRun run, IMeasurement measurement, IReadOnlyList<string> names, IReadOnlyList<double> tolerances,
        double alpha)
    {
        MeanClaim[] claims = [.. tolerances.Select(
            (tol, channel) => MeanClaim.Around(channel, 0, Require.Positive(tol)))];
        run.Findings = [.. claims.Select(Pending)];
        return run.Judge(() =>
        {
            var measured = run.Measure(measurement, MeasurementRequest.For(alpha, claims));
            var ranked = measured.WorstFirst();
            run.Findings = [.. ranked.Select(Find)];
            var which = names.Count > 1 ? $"for {run.Findings[0].Name}, " : "";
            return measured.Conclude(() => which + MeanCheck.Describe(ranked[0], measured, "mean before "
                + "the change") + measured.OtherFailures("means"));
        });

        Finding Pending(MeanClaim claim) => new(names[claim.Channel], Outcome.Inconclusive, double.NaN)
        {
            Tolerance = claim.Tolerance,
            Channel = claim.Channel,
            Detail = "expected is the mean before, and estimate the mean after",
        };

        // What was measured is the difference. It is shown as added to the mean before, and so is its interval.
        Finding Find(MeasuredMean difference)
        {
            var finding = difference.Fill(Pending(difference.Claim));
            double? before = difference.Draws is [var draws, _] ? draws.Total.Mean : null;
            return finding with
            {
                Expected = before,
                Estimate = before + finding.Estimate ?? double.NaN,
                Lower = before + finding.Lower,
                Upper = before + finding.Upper,
            };
        }
    }
}
