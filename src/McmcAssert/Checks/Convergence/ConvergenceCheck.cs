using McmcAssert.Draws;
using McmcAssert.Estimators;
using McmcAssert.Measuring;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>Limits on R-hat and ESS, for draws that are run here or were recorded.</summary>
internal static class ConvergenceCheck
{
    // Ranks need every draw in memory.
    private const long MaxStoredValues = 50_000_000;

    public static Verdict Judge(CheckRun run, DrawSource source, int draws, int chains, long? burnIn, ConvergenceLimits? limits)
    {
        limits ??= new();
        Require.AtLeast(draws, PooledDraws.MinDrawsForEss);
        Require.AtLeast(chains, 1);
        var dropped = Require.AtLeast(burnIn ?? draws, 0, nameof(burnIn));
        var most = MaxStoredValues / chains / source.Statistics.Count;
        Require.That(
            draws <= most, draws,
            $"at most {Text.Count(most)} for these chains and statistics, since all are kept in memory (thin the chain to run longer)");
        run.Findings = [.. source.Statistics.Select(statistic => new Finding(statistic.Name, Outcome.Inconclusive, double.NaN))];
        var plan = PlanFor(limits, chains) with
        {
            BurnIn = long.CreateSaturating((Int128)dropped * source.StepsPerDraw),
            StepsPerChain = (long)draws * source.StepsPerDraw,
        };
        return run.Judge(() =>
        {
            run.Plan = plan;
            RefuseIfGuaranteeIsRequired(run);
            run.Adopt(plan, () => "ask for fewer draws");
            return Decide(run, Record(run.Context, source, chains, dropped, draws), limits);
        });
    }

    public static Verdict Judge(CheckRun run, DrawSet draws, ConvergenceLimits? limits)
    {
        limits ??= new();
        var variables = draws.Variables;
        run.Notes.AddRange(draws.Notes.Concat(variables.SelectMany(variable => variable.Notes)).Distinct());
        run.RecordedDraws = variables.Select(variable => (long)variable.Chains.Count * Shortest(variable)).DefaultIfEmpty().Max();
        run.Plan = PlanFor(limits, variables.Select(variable => variable.Chains.Count).DefaultIfEmpty().Max());
        return run.Judge(() =>
        {
            RefuseIfGuaranteeIsRequired(run);
            return Decide(run, variables, limits);
        });
    }

    private static Plan PlanFor(ConvergenceLimits limits, int chains) => new(
        $"rank-normalised split R-hat ≤ {Text.Number(limits.MaxRhat)}, bulk and tail ESS ≥ {Text.Number(limits.MinEss)} (Vehtari et al. 2021)",
        Assurance.Asymptotic)
    {
        Chains = chains,
    };

    private static void RefuseIfGuaranteeIsRequired(CheckRun run) =>
        run.RefuseUnlessGuaranteed(Assurance.Asymptotic, "Check a mean or a quantile instead");

    private static int Shortest(RecordedDraws variable) => variable.Chains.Min(chain => chain.Length);

    private static RecordedDraws[] Record(RunContext context, DrawSource source, int chains, long burnIn, int draws)
    {
        double[][][] values = [.. source.Statistics.Select(_ => Enumerable.Range(0, chains).Select(_ => new double[draws]).ToArray())];
        Runner.Run(context, source, context.Replicates("main run", chains), burnIn, draws, replicate =>
        {
            var filled = new int[values.Length];
            return (statistic, block) =>
            {
                block.CopyTo(values[statistic][replicate.Index].AsSpan(filled[statistic]));
                filled[statistic] += block.Length;
            };
        });
        return [.. source.Statistics.Select((statistic, i) => new RecordedDraws(statistic.Name, values[i], []))];
    }

    private static (Outcome, string) Decide(CheckRun run, IReadOnlyList<RecordedDraws> variables, ConvergenceLimits limits)
    {
        var byExcuse = Read(variables, limits, run.Options).ToLookup(reading =>
            reading.Undefined == UndefinedReason.Constant && limits.MayBeConstant.Any(pattern => VariableNames.Selects(pattern, reading.Name)));
        ConvergenceReading[] readings = [.. byExcuse[false].OrderBy(reading => reading.Outcome switch
        {
            Outcome.Failed => 0,
            Outcome.Inconclusive => 1,
            _ => 2,
        }).ThenByDescending(reading => reading.Strain)];
        run.Findings = [.. readings.Select(reading => reading.ToFinding())];
        run.Notes.AddRange(Remarks(variables, [.. byExcuse[true]]));
        return readings switch
        {
            [] => (Outcome.Inconclusive, "no model variable varies, so there is nothing to diagnose."),
            [{ Outcome: Outcome.Failed }, ..] => (Outcome.Failed, WhyFailed(readings)),
            [{ Undefined: { } reason }, ..] =>
                (Outcome.Inconclusive, WhyUndefined([.. readings.Where(reading => reading.Undefined == reason)], reason)),
            _ => (Outcome.Passed, WhyPassed(readings)),
        };
    }

    private static ConvergenceReading[] Read(IReadOnlyList<RecordedDraws> variables, ConvergenceLimits limits, McmcOptions options)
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

    private static IEnumerable<string> Remarks(IReadOnlyList<RecordedDraws> variables, ConvergenceReading[] excused)
    {
        if (excused.Length > 0)
        {
            yield return $"Constant, as allowed, and so not diagnosed: {Names(excused)}.";
        }

        if (variables.Any(variable => variable.Chains.Count == 1))
        {
            yield return "With one chain, R-hat can only compare its two halves. Several chains from dispersed starts see more.";
        }

        if (variables.FirstOrDefault(variable => variable.Count != (long)variable.Chains.Count * Shortest(variable)) is { } uneven)
        {
            yield return $"The chains differ in length, so only the first {Text.Count(Shortest(uneven))} draws of each were diagnosed.";
        }
    }

    private static string WhyPassed(ConvergenceReading[] readings) =>
        $"R-hat is at most {readings.MaxBy(reading => reading.Rhat.Value)!.RhatText}, "
        + $"and bulk and tail ESS are at least {ConvergenceReading.Ess(readings.Min(reading => reading.SmallerEss))}.";

    private static string WhyFailed(ConvergenceReading[] readings)
    {
        var share = readings.Length > 1
            ? $" Beyond a limit: {Text.Count(readings.Count(reading => reading.Outcome == Outcome.Failed))} of "
                + $"{Text.Count(readings.Length)} variables."
            : "";
        return $"{Excerpt.Of(readings[0].Name)} has {string.Join(", ", readings[0].Breaches())}.{share} "
            + "If longer chains do not cure it, they are drifting or held in different modes.";
    }

    private static string WhyUndefined(ConvergenceReading[] readings, UndefinedReason reason) =>
        $"the diagnostics are undefined for {Names(readings)}: {Diagnostic.Explain(reason)}. " + reason switch
        {
            UndefinedReason.Constant =>
                $"A stuck sampler looks like this. If that is by construction, name such variables {Vocabulary.Current.InMayBeConstant}.",
            UndefinedReason.TooShort => $"Each chain needs {Text.Count(PooledDraws.MinDrawsForEss)} draws for an ESS, and many more to pass.",
            UndefinedReason.NonFinite => "Find where it comes from, or leave such variables out.",
            _ => "Run longer chains.",
        };

    private static string Names(ConvergenceReading[] readings) => VariableNames.List([.. readings.Select(reading => reading.Name)]);
}
