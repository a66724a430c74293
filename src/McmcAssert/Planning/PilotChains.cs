using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Runs a pilot's chains in windows that double in length. Live chains go on from round to round; whole runs start afresh.</summary>
internal sealed class PilotChains(RunContext context, DrawSource source, int count, string phase) : IDisposable
{
    private const long FirstWindow = 16;
    private const int SnapshotsPerBatch = 16;

    private readonly DrawStream?[] streams = new DrawStream?[count];
    private Replicate[]? replicates;
    private long position;
    private int rounds;

    public long Steps { get; private set; }

    public int StateSize { get; private set; }

    private bool AreWholeRuns => source.Facts.Runs is not null;

    /// <summary>The steps that it takes to reach the end of the window of this length.</summary>
    public double StepsFor(long length) => count * source.StepsFor(2.0 * length - position);

    /// <summary>Runs to the end of the window that is <paramref name="length"/> long and has as many draws before it. Gives the new windows.</summary>
    public PilotWindow[] Extend(long length)
    {
        List<(long Start, long Length)> spans = position == 0 ? [(0, FirstWindow)] : [];
        for (var start = Math.Max(position, FirstWindow); start <= length; start *= 2)
        {
            spans.Add((start, start));
        }

        if (replicates is null || AreWholeRuns)
        {
            replicates = context.Replicates(rounds++ == 0 ? phase : $"{phase}, round {rounds}", count);
        }

        var byChain = Counted(replicate =>
        {
            var stream = streams[replicate.Index] ??= source.Open(replicate, 2 * length);
            var read = spans.ConvertAll(span => Read(stream, replicate, span.Length, isLast: span.Start == length));
            StateSize = replicate.Index == 0 ? stream.StateSize : StateSize;
            if (AreWholeRuns)
            {
                streams[replicate.Index] = null;
                stream.Dispose();
            }

            return read;
        });
        position = AreWholeRuns ? 0 : 2 * length;
        return [.. spans.Select((span, i) =>
            new PilotWindow(span.Start, span.Length, [.. byChain.Select(chain => chain[i].Tally)], [.. byChain.Select(chain => chain[i].Snapshots)]))];
    }

    /// <summary>Continues live chains, with the reversible kernel (P + P*)/2 if there is a P*, and takes a snapshot every few states.</summary>
    public List<double[]>[] Trace(int snapshots, long spacing) => Counted(replicate =>
    {
        var (stream, trace) = (streams[replicate.Index]!, new List<double[]>(snapshots));
        stream.Symmetrise(!source.Facts.IsReversible);
        stream.Tally(snapshots * spacing, trace, spacing);
        stream.Symmetrise(false);
        return trace;
    });

    public void Dispose()
    {
        // A chain that was left behind at the time limit may still be inside the sampler.
        if (!(context.TimeLeft <= TimeSpan.Zero) || !AreWholeRuns)
        {
            Array.ForEach(streams, stream => stream?.Dispose());
        }
    }

    // An ensemble's draws take its walkers in turn. A spacing that shares a factor with their count would watch only some of them.
    private static long OutOfStep(long spacing)
    {
        while (spacing % 2 == 0 || spacing % 3 == 0 || spacing % 5 == 0)
        {
            spacing--;
        }

        return spacing;
    }

    private TResult[] Counted<TResult>(Func<Replicate, TResult> work)
    {
        var before = context.Steps;
        try
        {
            return context.Map(replicates!, work);
        }
        finally
        {
            Steps += context.Steps - before;
        }
    }

    private (ChainTally Tally, List<double[]> Snapshots) Read(DrawStream stream, Replicate replicate, long length, bool isLast)
    {
        // A long round is cut finer, so that its extra draws can buy a smaller margin.
        var coarse = PilotRound.BatchesInAll / count;
        var finest = source.ChannelCount > 64 ? 2 * coarse : 8 * coarse;
        var batches = isLast ? (int)Math.Clamp(length / 16, coarse, finest) : 1;
        var spacing = Math.Max(1, length / (isLast ? SnapshotsPerBatch * coarse : SnapshotsPerBatch));
        spacing = AreWholeRuns ? OutOfStep(spacing) : spacing;
        var (snapshots, batch) = (new List<double[]>(), length / batches);
        Moments[][] tallies = [.. Enumerable.Range(0, batches).Select(i => stream.Tally(batch, snapshots, spacing, earlier: i * batch))];
        return (ChainTally.Of(tallies, stream, replicate), snapshots);
    }
}
