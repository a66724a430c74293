using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>Which side of an expected value a mean must not stray to.</summary>
internal enum Relation
{
    Equal,
    AtLeast,
    AtMost,
}

/// <summary>The checks on one mean of a running chain.</summary>
internal static class MeanCheck
{
    public static Verdict Judge(CheckRun run, DrawSource source, Relation claim, double? expected, double tol, double alpha)
    {
        using var measurement = Measure(run, source, claim, expected, tol, alpha);
        return run.Judge(() =>
        {
            measurement.PrepareAndRun();
            var mean = measurement.Mean(0);
            var target = expected ?? measurement.BoundInputs.Channels[0].ExactMean;
            var (passed, reason) = target is { } value
                ? Compare(claim, mean.From(value), tol, expected is null ? "exact mean" : "expected value", measurement.EarlyDecision)
                : (true, $"the run was long enough to put the estimate within {Text.Number(tol)} of the chain's own mean.");
            var (lower, upper) = measurement.Interval(0);
            var outcome = passed ? Outcome.Passed : Outcome.Failed;
            run.Findings = [run.Findings[0] with { Outcome = outcome, Estimate = mean.Mean, Expected = target, Lower = lower, Upper = upper }];
            if (measurement.EarlyDecision is not null)
            {
                run.Notes.Add("The run stopped early, so the estimate may be further than the tolerance from the sampler's mean.");
            }

            measurement.Audit(passed);
            return (outcome, reason);
        });
    }

    public static Plan Plan(CheckRun run, DrawSource source, double? expected, double tol, double alpha)
    {
        using var measurement = Measure(run, source, Relation.Equal, expected, tol, alpha);
        var verdict = run.Judge(() =>
        {
            run.Plan = measurement.Prepare();
            return (Outcome.Passed, "");
        });
        return verdict.Plan ?? throw new McmcAssertionException(verdict);
    }

    /// <summary>Judges an estimate that is <paramref name="error"/> above its target.</summary>
    public static (bool Passed, string Reason) Compare(Relation claim, double error, double tol, string target, bool? earlyDecision = null)
    {
        var relation = error == 0 ? "equals" : $"is {Text.Number(Math.Abs(error), 3)} {(error < 0 ? "below" : "above")}";
        var where = $"the estimate {relation} the {(claim == Relation.Equal ? target : "limit")}";
        if (earlyDecision is { } accepted)
        {
            return (accepted, accepted ? $"{where}, and a bias of {Text.Number(2 * tol)} or more is ruled out." : $"{where}, which chance cannot explain.");
        }

        var excess = claim switch
        {
            Relation.AtLeast => -error,
            Relation.AtMost => error,
            _ => Math.Abs(error),
        };
        return (excess < tol, excess <= 0 ? $"{where}." : $"{where}, {(excess < tol ? "within" : "beyond")} the tolerance of {Text.Number(tol)}.");
    }

    public static void RequireInRange(double expected, StatisticFacts facts, string name)
    {
        Require.Finite(expected, name);
        if (facts.Range is var (min, max))
        {
            Require.That(expected >= min && expected <= max, expected, $"in the statistic's range [{Text.Number(min)}, {Text.Number(max)}]", name);
        }
    }

    private static Measurement Measure(CheckRun run, DrawSource source, Relation claim, double? expected, double tol, double alpha)
    {
        Require.Positive(tol);
        if (expected is { } claimed)
        {
            RequireInRange(claimed, source.FactsOf(0), claim == Relation.Equal ? nameof(expected) : "limit");
        }

        var goal = (expected, claim) switch
        {
            (null, _) => MeanClaim.Precision(0, tol, alpha),
            ({ } floor, Relation.AtLeast) => MeanClaim.AtLeast(0, floor, tol, alpha),
            ({ } ceiling, Relation.AtMost) => MeanClaim.AtMost(0, ceiling, tol, alpha),
            ({ } value, _) => MeanClaim.Around(0, value, tol, alpha),
        };
        var detail = claim == Relation.Equal ? null : $"the mean should be at {(claim == Relation.AtLeast ? "least" : "most")} the expected value";
        run.Findings = [new(source.NameOf(0), Outcome.Inconclusive, double.NaN) { Expected = expected, Tolerance = tol, Detail = detail }];
        return new(run, source, MeasurementRequest.For(tol, goal) with { CanStopEarly = true });
    }
}
