using McmcAssert.Estimators;

namespace McmcAssert.Running;

/// <summary>What one chain of a run leaves behind.</summary>
/// <param name="Batches">By batch, then by channel.</param>
internal sealed record ChainTally(Moments[][] Batches, bool Moved)
{
    /// <summary>Whether the sampler drew from the stream that it was given.</summary>
    public bool UsedRng { get; init; }
}

/// <summary>Runs independent chains in parallel, streaming their draws into moments.</summary>
internal static class Runner
{
    private const int BatchesPerChain = 64;
    private const int BatchesInAll = 1024;

    /// <summary>Runs a burn-in and then <paramref name="draws"/> draws on each replicate, both counted in states of the chain.</summary>
    /// <param name="observe">Gives the observer of a replicate's raw values, if any.</param>
    /// <param name="batches">Batches for each chain, a power of two, where these replicates are only one wave of many.</param>
    public static ChainTally[] Run(
        RunContext context, DrawSource source, Replicate[] replicates, long burnIn, long draws,
        Func<Replicate, BlockObserver>? observe = null, int? batches = null) =>
        context.Map(replicates, replicate =>
        {
            using var stream = source.Open(replicate);
            stream.Observer = observe?.Invoke(replicate);
            stream.Skip(burnIn);
            var count = 1 << (int)long.Log2(Math.Min(draws, batches ?? Math.Max(BatchesPerChain, 2 * BatchesInAll / (replicates.Length + 1))));
            Moments[][] tallies = [.. Enumerable.Range(0, count).Select(i => stream.Tally(Series.Cut(draws, i + 1, count) - Series.Cut(draws, i, count)))];
            return new ChainTally(tallies, stream.HasMoved) { UsedRng = replicate.HasDrawn };
        });

    public static Series Channel(this IEnumerable<ChainTally> tallies, int channel) =>
        new([.. tallies.Select(tally => Array.ConvertAll(tally.Batches, batch => batch[channel]))]);
}
