namespace McmcAssert.Checks;

/// <summary>Which side of an expected value a mean must not stray to.</summary>
internal enum Relation
{
    Equal,
    AtLeast,
    AtMost,
}

/// <summary>The checks on one mean.</summary>
internal static class MeanCheck
{
    public static Verdict Judge(
        CheckRun run, DrawSource source, Relation relation, double? expected, double tol, double alpha) =>
        Judge(run, new LiveMeasurement(source), source.Statistics[0], relation, expected, tol, alpha);

    public static Verdict Judge(
        CheckRun run, IMeasurement measurement, (string Name, StatisticFacts Facts) f, Relation relation,
        double? expected, double tol, double alpha)
    {
        var request = Request(run, f, relation, expected, tol, alpha);
        return run.Judge(() =>
        {
            var measured = run.Measure(measurement, request);
            var mean = measured.Means[0];
            run.Findings = [mean.Fill(run.Findings[0]) with { Expected = mean.Claim.Anchor }];
            var target = relation != Relation.Equal ? "limit" : expected is null ? "exact mean" : "expected value";
            return measured.Conclude(() => Describe(mean, measured, target));
        });
    }

    public static Plan Plan(CheckRun run, DrawSource source, double? expected, double tol, double alpha)
    {
        var request = Request(run, source.Statistics[0], Relation.Equal, expected, tol, alpha);
        var verdict = run.Judge(() =>
        {
            run.Measure(new LiveMeasurement(source), request with { OnlyPlans = true });
            return (Outcome.Passed, "");
        });
        return verdict.Plan ?? throw new McmcAssertionException(verdict);
    }

    /// <summary>Why a mean passed or failed.</summary>
    /// <param name="target">What its anchor is called.</param>
    public static string Describe(MeasuredMean mean, Measured measured, string target)
    {
        var (claim, error, tol) = (mean.Claim, mean.Error, Text.Number(mean.Claim.Tolerance));
        if (claim.Anchor is null)
        {
            return $"the run was long enough to put the estimate within {tol} of the chain's own mean.";
        }

        var where = "the estimate "
            + $"{(error == 0 ? "equals" : $"is {Text.Number(Math.Abs(error), 3)} {Side(error > 0)}")} the {target}";
        var twice = Text.Number(2 * claim.Tolerance);
        var isOnTheRightSide = claim.Boundaries.All(boundary => boundary.Outward * error <= 0);
        return (mean.Outcome == Outcome.Passed, measured.IsPrecise, claim.Boundaries) switch
        {
            (true, true, _) => isOnTheRightSide ? $"{where}." : $"{where}, within the tolerance of {tol}.",
            (true, false, [var only]) => $"{where}, and a mean {twice} or more {Side(only.IsCeiling)} it is ruled out.",
            (true, false, _) => $"{where}, and a bias of {twice} or more is ruled out.",
            (false, true, _) => $"{where}, beyond the tolerance of {tol}.",
            (false, false, _) => $"{where}, which chance cannot explain.",
        };
    }

    public static void RequireInRange(double expected, StatisticFacts facts, string name)
    {
        Require.Finite(expected, name);
        if (facts.Range is var (min, max))
        {
            Require.That(expected >= min && expected <= max, expected, $"in the statistic's range [{Text.Number(min)}, "
                + $"{Text.Number(max)}]", name);
        }
    }

    private static string Side(bool isAbove) => isAbove ? "above" : "below";

    private static MeasurementRequest Request(
        CheckRun run, (string Name, StatisticFacts Facts) f, Relation relation, double? expected, double tol,
        double alpha)
    {
        Require.Positive(tol);
        if (expected is { } claimed)
        {
            RequireInRange(claimed, f.Facts, relation == Relation.Equal ? nameof(expected) : "limit");
        }

        var detail = relation == Relation.Equal
            ? null
            : $"the mean should be at {(relation == Relation.AtLeast ? "least" : "most")} the expected value";
        run.Findings =
            [new(f.Name, Outcome.Inconclusive, double.NaN) { Expected = expected, Tolerance = tol, Detail = detail }];
        return MeasurementRequest.For(alpha, (expected, relation) switch
        {
            (null, _) => MeanClaim.Precision(0, tol),
            ({ } floor, Relation.AtLeast) => MeanClaim.AtLeast(0, floor, tol),
            ({ } ceiling, Relation.AtMost) => MeanClaim.AtMost(0, ceiling, tol),
            ({ } value, _) => MeanClaim.Around(0, value, tol),
        });
    }
}
