namespace McmcAssert.Sampling;

/// <summary>
/// Runs a chain again with nothing beside it. Steps and densities run on several threads, so a sampler that shares
/// state between its chains can be right by itself and wrong in a check.
/// </summary>
internal static class Replay
{
    /// <param name="original">The chain's tally of <paramref name="draws"/> draws after its burn-in.</param>
    /// <param name="channel">The channel to compare; null to compare the last state's coordinates.</param>
    /// <returns>Null if it gives the same draws, or if the budget has no room to tell.</returns>
    /// <exception cref="UndecidableException">It repeats itself alone, and did something else in company.</exception>
    public static ReplayDiffers? Of(DrawSource source, ChainTally original, long burnIn, long draws, int? channel)
    {
        var context = original.Replicate.Context;
        if (!original.UsedRng || 2 * source.Costs.Steps((double)burnIn + draws) > context.Remaining)
        {
            return null;
        }

        try
        {
            var alone = Again();
            return AreSame(alone, original) ? null
                : AreSame(Again(), alone) ? throw new UndecidableException(new SharesState(original.Replicate.Id))
                : new(original.Replicate.Id);
        }
        catch (TimeLimitException)
        {
            return null;
        }

        ChainTally Again() => context.Map([original.Replicate.Again()], replicate =>
        {
            using var stream = source.Open(replicate, burnIn + draws);
            return Runner.Read(stream, burnIn, draws, original.Batches.Count).EndingAt(stream);
        })[0];

        bool AreSame(ChainTally one, ChainTally other) =>
            channel is { } i ? one.Total(i) == other.Total(i) : one.End.SequenceEqual(other.End);
    }
}
