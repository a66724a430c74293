namespace McmcAssert.Reasons;

/// <summary>One chain of a check, as a message names it.</summary>
/// <param name="Seed">Set for a whole run, which the user knows by its seed.</param>
/// <param name="Circumstances">
/// What the sampler's source adds to any fault, such as the line that repeats a command.
/// </param>
internal sealed record ChainId(string Phase, int Index, int? Seed = null, string? Circumstances = null)
{
    public override string ToString() => Seed is { } seed
        ? FormattableString.Invariant($"the run with seed {seed} ({Phase})")
        : $"chain {Text.Count(Index + 1)} ({Phase})";
}

/// <summary>Where something happened. As text it continues a sentence, as in "at step 12 of chain 3 (pilot)".</summary>
internal abstract record Place(ChainId? Chain);

internal sealed record InChain(ChainId Chain) : Place(Chain)
{
    public override string ToString() => $"in {Chain}";
}

/// <param name="Step">Counted from 1. A whole run's own warm-up is left out.</param>
internal sealed record AtStep(ChainId Chain, long Step) : Place(Chain)
{
    public override string ToString() => $"at {(Chain!.Seed is null ? "step" : "draw")} {Text.Count(Step)} of {Chain}";
}

/// <summary>In a sandwich, whose chains are cut into blocks.</summary>
internal sealed record InBlock(ChainId Chain, long Block, long Step) : Place(Chain)
{
    public override string ToString() => $"at step {Text.Count(Step)} of block {Text.Count(Block)} in {Chain}";
}

/// <summary>At one of the listed states of a finite chain.</summary>
internal sealed record AtState(object State) : Place(Chain: null)
{
    public override string ToString() => $"at state {StateText.Of(State)}";
}
