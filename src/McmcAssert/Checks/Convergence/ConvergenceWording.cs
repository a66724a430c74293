using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>The reasons and notes of a verdict on convergence, kept apart from deciding it.</summary>
internal static class ConvergenceWording
{
    public static string WhyPassed(ConvergenceReading[] readings) =>
        $"R-hat is at most {readings.MaxBy(reading => reading.Rhat.Value)!.RhatText}, "
        + $"and bulk and tail ESS are at least {ConvergenceReading.Ess(readings.Min(reading => reading.SmallerEss))}.";

    /// <param name="readings">The worst first.</param>
    public static string WhyFailed(ConvergenceReading[] readings, bool isRecorded)
    {
        var failed = Array.FindAll(readings, reading => reading.Outcome == Outcome.Failed);
        var share = readings.Length > 1
            ? $" Beyond a limit: {Text.Count(failed.Length)} of {Text.Count(readings.Length)} variables."
            : "";
        return $"{Excerpt.Of(failed[0].Name)} has {string.Join(", ", failed[0].Breaches())}.{share} "
            + $"{Cause(failed, readings.Length, isRecorded)}";
    }

    public static string WhyUndefined(ConvergenceReading[] readings, UndefinedReason reason) =>
        $"the diagnostics are undefined for {Names(readings)}: {Diagnostic.Explain(reason)}. " + reason switch
        {
            UndefinedReason.Constant =>
                "A stuck sampler looks like this, and so can one that runs in a cycle. "
                + $"If that is by construction, name such variables {Vocabulary.Current.InMayBeConstant}.",
            UndefinedReason.TooShort =>
                $"Each chain needs {Text.Count(PooledDraws.MinDrawsForEss)} draws for an ESS, and many more to pass.",
            UndefinedReason.NonFinite => "Find where it comes from, or leave such variables out.",
            _ => "Run longer chains.",
        };

    public static string WhyDiverged(long divergences, long most) =>
        $"{Counted.Of(divergences, "transition")} diverged, and {Vocabulary.Current.MaxDivergences} is "
        + $"{Text.Count(most)}. "
        + "The sampler could not follow the target there, so the draws may be biased. Try a smaller step size or "
        + "another parameterisation.";

    public static string WhyDivergencesAreUnknown() =>
        $"{Vocabulary.Current.MaxDivergences} is set, but these draws do not record divergences. Save the sampler's "
        + "flags with them, or unset it.";

    public static IEnumerable<string> Remarks(IReadOnlyList<RecordedDraws> variables, ConvergenceReading[] excused)
    {
        if (excused.Length > 0)
        {
            yield return $"Constant, as allowed, and so not diagnosed: {Names(excused)}.";
        }

        if (variables.Any(variable => variable.Chains.Count == 1))
        {
            yield return "With one chain, R-hat can only compare its two halves. Several chains from dispersed starts "
                + "see more.";
        }

        if (variables.FirstOrDefault(variable => variable.Chains.DistinctBy(chain => chain.Length).Count() > 1) is { } uneven)
        {
            yield return "The chains differ in length, so only the first "
                + $"{Text.Count(uneven.Chains.Min(chain => chain.Length))} draws of each were diagnosed.";
        }
    }

    private static string Cause(ConvergenceReading[] failed, int variables, bool isRecorded)
    {
        if (isRecorded && failed[0].Draws.Values.All(OnlyRises))
        {
            return "It only ever rises, like a clock or a counter. If it is one, leave it out with "
                + $"{Vocabulary.Current.Exclude}.";
        }

        var chance = failed.All(reading => reading.SmallerEss >= reading.Limits.MinEss)
            ? DrawRemarks.OnChance(Array.ConvertAll(failed, reading => reading.Draws), variables)
            : null;
        var stacked = isRecorded && failed[0].Draws.Chains.Count == 1
            ? $" If a file holds several chains, one after another, use {Vocabulary.Current.Stacked}."
            : "";
        return chance is null
            ? $"If longer chains do not cure it, they are drifting or held in different modes.{stacked}"
            : $"{chance} Or allow for it with {Vocabulary.Current.MaxRhat}.";
    }

    private static bool OnlyRises(double[] chain) =>
        Enumerable.Range(1, chain.Length - 1).All(i => chain[i] > chain[i - 1]);

    private static string Names(ConvergenceReading[] readings) =>
        VariableNames.List([.. readings.Select(reading => reading.Name)]);
}
