using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>The check on a distribution function: one mean of an indicator for each point of a grid, all from one run.</summary>
internal static class DistributionCheck
{
    public static Verdict Judge(CheckRun run, DrawSource source, Func<double, double> cdf, double tol, double alpha, int gridPoints)
    {
        Require.Probability(tol);
        Require.That(gridPoints is >= 1 and <= 1000, gridPoints, "from 1 to 1000");
        var grid = DistributionGrid.Of(cdf, gridPoints);
        var resolution = (grid[^1].Point - grid[0].Point) / gridPoints;
        source = source with { Events = [.. grid.Select(node => Event.AtMost(0, node.Point, resolution))] };
        MeanClaim[] claims = [.. grid.Select((node, i) => MeanClaim.Around(i + 1, node.Probability, tol, alpha / grid.Count))];
        using var measurement = new Measurement(run, source, MeasurementRequest.For(tol, claims));
        return run.Judge(() =>
        {
            measurement.PrepareAndRun();
            run.Findings = [.. claims.Select(Find).OrderByDescending(Distance)];
            var worst = run.Findings[0];
            measurement.Audit(worst.Outcome == Outcome.Passed);
            return (worst.Outcome, $"over {grid.Count} grid points, the distribution function is "
                + $"at most {Text.Number(Distance(worst), 3)} off, at {worst.Name}, "
                + $"which is {(worst.Outcome == Outcome.Passed ? "within" : "beyond")} the tolerance of {Text.Number(tol)}.");
        });

        Finding Find(MeanClaim claim)
        {
            var (mean, (lower, upper)) = (measurement.Mean(claim.Channel), measurement.Interval(claim.Channel));
            return new(source.NameOf(claim.Channel), Math.Abs(mean.From(claim.Anchor!.Value)) < tol ? Outcome.Passed : Outcome.Failed, mean.Mean)
            {
                Expected = claim.Anchor,
                Tolerance = tol,
                Lower = lower,
                Upper = upper,
            };
        }
    }

    private static double Distance(Finding finding) => Math.Abs(finding.Estimate - finding.Expected!.Value);
}
