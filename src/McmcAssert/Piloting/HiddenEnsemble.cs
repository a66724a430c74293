using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>
/// Finds the walkers of an ensemble that was not declared. They take turns, so a pilot that is shorter than a few
/// sweeps takes them for independent draws, and sees neither their start nor their fault.
/// </summary>
internal static class HiddenEnsemble
{
    /// <summary>
    /// Whether a first round could be that of an ensemble. A kernel's state shows all of its walkers.
    /// </summary>
    public static bool IsPossible(DrawSource source, PilotRound first) =>
        source.Sampler.HidesItsState
        && source.Facts is { Walkers: null, RunLength: null, DeclaresMixing: false }
        && first.Moved
        && NeighboursLookIndependent(first);

    /// <summary>The period of one much longer run; null if it has none.</summary>
    public static int? Walkers(RunContext context, DrawSource source, int stateSize, string phase)
    {
        var costs = source.Sampler.Costs(stateSize);
        var affordable = costs.DrawsWithin(context.Remaining / FirstRoundsInBudget, chains: 1, burnIn: 0);
        var length = (long)Math.Min(DrawsToFindWalkers, Math.Min(affordable, costs.LongestChain));
        if (length < FirstWholeRun)
        {
            return null;
        }

        var rows = context.Map(context.Replicates($"{phase}, one long run", 1), replicate =>
        {
            using var stream = source.Open(replicate, length);
            var snapshots = new Snapshots(spacing: 1);
            stream.Tally(length, snapshots);
            return snapshots.Rows;
        });
        return MonitoredFunction.From(rows, source)
            .Where(f => !f.Name.IsSpread)
            .Take(ColumnsToFindWalkers)
            .Select(f => Interleaving.LongPeriod(f.Raw[0]))
            .FirstOrDefault(period => period is not null);
    }

    private static bool NeighboursLookIndependent(PilotRound round)
    {
        var batches = Series.PowerOfTwoUpTo((double)round.Window.Snapshots[0].Count / NeighboursInABatch);
        var times = round.Monitored.Where(mixing => !mixing.Name.IsSpread)
            .Select(mixing => Series.Of(mixing.Monitored!.Values, batches))
            .Select(series => series.Time(series.Spread(batches)));
        return times.DefaultIfEmpty(double.NaN).Average() < IndependentTime;
    }
}
