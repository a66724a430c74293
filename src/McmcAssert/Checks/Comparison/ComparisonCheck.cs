using McmcAssert.Estimators;
using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>
/// The check that two samplers have the same mean. Each estimate gets half of the tolerance and half of alpha, so equal
/// means give estimates less than tol apart, and means 2·tol apart give estimates more than tol apart.
/// </summary>
internal static class ComparisonCheck
{
    public static Verdict Judge(CheckRun run, DrawSource before, DrawSource after, double tol, double alpha)
    {
        var request = MeasurementRequest.For(Require.Positive(tol), MeanClaim.Precision(0, tol / 2, alpha / 2));
        using var first = new Measurement(run, before, request, "before: ");
        using var second = new Measurement(run, after, request, "after: ");
        run.Findings = [Pending(after.NameOf(0), tol)];
        return run.Judge(() =>
        {
            Blame("before", first.Prepare);
            Blame("after", second.Prepare);
            first.Run(Adopt);
            second.Run(Adopt);
            var result = Compare(run, first.Mean(0), second.Mean(0), tol, error: tol);
            Blame("before", () => first.Audit(result.Outcome == Outcome.Passed));
            Blame("after", () => second.Audit(result.Outcome == Outcome.Passed));
            return result;
        });

        void Adopt() => run.Adopt(Plan.Comparing(first.Plan, second.Plan), () =>
            Math.Max(first.AffordableTolerance(Share(first)) ?? double.NaN, second.AffordableTolerance(Share(second)) ?? double.NaN) is > 0 and var affordable
                ? Measurement.Advice(affordable)
                : null);

        long Share(Measurement one) => (long)(run.Context.Remaining * (one.RunSchedule.Cost / (first.RunSchedule.Cost + second.RunSchedule.Cost)));
    }

    public static Finding Pending(string name, double tol) =>
        new(name, Outcome.Inconclusive, double.NaN) { Tolerance = tol, Detail = "expected is the mean before, and estimate the mean after" };

    /// <param name="error">The most that both estimates are off together. The interval allows for it, so that it shows the comparison.</param>
    public static (Outcome Outcome, string Reason) Compare(CheckRun run, Moments before, Moments after, double tol, double error)
    {
        var (passed, reason) = MeanCheck.Compare(Relation.Equal, after.From(before.Origin) - before.Offset, tol, "mean before the change");
        var outcome = passed ? Outcome.Passed : Outcome.Failed;
        run.Findings = [(run.Findings[0] with { Outcome = outcome, Estimate = after.Mean, Expected = before.Mean }).Within(error)];
        return (outcome, reason);
    }

    /// <summary>Says which sampler a problem lies with.</summary>
    public static TResult Blame<TResult>(string sampler, Func<TResult> work)
    {
        try
        {
            return work();
        }
        catch (UndecidableException problem)
        {
            throw new UndecidableException($"with the sampler {sampler} the change, {problem.Message}");
        }
    }

    private static void Blame(string sampler, Action work) => Blame(sampler, () =>
    {
        work();
        return 0;
    });
}
