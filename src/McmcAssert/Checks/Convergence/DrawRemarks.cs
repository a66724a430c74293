using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>What <see cref="DrawRemarks"/> needs to know of one variable.</summary>
internal sealed record Symptoms(RecordedDraws Draws, Diagnostic ParetoK)
{
    public WildStart? WildStart { get; } = WildStart.Find(Draws.Values);
}

/// <summary>
/// Explains figures that would mislead by themselves. A verdict on convergence and the tool's summary say the same.
/// </summary>
internal static class DrawRemarks
{
    private const double PoorEbfmi = 0.3;
    private const int ManyChains = 16;
    private const int ShortChain = 100;
    private const int ManyVariables = 10;
    private const double RareChance = 0.01;

    /// <param name="burnIn">
    /// The option that drops more of each chain's start, if it is not a share of a file's draws.
    /// </param>
    public static IEnumerable<string> For(
        IReadOnlyList<Symptoms> variables, IReadOnlyList<double[]>? energy, string? burnIn = null) =>
        new[] { OnWildStarts(variables, burnIn), OnHeavyTails(variables), OnShortChains(variables), OnEnergy(energy) }.OfType<string>();

    /// <summary>
    /// A sentence, if R-hats as high as these are no surprise among so many variables. It is Simes's (1986) test that
    /// all have converged, over two R-hats for each, of location and of scale.
    /// </summary>
    /// <param name="beyond">The variables above the limit, the highest first.</param>
    public static string? OnChance(IReadOnlyList<RecordedDraws> beyond, int variables)
    {
        if (beyond.Count == 0 || variables < ManyVariables)
        {
            return null;
        }

        var least = RareChance / (2.0 * variables);
        var chances = beyond.Select(variable => new PooledDraws(variable.Chains).ChanceOfRhat())
            .TakeWhile(chance => chance > least).Order().ToList();
        return chances.Count == beyond.Count && chances.Index().All(chance => chance.Item > least * (chance.Index + 1))
            ? $"Chance can explain that: among {Text.Count(variables)} variables that have converged, such R-hats turn "
                + "up in chains of this length. "
                + "Longer chains lower them."
            : null;
    }

    private static string? OnWildStarts(IReadOnlyList<Symptoms> variables, string? burnIn)
    {
        if (variables.Where(variable => variable.WildStart is not null).ToList() is not [{ WildStart: { } start } first, .. var others] wild)
        {
            return null;
        }

        var likewise = others.Count > 0 ? $" The same goes for {Names(others)}." : "";
        var remedy = burnIn is null
            ? $"Drop the start: {Vocabulary.Current.BurnIn} "
                + $"{Text.RoundedUp(wild.Max(variable => variable.WildStart!.Share))} is enough"
            : $"Raise {burnIn}";
        return $"The first draw of {Excerpt.Of(first.Draws.Name)} in chain {start.Chain + 1} is "
            + $"{Text.Number(start.First, 4)}, far from the later "
            + $"ones ({Text.Number(start.Low, 3)} to {Text.Number(start.High, 3)}).{likewise} That distorts the mean, "
            + "SD and MCSE, "
            + $"and R-hat hardly shows it. {remedy}.";
    }

    // A wild start has its own remark, and says nothing about the target's tails.
    private static string? OnHeavyTails(IReadOnlyList<Symptoms> variables) =>
        variables.Where(variable => variable.ParetoK.Value > ParetoTail.HeavyShape && variable.WildStart is null)
            .OrderByDescending(variable => variable.ParetoK.Value).ToList() is [var worst, ..] heavy
            ? $"A tail looks heavy in {Names(heavy)} (Pareto k "
                + $"{(heavy.Count > 1 ? "up to " : "")}{Text.Number(worst.ParetoK.Value, 3)}, above "
                + $"{Text.Number(ParetoTail.HeavyShape)}). The variance may be infinite, and then the MCSE of the mean "
                + "is too small. Quantiles are safer."
            : null;

    private static string? OnShortChains(IReadOnlyList<Symptoms> variables) =>
        variables is [{ Draws: { AreWalkers: false, Values: { Count: >= ManyChains } chains } }, ..]
            && chains.Max(chain => chain.Length) < ShortChain
            ? $"These are many short chains ({Text.Count(chains.Count)} of up to "
                + $"{Counted.Of(chains.Max(chain => chain.Length), "draw")}), for which "
                + "R-hat stays above 1 even when they have converged. If groups of them share a start, use nested "
                + $"R-hat ({Vocabulary.Current.NestedRhat})."
            : null;

    private static string? OnEnergy(IReadOnlyList<double[]>? energy)
    {
        var poor = (energy ?? []).Select((chain, i) => (Chain: i + 1, Diagnostics.Ebfmi(chain).Value)).Where(
            chain => chain.Value < PoorEbfmi).ToList();
        return poor.Count == 0 ? null
            : $"E-BFMI is below {Text.Number(PoorEbfmi)} in {VariableNames.List(poor.ConvertAll(chain => $"chain {chain.Chain} ({Text.Number(chain.Value, 3)})"))}, "
                + "so the sampler moves slowly between energy levels and may miss the tails. Another parameterisation "
                + "often helps.";
    }

    private static string Names(List<Symptoms> variables) =>
        VariableNames.List(variables.ConvertAll(variable => variable.Draws.Name));
}
