using System.Diagnostics;

namespace McmcAssert.Reporting;

/// <summary>Puts the engine's reasons into words, in the caller's <see cref="Vocabulary"/>.</summary>
/// <remarks>A reason continues "McmcX failed: ", so it starts in lower case and ends with a full stop.</remarks>
internal static class Wording
{
    private static Vocabulary Caller => Vocabulary.Current;

    public static string Of(Reason reason) => reason switch
    {
        Stated stated => stated.Words,
        WithSampler(var role, var inner) => WithRole(role, Of(inner)),
        Fault fault => Of(fault) + CircumstancesOf(fault.Place.Chain),
        _ => PilotWording.Of(reason)
            ?? BudgetWording.Of(reason)
            ?? AuditWording.Of(reason)
            ?? RecordedWording.Of(reason)
            ?? OfRun(reason),
    };

    public static string WithRole(string role, string words) => $"with the sampler {role} the change, {words}";

    /// <summary>Sentences that follow any fault of a chain, with a space before them; often none.</summary>
    public static string CircumstancesOf(ChainId? chain) => chain?.Circumstances is { } words ? " " + words : "";

    private static string Of(Fault fault) => fault switch
    {
        Threw(var culprit, var error, var place) =>
            $"{culprit ?? "the sampler"} threw {error.GetType().Name} {place}: {error.Message}",
        ImpossibleValue(var name, var value, var (min, max), var place) when double.IsFinite(value) =>
            $"{name} left its declared range {Text.Range(min, max, max - min)} "
            + $"with {Text.Resolved(value, Math.Max(min - value, value - max))} {place}.",
        ImpossibleValue(var name, var value, _, var place) => $"{name} returned {Text.Number(value)} {place}.",
        SumOverflowed(var name, var place) => $"{name} returned values too large to add up {place}.",
        FaultAt(var reason, var place) => $"{Of(reason).TrimEnd('.')} ({place}).",
        OrderBroken(var words, var place) => $"{place}, {words}.",
        RunReturnedNull(var run, { } draw) => $"{run} returned null as draw {Text.Count(draw)}.",
        RunReturnedNull(var run, _) => $"{run} returned null.",
        RunHadWrongLength(var run, var asked, var returned) =>
            $"{run} was asked for {Text.Count(asked)} draws, "
            + $"and returned {(returned is { } count ? Text.Count(count) : "more")}. "
            + "Return exactly as many as asked, without the warm-up.",
        RunsSharedAnArray(var run) =>
            $"{run} returned the same array as another run. Runs overlap, so each needs a new one.",
        _ => throw new UnreachableException($"{fault} has no words."),
    };

    private static string OfRun(Reason reason) => reason switch
    {
        ChainsCoincide({ Seed: null }, _) =>
            "every chain gave the same draws, or merged into them, so the chains are identical and not independent. "
            + $"Either the sampler runs in a fixed cycle, or it ignores its {Caller.Rng} for a seed of its own. "
            + $"Take all randomness from the {Caller.Rng}.",
        ChainsCoincide(var first, var second) =>
            $"{first} and {second} gave the same draws, as did the others, so the sampler ignores its seed or runs in "
            + $"a fixed cycle. Pass the seed to its random generator.{CircumstancesOf(first)}",
        NeverMoved(var steps) =>
            $"the chain never moved: in {Text.Count(steps)} steps, no chain left its first state. "
            + "Check that proposals can be accepted.",
        SharesState(var chain) =>
            $"the sampler shares state between chains: {chain} repeats itself when it is replayed alone, and gave "
            + "other draws beside the rest. "
            + (Caller.Threads is { } threads
                ? "Steps, statistics and densities run on several threads, so give each chain its own scratch space, "
                    + $"or set {threads} to 1."
                : "Chains take turns, so keep all that a step remembers in its state."),
        RunTooLong(var draws) => $"a run would need {Text.Count(draws)} draws, which is more than an array holds.",
        RunReusedStates(var run, var arrays) =>
            $"{run} returned "
            + (arrays == 1 ? "the same array for every draw" : $"the same {Text.Count(arrays)} arrays in turn")
            + ". Either the state is reused and needs a copy for each draw, or the chain never moved.",
        CopiesStayApart(var distance, var steps, var maxSteps) =>
            (distance is { } apart
                ? $"the two copies were still {Text.Number(apart, 3)} apart within {Text.Count(steps)} steps of "
                    + "their starts, and "
                : "")
            + $"{Caller.MaxSteps} ({Text.Count(maxSteps)}) is too small for blocks in which they meet. "
            + $"Raise {Caller.MaxSteps} or tol, or look for what keeps the copies apart.",
        CopiesNeverMoved(var steps) =>
            $"neither copy ever moved in blocks of {Text.Count(steps)} steps. "
            + "Look for an update that is always rejected or never stored.",
        _ => throw new UnreachableException($"{reason} has no words."),
    };
}
