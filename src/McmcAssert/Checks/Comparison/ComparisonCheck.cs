namespace McmcAssert.Checks;

/// <summary>The check that two samplers have the same means: a claim that each difference is 0.</summary>
internal static class ComparisonCheck
{
    /// <param name="tolerances">One for each statistic.</param>
    public static Verdict Judge(
        CheckRun run, DrawSource before, DrawSource after, IReadOnlyList<double> tolerances, double alpha)
    {
        string[] names = [.. after.Statistics.Select(statistic => statistic.Name)];
        var stepsPerDraw = (before.Costs.StepsPerDraw, after.Costs.StepsPerDraw);
        return Judge(run, new LiveMeasurement(before, after), names, tolerances, alpha, stepsPerDraw);
    }

    /// <param name="stepsPerDraw">Null for recorded draws, whose steps are not known.</param>
    public static Verdict Judge(
        CheckRun run, IMeasurement measurement, IReadOnlyList<string> names, IReadOnlyList<double> tolerances,
        double alpha, (int Before, int After)? stepsPerDraw = null)
    {
        MeanClaim[] claims = [.. tolerances.Select(
            (tol, channel) => MeanClaim.Around(channel, 0, Require.Positive(tol)))];
        run.Findings = [.. claims.Select(Pending)];
        return run.Judge(() =>
        {
            var measured = run.Measure(measurement, MeasurementRequest.For(alpha, claims));
            var ranked = measured.WorstFirst();
            run.Findings = [.. ranked.Select(Find)];
            if (measured is { Outcome: Outcome.Passed, VoidedBy: null } && stepsPerDraw is not null)
            {
                run.Note(Describe(EfficiencyOf(ranked[0]), run.Findings[0].Name));
            }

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

        // Speed towards a mean says nothing where the two means differ.
        RelativeEfficiency? EfficiencyOf(MeasuredMean difference) =>
            difference.Outcome == Outcome.Passed && stepsPerDraw is { } steps
                ? RelativeEfficiency.Of(difference.Draws, steps)
                : null;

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
                RelativeEfficiency = EfficiencyOf(difference)?.Ratio,
            };
        }
    }

    private static string Describe(RelativeEfficiency? efficiency, string statistic)
    {
        if (efficiency is not var (ratio, logError))
        {
            return "These runs cannot show which sampler is more efficient. A smaller tol makes them longer.";
        }

        var factor = Math.Exp(2 * logError);
        return $"Relative efficiency for {statistic}: a step after the change is worth {Text.Number(ratio, 3)} steps "
            + $"before it ({Text.Number(ratio / factor, 3)} to {Text.Number(ratio * factor, 3)}, at two standard "
            + "errors). This is an estimate, which a faint slow component can mislead.";
    }
}
