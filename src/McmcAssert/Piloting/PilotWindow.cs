namespace McmcAssert.Piloting;

/// <summary>The same stretch of every pilot chain.</summary>
/// <param name="Start">The draws before it in each chain.</param>
/// <param name="Snapshots">By chain, then by time: the statistics if they are few, then the coordinates.</param>
/// <param name="Kept">What the source keeps of the state at each snapshot, if that was asked for.</param>
internal sealed record PilotWindow(
    long Start,
    long Length,
    IReadOnlyList<ChainTally> Tallies,
    IReadOnlyList<List<double[]>> Snapshots,
    IReadOnlyList<object> Kept)
{
    public long End => Start + Length;

    public static PilotWindow Of(
        long start, long length, IEnumerable<(ChainTally Tally, Snapshots Snapshots)> chains) => new(
        start,
        length,
        [.. chains.Select(chain => chain.Tally)],
        [.. chains.Select(chain => chain.Snapshots.Rows)],
        [.. chains.SelectMany(chain => chain.Snapshots.Kept ?? [])]);

    /// <summary>With only what is needed of a window that is no longer the last.</summary>
    public PilotWindow Condensed() =>
        this with
        {
            Tallies = [.. Tallies.Select(tally => tally with { Batches = tally.Batches.Merged() })],
            Kept = []
        };

    public Moments[] ChainTotals(int channel) => [.. Tallies.Select(tally => tally.Total(channel))];
}
