using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>
/// Runs a pilot's chains in windows that double in length. Chains that can be resumed go on from round to round, and
/// others start afresh. An ensemble's windows are whole sweeps.
/// </summary>
internal sealed class LengtheningChains(RunContext context, DrawSource source, PilotSize size, string phase)
    : PilotChains(context, size)
{
    private readonly RunContext context = context;
    private readonly bool resumes = source.Sampler.CanResume;
    private readonly DrawStream?[] paused = new DrawStream?[size.Chains];
    private Replicate[]? replicates;
    private long position;
    private int rounds;

    public override long FirstExtent
    {
        get
        {
            if (resumes || Size.Walkers > 1)
            {
                return FirstLength * Size.Walkers;
            }

            var costs = source.Costs;
            var worthwhile = Math.Clamp(costs.StartInDraws, FirstWholeRun, LongestFirstWholeRun);
            var affordable = context.Remaining / (FirstRoundsInBudget * Size.Chains * costs.StepsPerDraw);
            var length = Math.Min(worthwhile, Math.Min(affordable, costs.LongestChain / 2.0));
            return Math.Max(2 * FirstLength, Series.PowerOfTwoUpTo(length));
        }
    }

    public override bool IsOutOfPatience(long steps) => steps >= Math.Max(Patience, PatienceInSweeps * Size.Walkers);

    public override double StepsFor(long extent) => Size.Chains * source.Costs.Steps(2.0 * extent - position);

    public override long NextExtent(long extent, PilotRound last)
    {
        var wasFarTooShort = !resumes && !last.IsSettled && !last.IsNearlySettled;
        return wasFarTooShort && StepsFor(4 * extent) <= context.Remaining ? 4 * extent : 2 * extent;
    }

    public override PilotWindow[] Extend(long extent, int kept)
    {
        var first = FirstWindow * Size.Walkers;
        List<(long Start, long Length)> spans = position == 0 ? [(0, first)] : [];
        for (var start = Math.Max(position, first); start <= extent; start *= 2)
        {
            spans.Add((start, start));
        }

        if (replicates is null || !resumes)
        {
            replicates = context.Replicates(rounds++ == 0 ? phase : $"{phase}, round {rounds}", Size.Chains);
        }

        var byChain = context.Map(replicates, replicate =>
        {
            var stream = paused[replicate.Index] ?? source.Open(replicate, 2 * extent);
            using var wholeRun = resumes ? null : stream;
            paused[replicate.Index] = resumes ? context.Own(stream) : null;
            var read = spans.ConvertAll(span => Read(stream, span.Length, span.Start == extent ? kept : null));
            StateSize = replicate.Index == 0 ? stream.StateSize : StateSize;
            return read;
        });
        position = resumes ? 2 * extent : 0;
        return [.. spans.Select((span, i) => PilotWindow.Of(span.Start, span.Length, byChain.Select(own => own[i])))];
    }

    public override List<double[]>[]? Trace(int snapshots, long spacing)
    {
        var isAffordable = Size.Chains * source.Costs.Steps(snapshots * spacing) <= context.Remaining;
        return !resumes || !isAffordable || Size.Walkers > 1 ? null : context.Map(replicates!, replicate =>
        {
            var (stream, trace) = (paused[replicate.Index]!, new Snapshots(spacing));
            stream.Symmetrise(!source.Facts.IsReversible);
            stream.Tally(snapshots * spacing, trace);
            stream.Symmetrise(false);
            return trace.Rows;
        });
    }

    // An ensemble gives its walkers in turn. A spacing with a factor of their count would watch only some of them.
    private static long OutOfStep(long spacing)
    {
        while (spacing % 2 == 0 || spacing % 3 == 0 || spacing % 5 == 0)
        {
            spacing--;
        }

        return spacing;
    }

    /// <param name="kept">The fewest states to keep, for the window that is judged; null for an earlier one.</param>
    private (ChainTally Tally, Snapshots Snapshots) Read(DrawStream stream, long length, int? kept)
    {
        var (coarse, sweeps) = (Size.BatchesPerChain, length / Size.Walkers);
        var finest = coarse * (source.ChannelCount > ManyChannels ? 2 : FinestCut);
        var batches = kept is null ? 1 : (int)Math.Clamp(sweeps / SnapshotsPerBatch, coarse, finest);
        var looks = kept is { } fewest ? Math.Max(fewest, SnapshotsPerBatch * coarse) : SnapshotsPerBatch;

        // A known ensemble is watched through one walker, whose path shows the mixing. States are kept of them all.
        var watchesOneWalker = Size.Walkers > 1 ? kept is null or 0 : resumes;
        var spacing = watchesOneWalker
            ? Math.Max(1, sweeps / looks) * Size.Walkers
            : OutOfStep(Math.Max(1, length / looks));
        var snapshots = new Snapshots(spacing) { Kept = kept > 0 ? [] : null };
        return (Runner.Read(stream, burnIn: 0, length, batches, snapshots).EndingAt(stream), snapshots);
    }
}
