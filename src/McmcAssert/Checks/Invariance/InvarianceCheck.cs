namespace McmcAssert.Checks;

/// <summary>Runs the stages of an invariance test, with Bonferroni's correction over the statistics.</summary>
internal static class InvarianceCheck
{
    public static Verdict Judge<T>(CheckRun run, KernelModel<T> model, InvarianceOptions design, double alpha)
    {
        var first = InvarianceStage<T>.RoundUp(design.Test, design.Replicates);
        var later = InvarianceStage<T>.RoundUp(design.Test, design.Growth * design.Replicates);
        var (rule, statistics) = (new StagedTest(alpha, design.Stages), model.Statistics);
        run.Findings = [.. statistics.Select(
            statistic => new Finding(statistic.Name, Outcome.Inconclusive, double.NaN))];
        return run.Judge(() =>
        {
            run.RefuseUnlessGuaranteed(
                run.Assurance = design.Test == InvarianceTest.Geweke ? Assurance.Asymptotic : Assurance.Guaranteed,
                "Use the two-sample or the rank test");
            run.Adopt(
                Describe(design, run.Assurance, first + (design.Stages - 1) * later, model.Kernel.StepsPerDraw),
                () => "lower Replicates, Steps or Stages");
            Movement? movement = null;
            for (var number = 1; ; number++)
            {
                var replicates = number == 1 ? first : later;
                var stage = new InvarianceStage<T>(run.Context, model, design.Steps, number, replicates);
                var results = stage.Run(design.Test);
                movement = movement is null ? stage.Movement : movement + stage.Movement;
                if (rule.Decide(number, statistics.Count * results.Min(result => result.PValue)) is { } passed)
                {
                    var limit = rule.Limit(number) / statistics.Count;
                    run.Findings = [.. Enumerable.Range(0, results.Length)
                        .Select(i => (results[i].PValue, Finding: Find(
                            statistics[i].Name, results[i], Failed(results[i]), movement, i)))
                        .OrderBy(found => (found.Finding.Outcome != Outcome.Failed, found.Finding.Outcome == Outcome.Passed, found.PValue))
                        .Select(found => found.Finding with { PValue = (found.PValue, limit) })];
                    var evidence =
                        $"{PValue(results.Min(result => result.PValue))} against a limit of {Text.Number(limit, 2)}, "
                        + $"in stage {number} with {Text.Count(replicates)} replicates";
                    return (run.Findings[0].Outcome, Explain(run.Findings, design.Test, evidence, movement.Watched));

                    bool Failed(StageResult result) =>
                        !passed && statistics.Count * result.PValue <= rule.Limit(number);
                }
            }
        });
    }

    private static Finding Find(string name, StageResult result, bool failed, Movement movement, int index)
    {
        var changes = movement.Changes[index];
        var share = Text.Number(100.0 * changes / Math.Max(1, movement.Watched), 3);
        return new(
            name, failed ? Outcome.Failed : changes == 0 ? Outcome.Inconclusive : Outcome.Passed, result.Discrepancy)
        {
            EstimateLabel = result.Measure,
            Detail = $"{PValue(result.PValue)}; {result.Meaning}; changed in {share}% of "
                + $"{Text.Count(movement.Watched)} steps watched",
        };
    }

    private static string Explain(
        IReadOnlyList<Finding> findings, InvarianceTest test, string evidence, long watched) =>
        findings[0].Outcome switch
        {
            Outcome.Failed when test == InvarianceTest.Rank =>
                $"the ranks of {findings[0].Name} are not uniform ({evidence}), so the kernel does not keep its "
                + "target, or is not reversible.",
            Outcome.Failed => $"the kernel changes the distribution of {findings[0].Name} ({evidence}).",
            Outcome.Passed => $"no statistic's distribution was seen to change (smallest {evidence}). That does not "
                + "show that the chain mixes.",
            _ when findings.All(finding => finding.Outcome == Outcome.Inconclusive) =>
                $"the kernel never moved: no statistic changed in {Text.Count(watched)} steps, and standing still "
                + "keeps every target. Look for a proposal that is always rejected or never stored, or choose "
                + "statistics that the kernel changes.",
            _ => $"the kernel never changed {findings[0].Name} in {Text.Count(watched)} steps, so the test says "
                + "nothing about it. Look for a part of the state that is never updated. If that is intended, leave "
                + "the statistic out; if changes are rare, raise Replicates.",
        };

    private static string PValue(double p) => p < 1e-300 ? "p < 1e-300" : $"p = {Text.Number(p, 2)}";

    private static Plan Describe(InvarianceOptions design, Assurance assurance, int replicates, int stepsPerDraw)
    {
        var test = design.Test switch
        {
            InvarianceTest.TwoSample => "exact two-sample test",
            InvarianceTest.Rank => "exact rank test",
            _ => "Geweke's joint test",
        };
        PlanInput[] reversible = design.Test == InvarianceTest.Rank
            ? [new("kernel", "reversible", InputSource.Declared)]
            : [];
        return new(design.Stages == 1 ? test : $"{test}, in up to {design.Stages} stages (Gandy & Scott); the plan is "
            + "for all of them", assurance)
        {
            Inputs = [new("draws from the target", "exact and independent", InputSource.Declared), .. reversible],
            Chains = replicates,
            StepsPerChain = (long)design.Steps * stepsPerDraw,
        };
    }
}
