namespace McmcAssert.Sampling;

/// <summary>Notices chains that repeat each other. They agree perfectly, and are worth no more than one.</summary>
internal static class IdenticalChains
{
    // Fewer chains or batches of a discrete statistic can coincide by chance.
    private const int FewestChains = 8;
    private const int FewestBatches = 64;

    /// <exception cref="UndecidableException">The chains repeat each other.</exception>
    public static void RequireNone(IReadOnlyList<ChainTally> tallies, DrawSource source)
    {
        if (tallies.Count > 1 && tallies.All(tally => tally.Moved) && RepeatEachOther(tallies, source))
        {
            throw new UndecidableException(new ChainsCoincide(tallies[0].Replicate.Id, tallies[1].Replicate.Id));
        }
    }

    /// <summary>
    /// Whether all chains went through the same states while no statistic varied, as a step counter does.
    /// </summary>
    public static bool ShareATrail(IReadOnlyList<ChainTally> tallies) =>
        tallies.All(tally => tally.Moved && tally.Trail == tallies[0].Trail);

    private static bool RepeatEachOther(IReadOnlyList<ChainTally> tallies, DrawSource source)
    {
        var (first, ignoreTheirStreams) = (tallies[0], !tallies.Any(tally => tally.UsedRng));
        var varying = Enumerable.Range(0, source.Statistics.Count).FirstOrDefault(i => first.Total(i).Varies, -1);
        if (varying < 0)
        {
            return ignoreTheirStreams && ShareATrail(tallies);
        }

        var batches = first.Batches.Count;
        var areMany = tallies.Count >= FewestChains && tallies.Count * batches >= FewestBatches;
        var variesThroughout =
            batches >= FewestBatches / 2 && Enumerable.Range(0, batches).All(i => first.Batches[i, varying].Varies);
        var isNoCoincidence = areMany || ignoreTheirStreams || variesThroughout;
        return isNoCoincidence && tallies.Channel(varying).ChainsCoincide();
    }
}
