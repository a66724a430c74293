namespace McmcAssert.Running;

/// <summary>Notices chains that repeat each other. They agree perfectly, and are worth no more than one.</summary>
internal static class IdenticalChains
{
    // Fewer chains or batches of a discrete statistic can coincide by chance.
    private const int FewestChains = 8;
    private const int FewestBatches = 64;

    /// <summary>Whether some statistic varies, and does so alike in all chains; or all moved with no help from their streams, and alike.</summary>
    public static bool RepeatEachOther(IReadOnlyList<ChainTally> tallies, DrawSource source)
    {
        if (tallies.Count < 2 || !tallies.All(tally => tally.Moved))
        {
            return false;
        }

        var varying = Enumerable.Range(0, source.Statistics.Count).FirstOrDefault(statistic => tallies[0].Total(statistic).Varies, -1);
        if (varying < 0)
        {
            return !tallies.Any(tally => tally.UsedRng) && ShareATrail(tallies);
        }

        var isNoCoincidence = tallies.Count * tallies[0].Batches.Length >= FewestBatches && tallies.Count >= FewestChains;
        return (isNoCoincidence || !tallies.Any(tally => tally.UsedRng) || VariesInEveryBatch(tallies[0], varying))
            && tallies.Channel(varying).ChainsCoincide();
    }

    /// <summary>Whether all chains went through the same states while no statistic varied. A mere step counter looks so too.</summary>
    public static bool ShareATrail(IReadOnlyList<ChainTally> tallies) => tallies.All(tally => tally.Moved && tally.Trail == tallies[0].Trail);

    public static string Describe(IReadOnlyList<ChainTally> tallies, DrawSource source) => source.Facts.Runs is null
        ? "every chain gave the same draws, or merged into them, so the chains are identical and not independent. Either the sampler runs in a "
            + "fixed cycle, or it ignores its Rng for a seed of its own. Take all randomness from the Rng"
        : $"{tallies[0].Replicate} and {tallies[1].Replicate} gave the same draws, as did the others, so the sampler ignores its seed or runs in a "
            + "fixed cycle. Pass the seed to its random generator";

    private static bool VariesInEveryBatch(ChainTally tally, int statistic) =>
        tally.Batches.Length >= FewestBatches / 2 && tally.Batches.All(batch => batch[statistic].Varies);
}
