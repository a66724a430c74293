namespace McmcAssert.Sampling;

/// <summary>Runs independent chains in parallel, streaming their draws into moments.</summary>
internal static class Runner
{
    // Enough batches for an audit to measure a variance to a few percent, at several batch lengths.
    private const int BatchesPerChain = 64;
    private const int BatchesInAll = 1024;

    /// <summary>Runs a burn-in and then <paramref name="draws"/> draws on each replicate.</summary>
    /// <param name="batches">Batches for each chain, a power of two.</param>
    /// <param name="observe">Gives the observer of a replicate's raw values.</param>
    public static ChainTally[] Run(
        DrawSource source, Replicate[] replicates, long burnIn, long draws,
        int? batches = null, Func<Replicate, BlockObserver>? observe = null) =>
        replicates[0].Context.Map(replicates, replicate =>
        {
            using var stream = source.Open(replicate, burnIn + draws);
            stream.Observer = observe?.Invoke(replicate);
            return Read(stream, burnIn, draws, batches ?? DefaultBatches(replicates.Length));
        });

    /// <summary>Runs chains and keeps every value: by statistic, then by chain, then by draw.</summary>
    public static double[][][] Record(DrawSource source, Replicate[] replicates, long burnIn, int draws)
    {
        double[][][] values = [.. source.Statistics.Select(_ => Array.ConvertAll(replicates, _ => new double[draws]))];
        Run(source, replicates, burnIn, draws, observe: replicate =>
        {
            var (chain, filled) = (Array.IndexOf(replicates, replicate), new int[values.Length]);
            return (statistic, block) =>
            {
                block.CopyTo(values[statistic][chain].AsSpan(filled[statistic]));
                filled[statistic] += block.Length;
            };
        });
        return values;
    }

    public static int DefaultBatches(int chains) => Math.Max(BatchesPerChain, 2 * BatchesInAll / (chains + 1));

    /// <param name="batches">Rounded down to a power of two.</param>
    public static ChainTally Read(DrawStream stream, long burnIn, long draws, int batches, Snapshots? snapshots = null)
    {
        stream.Skip(burnIn);
        var count = 1 << (int)long.Log2(Math.Min(draws, batches));
        var lengths = Enumerable.Range(0, count).Select(
            i => Series.Cut(draws, i + 1, count) - Series.Cut(draws, i, count));
        return stream.Conclude(lengths.Select(length => stream.Tally(length, snapshots)));
    }

    public static Series Channel(this IEnumerable<ChainTally> tallies, int channel) => tallies.Channels()(channel);

    /// <summary>Gives any channel of these chains. All of them share one list of the chains' batches.</summary>
    public static Func<int, Series> Channels(this IEnumerable<ChainTally> tallies)
    {
        BatchTable[] chains = [.. tallies.Select(tally => tally.Batches)];
        return channel => new(chains, channel);
    }
}
