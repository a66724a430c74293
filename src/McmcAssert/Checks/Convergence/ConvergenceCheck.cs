using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>Limits on R-hat and ESS, for draws that are run here or were recorded.</summary>
internal static class ConvergenceCheck
{
    // Ranks need every draw in memory.
    private const long MaxStoredValues = 50_000_000;

    public static Verdict Judge(
        CheckRun run, DrawSource source, int draws, int chains, long? burnIn, ConvergenceLimits? limits)
    {
        limits ??= new();
        Require.AtLeast(draws, PooledDraws.MinDrawsForEss);
        Require.AtLeast(chains, 1);
        var dropped = Require.AtLeast(burnIn ?? draws, 0, nameof(burnIn));
        var most = MaxStoredValues / chains / source.Statistics.Count;
        Require.That(
            draws <= most, draws,
            $"at most {Text.Count(most)} for these chains and statistics, since all are kept in memory (thin the chain "
            + "to run longer)");
        run.Findings = [.. source.Statistics.Select(
            statistic => new Finding(statistic.Name, Outcome.Inconclusive, double.NaN))];
        var plan = PlanFor(limits, chains) with
        {
            BurnIn = long.CreateSaturating((Int128)dropped * source.Costs.StepsPerDraw + source.Costs.WarmUp),
            StepsPerChain = (long)draws * source.Costs.StepsPerDraw,
        };
        return run.Judge(() =>
        {
            run.Plan = plan;
            run.Note(source.Facts.RunLength is null ? null : "This check has its own length, and ignores the chain's.");
            RefuseIfGuaranteeIsRequired(run);
            run.Adopt(plan, () => "ask for fewer draws");
            var variables = Record(run.Context, source, chains, dropped, draws);
            return HoldToDivergences(run, Decide(run, variables, energy: null, limits), divergences: null, limits);
        });
    }

    public static Verdict Judge(CheckRun run, DrawSet draws, ConvergenceLimits? limits)
    {
        limits ??= new();
        var variables = draws.Variables;
        run.Notes.AddRange(draws.Notes.Concat(variables.SelectMany(variable => variable.Notes)).Distinct());
        run.RecordedDraws = variables.Select(
            variable => (long)variable.Chains.Count * Shortest(variable)).DefaultIfEmpty().Max();
        run.Plan = PlanFor(limits, variables.Select(variable => variable.Chains.Count).DefaultIfEmpty().Max());
        return run.Judge(() =>
        {
            RefuseIfGuaranteeIsRequired(run);
            return HoldToDivergences(run, Decide(run, variables, draws.Energy, limits), draws.Divergences, limits);
        });
    }

    private static Plan PlanFor(ConvergenceLimits limits, int chains) => new(
        $"rank-normalised split R-hat ≤ {Text.Number(limits.MaxRhat)}, bulk and tail ESS ≥ "
        + $"{Text.Number(limits.MinEss)} (Vehtari et al. 2021)",
        Assurance.Asymptotic)
    {
        Chains = chains,
    };

    private static void RefuseIfGuaranteeIsRequired(CheckRun run) =>
        run.RefuseUnlessGuaranteed(Assurance.Asymptotic, "Check a mean or a quantile instead");

    private static int Shortest(RecordedDraws variable) => variable.Chains.Min(chain => chain.Length);

    private static RecordedDraws[] Record(RunContext context, DrawSource source, int chains, long burnIn, int draws)
    {
        var values = Runner.Record(source, context.Replicates("main run", chains), burnIn, draws);
        return [.. source.Statistics.Select((statistic, i) => new RecordedDraws(statistic.Name, values[i], []))];
    }

    private static (Outcome, string) Decide(
        CheckRun run, IReadOnlyList<RecordedDraws> variables, IReadOnlyList<double[]>? energy, ConvergenceLimits limits)
    {
        var byExcuse = Read(variables, limits, run.Options).ToLookup(reading =>
            reading.Undefined == UndefinedReason.Constant
                && limits.MayBeConstant.Any(pattern => VariableNames.Selects(pattern, reading.Name)));
        ConvergenceReading[] readings = [.. byExcuse[false].OrderBy(reading => reading.Outcome switch
        {
            Outcome.Failed => 0,
            Outcome.Inconclusive => 1,
            _ => 2,
        }).ThenByDescending(reading => reading.Objection is not null).ThenByDescending(reading => reading.Strain)];
        run.Findings = [.. readings.Select(reading => reading.ToFinding())];
        var isRecorded = run.RecordedDraws is not null;
        run.Notes.AddRange(ConvergenceWording.Remarks(variables, [.. byExcuse[true]]));
        run.Notes.AddRange(DrawRemarks.For(
            [.. byExcuse[false].Select(reading => reading.Symptoms)], energy, isRecorded ? null : "burnIn"));
        if (readings is [{ Outcome: Outcome.Failed }, ..])
        {
            run.Notes.AddRange(
                readings.Select(reading => reading.Objection).OfType<string>().Take(1).Select(Objections.AsSentence));
        }

        return readings switch
        {
            [] => (Outcome.Inconclusive, "no model variable varies, so there is nothing to diagnose."),
            [{ Outcome: Outcome.Failed }, ..] => (Outcome.Failed, ConvergenceWording.WhyFailed(readings, isRecorded)),
            [{ Objection: { } objection }, ..] => (Outcome.Inconclusive, objection),
            [{ Undefined: { } reason }, ..] =>
                (Outcome.Inconclusive, ConvergenceWording.WhyUndefined(
                    [.. readings.Where(reading => reading.Undefined == reason)], reason)),
            _ => (Outcome.Passed, ConvergenceWording.WhyPassed(readings)),
        };
    }

    private static (Outcome, string) HoldToDivergences(
        CheckRun run, (Outcome Outcome, string Reason) mixing, long? divergences, ConvergenceLimits limits)
    {
        if (divergences > limits.MaxDivergences)
        {
            run.Notes.AddRange(mixing.Outcome == Outcome.Passed ? [] : [$"Besides, {mixing.Reason}"]);
            return (Outcome.Failed, ConvergenceWording.WhyDiverged(divergences.Value, limits.MaxDivergences.Value));
        }

        return mixing.Outcome == Outcome.Passed && divergences is null && limits.MaxDivergences is not null
            ? (Outcome.Inconclusive, ConvergenceWording.WhyDivergencesAreUnknown())
            : mixing;
    }

    private static ConvergenceReading[] Read(
        IReadOnlyList<RecordedDraws> variables, ConvergenceLimits limits, McmcOptions options)
    {
        var readings = new ConvergenceReading[variables.Count];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.MaxDegreeOfParallelism ?? Environment.ProcessorCount,
            CancellationToken = options.CancellationToken,
        };
        Parallel.For(0, readings.Length, parallel, i => readings[i] = ConvergenceReading.Of(variables[i], limits));
        return readings;
    }
}
