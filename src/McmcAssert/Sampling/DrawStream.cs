using System.Diagnostics;

namespace McmcAssert.Sampling;

/// <summary>Receives each block of one statistic's values, in order.</summary>
internal delegate void BlockObserver(int statistic, ReadOnlySpan<double> values);

/// <summary>One running chain, read in blocks so that the per-step loop only steps and stores.</summary>
internal abstract class DrawStream : IDisposable
{
    /// <summary>The most draws that are taken before their steps are counted. A block fits the fastest cache.</summary>
    public const int LongestBlock = 512;

    // With more statistics than this, each has a block of only this many draws, to save memory.
    private const int ShortBlock = 64;

    // Keeps the blocks from starting a power of two apart, where they would crowd the same lines of the cache.
    private const int Padding = 8;

    // Under a time limit, strides grow while they take less than a second's this part.
    private const int GlancesPerSecond = 200;

    // The state is looked at after each of the first draws, so that a short cycle cannot hide between evenly spaced
    // looks.
    private const int FirstLooks = 3;

    private readonly int blockSize;
    private readonly bool isTimed;
    private double[] blocks = [];
    private int stride;
    private long lastGlance;
    private int looks;
    private ulong firstFingerprint;
    private bool statisticVaried;
    private bool hasMoved;
    private ulong trail;

    protected DrawStream(DrawSource source, Replicate replicate)
    {
        (Source, Replicate, isTimed) = (source, replicate, replicate.Context.TimeLimit is not null);
        blockSize = source.Statistics.Count > ShortBlock ? ShortBlock : LongestBlock;
        stride = isTimed ? 1 : blockSize;
    }

    public BlockObserver? Observer { get; set; }

    /// <summary>Receives the channels' moments after each block.</summary>
    public Action<Moments[]>? OnBlock { get; set; }

    /// <summary>About how many numbers a state holds.</summary>
    public abstract int StateSize { get; }

    /// <summary>Whether a new chain with the same stream would take the same steps.</summary>
    protected abstract bool CanReplay { get; }

    protected DrawSource Source { get; }

    protected Replicate Replicate { get; }

    /// <summary>Steps without evaluating the statistics.</summary>
    public void Skip(long draws)
    {
        while (draws > 0)
        {
            var count = (int)Math.Min(draws, stride);
            Advance(count);
            Count(count);
            GlanceAtTheClock(uncounted: 0);
            draws -= count;
        }
    }

    /// <summary>Takes draws and summarises each channel, in constant memory.</summary>
    public Moments[] Tally(long draws, Snapshots? snapshots = null)
    {
        // A paused chain needs no blocks, and with thousands of statistics they are large.
        blocks = Source.SpareBlocks.TryPop(out var spare)
            ? spare
            : new double[Source.Statistics.Count * (blockSize + Padding)];
        var totals = Source.SpareTotals.TryPop(out var used) && used.Length == Source.ChannelCount
            ? used
            : new Moments[Source.ChannelCount];
        Array.Clear(totals);
        for (long done = 0; done < draws; done += blockSize)
        {
            var count = (int)Math.Min(draws - done, blockSize);
            for (var filled = 0; filled < count;)
            {
                var most = Math.Min(count - filled, looks < FirstLooks ? 1 : stride);
                var taken = (int)Math.Min(most, snapshots?.Due ?? most);
                Fill(filled, filled + taken);
                filled += taken;
                if (snapshots is not null && (snapshots.Due -= taken) == 0)
                {
                    TakeSnapshot(snapshots, filled);
                }

                if (looks < FirstLooks)
                {
                    LookAtTheState();
                }

                GlanceAtTheClock(uncounted: filled);
            }

            Summarise(count, totals);
            Count(count);
        }

        Source.SpareBlocks.Push(blocks);
        statisticVaried = statisticVaried || Array.Exists(totals, total => total.Varies);
        hasMoved |= statisticVaried;
        if (!statisticVaried)
        {
            LookAtTheState();
        }

        return totals;
    }

    /// <summary>Some batches of this chain, with all else that it has shown so far.</summary>
    /// <param name="batches">They are taken as they are read.</param>
    public ChainTally Conclude(IEnumerable<Moments[]> batches)
    {
        var table = new BatchTable(Source.IsCompact);
        foreach (var batch in batches)
        {
            table.Add(batch);
            if (Source.IsCompact)
            {
                Source.SpareTotals.Push(batch);
            }
        }

        var cannotBeSeenToMove = Source.Facts.RunLength?.Draws == 1;
        return new(Replicate, table, hasMoved || cannotBeSeenToMove, trail);
    }

