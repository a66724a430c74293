using McmcAssert.Estimators;

namespace McmcAssert.Running;

/// <summary>Runs independent chains in parallel, streaming their draws into moments.</summary>
internal static class Runner
{
    private const int BatchesPerChain = 64;
    private const int BatchesInAll = 1024;

    /// <summary>Runs a burn-in and then <paramref name="draws"/> draws on each replicate, both counted in states of the chain.</summary>
    /// <param name="observe">Gives the observer of a replicate's raw values, if any.</param>
    /// <param name="batches">Batches for each chain, a power of two.</param>
    public static ChainTally[] Run(
        RunContext context, DrawSource source, Replicate[] replicates, long burnIn, long draws,
        Func<Replicate, BlockObserver>? observe = null, int? batches = null) =>
        context.Map(replicates, replicate =>
        {
            using var stream = source.Open(replicate, burnIn + draws);
            stream.Observer = observe?.Invoke(replicate);
            return Read(stream, replicate, burnIn, draws, batches ?? DefaultBatches(replicates.Length));
        });

    public static int DefaultBatches(int chains) => Math.Max(BatchesPerChain, 2 * BatchesInAll / (chains + 1));

    /// <param name="batches">Rounded down to a power of two.</param>
    public static ChainTally Read(DrawStream stream, Replicate replicate, long burnIn, long draws, int batches)
    {
        stream.Skip(burnIn);
        var count = 1 << (int)long.Log2(Math.Min(draws, batches));
        Moments[][] tallies = [.. Enumerable.Range(0, count).Select(i => stream.Tally(Series.Cut(draws, i + 1, count) - Series.Cut(draws, i, count)))];
        return ChainTally.Of(tallies, stream, replicate);
    }

    public static Series Channel(this IEnumerable<ChainTally> tallies, int channel) =>
        new([.. tallies.Select(tally => Array.ConvertAll(tally.Batches, batch => batch[channel]))]);
}
