using McmcAssert.Measuring;
using McmcAssert.Planning;

namespace McmcAssert.Checks;

/// <summary>
/// The checks on means of recorded draws. Too few draws never pass. They still fail when the error is beyond even the
/// tolerance that they support, since chance explains that no more often than alpha.
/// </summary>
internal sealed class RecordedCheck
{
    private readonly CheckRun run;

    public RecordedCheck(CheckRun run, RecordedMethod method, params IReadOnlyList<RecordedDraws> draws)
    {
        Require.That(Enum.IsDefined(method), (int)method, "FiniteSample or Asymptotic", nameof(method));
        (this.run, IsAsymptotic) = (run, method == RecordedMethod.Asymptotic);
        run.Assurance = IsAsymptotic ? Assurance.Asymptotic : Assurance.Estimated;
        run.RecordedDraws = draws.Max(one => one.Count);
        run.Notes.AddRange(draws.SelectMany(one => one.Notes).Distinct());
    }

    public bool IsAsymptotic { get; }

    public RecordedInputs Examine(RecordedDraws draws, RecordedInputs? parent = null) => new(draws, IsAsymptotic, parent);

    public Support Assess(RecordedInputs known, MeanClaim goal) => new RecordedPlanner(known, IsAsymptotic).Assess(goal);

    /// <param name="supported">The least <c>tol</c> that would do; infinite if none.</param>
    public string TooFew(string whose, long count, long needed, double supported) =>
        $"{Text.Count(count)} draws{whose} are too few: this tol and alpha need about {Text.Count(Math.Max(needed, count + 1))}. "
        + (double.IsFinite(supported) ? $"These support a tol of {Text.RoundedUp(supported)} or more." : "These are too few for any tolerance.")
        + (IsAsymptotic || !double.IsFinite(supported) ? "" : $" {Vocabulary.Current.Asymptotic} needs fewer, but its error rate is approximate.");

    public Verdict Mean(double expected, RecordedDraws draws, double tol, double alpha)
    {
        MeanCheck.RequireInRange(expected, draws.Facts, nameof(expected));
        run.Findings = [new(draws.Name, Outcome.Inconclusive, double.NaN) { Expected = expected, Tolerance = Require.Positive(tol) }];
        return run.Judge(() =>
        {
            var known = Examine(draws);
            var (plan, mean, supported) = Assess(known, MeanClaim.Around(0, expected, tol, alpha));
            var (passed, reason) = MeanCheck.Compare(Relation.Equal, mean.From(expected), tol, "expected value");
            var outcome = Decide(passed, Math.Abs(mean.From(expected)), tol, supported);
            run.Plan = plan;

            // An interval has to hold at any mean, so it may come from another bound, and another estimator, than the test does.
            var (_, centre, error) = Assess(known, MeanClaim.Precision(0, tol, alpha));
            run.Findings = [(run.Findings[0] with { Estimate = centre.Mean }).Within(error) with { Outcome = outcome, Estimate = mean.Mean }];
            return (outcome, outcome == Outcome.Inconclusive ? TooFew("", draws.Count, plan.TotalSteps, supported) : reason);
        });
    }

    public Verdict SameMean(RecordedDraws before, RecordedDraws after, double tol, double alpha)
    {
        run.RecordedDraws = before.Count + after.Count;
        run.Findings = [ComparisonCheck.Pending(after.Name, Require.Positive(tol))];
        return run.Judge(() =>
        {
            // Normal errors add in quadrature. Bounded ones add up, and each takes half of alpha.
            var goal = IsAsymptotic ? MeanClaim.Precision(0, tol / Math.Sqrt(2), alpha) : MeanClaim.Precision(0, tol / 2, alpha / 2);
            var first = Assess(ComparisonCheck.Blame("before", () => Examine(before)), goal);
            var second = Assess(ComparisonCheck.Blame("after", () => Examine(after)), goal);
            var supported = IsAsymptotic ? double.Hypot(first.Supported, second.Supported) : first.Supported + second.Supported;
            var (compared, reason) = ComparisonCheck.Compare(run, first.Mean, second.Mean, tol, supported);
            var outcome = Decide(compared == Outcome.Passed, Math.Abs(second.Mean.From(first.Mean.Origin) - first.Mean.Offset), tol, supported);
            run.Plan = Plan.Comparing(first.Plan, second.Plan);
            run.Findings = [run.Findings[0] with { Outcome = outcome }];
            return outcome == Outcome.Inconclusive
                ? (outcome, TooFew(" of both samplers", before.Count + after.Count, run.Plan.TotalSteps, supported))
                : (outcome, reason);
        });
    }

    public Verdict Baseline(IReadOnlyList<RecordedDraws> variables, double tol, double alpha, BaselineOptions? baseline)
    {
        var check = new BaselineCheck(run, [.. variables.Select(variable => variable.Name)], tol, alpha, baseline);
        return run.Judge(() =>
        {
            check.RefuseUnlessGuaranteed();
            var measured = variables.Select((variable, i) => (DeviationBound: Examine(variable), MeanClaim: check.MeanClaim(i, 0)))
                .Select(one => (one.DeviationBound, one.MeanClaim, Support: Assess(one.DeviationBound, one.MeanClaim)))
                .ToList();
            var worst = measured.MaxBy(one => (one.Support.Supported / one.MeanClaim.Tolerance, one.Support.Plan.TotalSteps));
            run.Plan = worst.Support.Plan with { Assurance = measured.Max(one => one.Support.Plan.Assurance) };
            var (draws, supported) = (worst.DeviationBound.Draws, worst.Support.Supported);
            return supported > worst.MeanClaim.Tolerance
                ? (Outcome.Inconclusive, TooFew($" of {draws.Name}", draws.Count, run.Plan.TotalSteps, BaselineCheck.ToleranceFor(supported)))
                : check.Conclude([.. measured.Select((one, i) => check.Entry(i, one.Support.Mean, one.DeviationBound.Series, 1, one.Support.Plan.Assurance))]);
        });
    }

    private static Outcome Decide(bool withinTolerance, double error, double tol, double supported) =>
        supported <= tol ? (withinTolerance ? Outcome.Passed : Outcome.Failed)
        : error >= supported ? Outcome.Failed
        : Outcome.Inconclusive;
}
