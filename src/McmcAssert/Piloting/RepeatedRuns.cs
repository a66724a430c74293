using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>The pilot of a run as it is shipped: ever more independent runs of exactly that length.</summary>
internal sealed class RepeatedRuns(RunContext context, DrawSource source, RunLength length, string phase)
    : PilotChains(context, OfFixedRuns)
{
    private readonly RunContext context = context;
    private readonly List<(ChainTally Tally, Snapshots Snapshots)> runs = [];

    public override long FirstExtent => Size.Chains;

    public override bool IsOutOfPatience(long steps) => steps >= Patience || runs.Count >= MostFixedRuns;

    public override double StepsFor(long extent) => (extent - runs.Count) * source.Costs.Steps(length.Total);

    public override PilotWindow[] Extend(long extent, int kept)
    {
        // As many states are kept in all as a rough pilot's chains would give.
        var looks = Math.Max(1, kept * Rough.Chains / Size.Chains);
        runs.AddRange(context.Map(context.Replicates(phase, (int)extent - runs.Count, first: runs.Count), replicate =>
        {
            using var stream = source.Open(replicate, length.Total);
            var snapshots = new Snapshots(Math.Max(1, length.Draws / looks)) { Kept = kept > 0 ? [] : null };
            var tally = Runner.Read(stream, length.BurnIn, length.Draws, BatchesOfAFixedRun, snapshots);
            StateSize = replicate.Index == 0 ? stream.StateSize : StateSize;
            return (tally, snapshots);
        }));
        return [PilotWindow.Of(length.BurnIn, length.Draws, runs)];
    }
}
