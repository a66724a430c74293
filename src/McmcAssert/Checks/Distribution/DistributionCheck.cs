namespace McmcAssert.Checks;

/// <summary>
/// The check on a distribution function: one mean of an indicator for each point of a grid, all from one run.
/// </summary>
internal static class DistributionCheck
{
    public static Verdict Judge(
        CheckRun run, DrawSource source, Func<double, double> cdf, double tol, double alpha, int gridPoints)
    {
        Require.Probability(tol);
        Require.That(gridPoints is >= 1 and <= 1000, gridPoints, "from 1 to 1000");
        ArgumentNullException.ThrowIfNull(cdf);
        return run.Judge(() =>
        {
            var grid = run.Context.Watch("search for the grid", () => DistributionGrid.Of(cdf, gridPoints));
            var resolution = (grid[^1].Point - grid[0].Point) / gridPoints;
            var events = grid.Select(node =>
                node.IsLeftLimit ? Events.Below(0, node.Point, resolution) : Events.AtMost(0, node.Point, resolution));
            source = source with { Events = [.. events] };
            MeanClaim[] claims = [.. grid.Select((node, i) => MeanClaim.Around(i + 1, node.Probability, tol))];
            var measured = run.Measure(new LiveMeasurement(source), MeasurementRequest.For(alpha, claims));
            var ranked = measured.WorstFirst();
            run.Findings = [.. ranked.Select(Find)];
            return measured.Conclude(() => $"over {grid.Count} grid points, the distribution function is "
                + $"at most {Text.Number(Math.Abs(ranked[0].Error), 3)} off, at {run.Findings[0].Name}, "
                + $"{Weigh(measured, tol)}.");
        });

        Finding Find(MeasuredMean mean)
        {
            var name = source.NameOf(mean.Claim.Channel);
            var open = new Finding(name, Outcome.Inconclusive, double.NaN);
            return mean.Fill(open with { Expected = mean.Claim.Anchor, Tolerance = tol });
        }
    }

    private static string Weigh(Measured measured, double tol) =>
        (measured.Outcome == Outcome.Passed, measured.IsPrecise) switch
        {
            (var passed, true) => $"which is {(passed ? "within" : "beyond")} the tolerance of {Text.Number(tol)}",
            (true, false) => $"and an error of {Text.Number(2 * tol)} or more at any of them is ruled out",
            (false, false) => "which chance cannot explain",
        };
}