    /// <summary>
    /// Switches between the chain's kernel P and (P + P*)/2, which is reversible and has the same target.
    /// </summary>
    public abstract void Symmetrise(bool enabled);

    public abstract double[] Coordinates();

    public abstract void Dispose();

    protected abstract void Advance(int count);

    protected abstract void Fill(int start, int end);

    protected abstract ulong Fingerprint();

    protected abstract object Keep(int drawsAhead);

    protected Span<double> Block(int statistic) => blocks.AsSpan(statistic * (blockSize + Padding), blockSize);

    protected AtStep Locate(int drawsAhead) => Replicate.Locate((long)drawsAhead * Source.Costs.StepsPerDraw);

    /// <summary>A fault of this chain, with the way to see whether it recurs when the chain runs alone.</summary>
    protected SamplerFaultException Raise(Fault fault, Exception? cause = null) => new(fault, cause)
    {
        Replay = CanReplay && fault.Place is AtStep at ? () => ReplayTo(at.Step / Source.Costs.StepsPerDraw) : null,
    };

    private void ReplayTo(long draws) => Runner.Run(Source, [Replicate.Again()], draws - 1, draws: 1);

    private void Count(int draws) => Replicate.Count((long)draws * Source.Costs.StepsPerDraw);

    // Under a time limit, a slow sampler is stepped in shorter strides. Blocks, and so every digit, stay as they are.
    private void GlanceAtTheClock(int uncounted)
    {
        if (!isTimed)
        {
            return;
        }

        if (Replicate.IsAbandoned)
        {
            Count(uncounted);
        }

        var now = Stopwatch.GetTimestamp();
        var wasQuick = now - lastGlance < Stopwatch.Frequency / GlancesPerSecond;
        stride = wasQuick ? Math.Min(blockSize, 2 * stride) : Math.Max(1, stride / 2);
        lastGlance = now;
    }

    private void LookAtTheState()
    {
        var fingerprint = Fingerprint();
        firstFingerprint = looks++ == 0 ? fingerprint : firstFingerprint;
        hasMoved |= fingerprint != firstFingerprint;
        trail = StableHash.Mix(trail ^ fingerprint);
    }

    private void TakeSnapshot(Snapshots snapshots, int filled)
    {
        snapshots.Kept?.Add(Keep(filled));
        var (coordinates, statistics) = (Coordinates(), Snapshots.StatisticsOf(Source));
        var row = new double[statistics + coordinates.Length];
        for (var statistic = 0; statistic < statistics; statistic++)
        {
            row[statistic] = Block(statistic)[filled - 1];
        }

        coordinates.CopyTo(row, statistics);
        snapshots.Rows.Add(row);
        snapshots.Due = snapshots.Spacing;
    }

    private void Summarise(int count, Moments[] totals)
    {
        var block = OnBlock is null ? null : new Moments[totals.Length];
        for (var channel = 0; channel < totals.Length; channel++)
        {
            var moments = channel < Source.Statistics.Count ? OfStatistic(channel, count) : OfEvent(channel, count);
            totals[channel] += moments;
            block?[channel] = moments;
        }

        OnBlock?.Invoke(block!);
    }

    private Moments OfStatistic(int statistic, int count)
    {
        var values = Block(statistic)[..count];
        var moments = Moments.Of(values);
        var range = Source.Statistics[statistic].Facts.Range;
        var leftItsRange = moments.Min < range?.Min || moments.Max > range?.Max;
        if (!double.IsFinite(moments.Offset) || leftItsRange)
        {
            throw BadValue(statistic, values);
        }

        Observer?.Invoke(statistic, values);
        return moments;
    }

    private Moments OfEvent(int channel, int count)
    {
        var (_, statistic, above, upTo) = Source.Events[channel - Source.Statistics.Count];
        return Moments.OfEvent(Block(statistic)[..count], above, upTo);
    }

    private SamplerFaultException BadValue(int statistic, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!Source.IsPossible(statistic, values[i]))
            {
                return Raise(Source.Impossible(statistic, values[i], Locate(i + 1)));
            }
        }

        return new(new SumOverflowed(Source.NameOf(statistic), Locate(values.Length)));
    }
}
