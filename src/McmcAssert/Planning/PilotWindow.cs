using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>The same stretch of every pilot chain.</summary>
/// <param name="Start">The draws before it in each chain.</param>
/// <param name="Snapshots">By chain, then by time: the statistics if they are few, then the coordinates.</param>
internal sealed record PilotWindow(long Start, long Length, IReadOnlyList<ChainTally> Tallies, IReadOnlyList<List<double[]>> Snapshots)
{
    public long End => Start + Length;

    public Moments[] ChainTotals(int channel) => [.. Tallies.Select(tally => tally.Total(channel))];
}
