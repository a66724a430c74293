using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>
/// Runs a pilot's chains in windows that double in length. Chains that can be resumed go on from round to round, and
/// others start afresh. Nothing else in the pilot depends on that difference.
/// </summary>
internal sealed class PilotChains(RunContext context, DrawSource source, PilotSize size, string phase)
{
    private readonly bool resumes = source.Sampler.CanResume;
    private readonly DrawStream?[] paused = new DrawStream?[size.Chains];
    private Replicate[]? replicates;
    private long position;
    private int rounds;

    public long Steps { get; private set; }

    public int StateSize { get; private set; }

    /// <summary>The steps that it takes to reach the end of the window of this length.</summary>
    public double StepsFor(long length) => size.Chains * source.Costs.Steps(2.0 * length - position);

    public long FirstLength()
    {
        if (resumes)
        {
            return PilotPolicy.FirstLength;
        }

        var costs = source.Costs;
        var worthwhile = Math.Clamp(costs.StartInDraws, FirstWholeRun, LongestFirstWholeRun);
        var affordable = context.Remaining / (FirstRoundsInBudget * size.Chains * costs.StepsPerDraw);
        var length = Math.Min(worthwhile, Math.Min(affordable, costs.LongestChain / 2.0));
        return Math.Max(2 * PilotPolicy.FirstLength, Series.PowerOfTwoUpTo(length));
    }

    public long NextLength(PilotRound last)
    {
        var wasFarTooShort = !resumes && !last.IsSettled && !last.IsNearlySettled;
        return wasFarTooShort && StepsFor(4 * last.Length) <= context.Remaining ? 4 * last.Length : 2 * last.Length;
    }

    /// <summary>Runs to the end of the window of this length, which has as many draws before it.</summary>
    /// <param name="snapshots">The fewest looks at the state that are wanted in that window.</param>
    /// <returns>The new windows, in order.</returns>
    public PilotWindow[] Extend(long length, int snapshots)
    {
        List<(long Start, long Length)> spans = position == 0 ? [(0, FirstWindow)] : [];
        for (var start = Math.Max(position, FirstWindow); start <= length; start *= 2)
        {
            spans.Add((start, start));
        }

        if (replicates is null || !resumes)
        {
            replicates = context.Replicates(rounds++ == 0 ? phase : $"{phase}, round {rounds}", size.Chains);
        }

        var byChain = Map(replicate =>
        {
            var stream = paused[replicate.Index] ?? source.Open(replicate, 2 * length);
            using var wholeRun = resumes ? null : stream;
            paused[replicate.Index] = resumes ? context.Own(stream) : null;
            var read = spans.ConvertAll(span => Read(stream, span.Length, span.Start == length ? snapshots : null));
            StateSize = replicate.Index == 0 ? stream.StateSize : StateSize;
            return read;
        });
        position = resumes ? 2 * length : 0;
        return [.. spans.Select((span, i) => new PilotWindow(
            span.Start,
            span.Length,
            [.. byChain.Select(chain => chain[i].Tally)],
            [.. byChain.Select(chain => chain[i].Snapshots.Rows)],
            [.. byChain.SelectMany(chain => chain[i].Snapshots.Kept ?? [])]))];
    }

    /// <summary>Goes on with a reversible kernel, and takes a snapshot every few states. Null if it cannot.</summary>
    public List<double[]>[]? Trace(int snapshots, long spacing) =>
        !resumes || size.Chains * source.Costs.Steps(snapshots * spacing) > context.Remaining ? null : Map(replicate =>
        {
            var (stream, trace) = (paused[replicate.Index]!, new Snapshots(spacing));
            stream.Symmetrise(!source.Facts.IsReversible);
            stream.Tally(snapshots * spacing, trace);
            stream.Symmetrise(false);
            return trace.Rows;
        });

    // An ensemble gives its walkers in turn. A spacing with a factor of their count would watch only some of them.
    private static long OutOfStep(long spacing)
    {
        while (spacing % 2 == 0 || spacing % 3 == 0 || spacing % 5 == 0)
        {
            spacing--;
        }

        return spacing;
    }

    private TResult[] Map<TResult>(Func<Replicate, TResult> work)
    {
        var before = context.Steps;
        var results = context.Map(replicates!, work);
        Steps += context.Steps - before;
        return results;
    }

    /// <param name="wanted">The fewest snapshots, for the window that is judged; null for an earlier one.</param>
    private (ChainTally Tally, Snapshots Snapshots) Read(DrawStream stream, long length, int? wanted)
    {
        var coarse = size.BatchesPerChain;
        var finest = coarse * (source.ChannelCount > ManyChannels ? 2 : FinestCut);
        var batches = wanted is null ? 1 : (int)Math.Clamp(length / SnapshotsPerBatch, coarse, finest);
        var looks = wanted is { } fewest ? Math.Max(fewest, SnapshotsPerBatch * coarse) : SnapshotsPerBatch;
        var spacing = Math.Max(1, length / looks);
        var snapshots = new Snapshots(resumes ? spacing : OutOfStep(spacing)) { Kept = wanted > 0 ? [] : null };
        var tallies = Enumerable.Range(0, batches).Select(_ => stream.Tally(length / batches, snapshots));
        return (stream.Conclude([.. tallies]), snapshots);
    }
}
