using System.Diagnostics;
using McmcAssert.Estimators;

namespace McmcAssert.Running;

/// <summary>Receives each block of one statistic's values, in order.</summary>
internal delegate void BlockObserver(int statistic, ReadOnlySpan<double> values);

/// <summary>One running chain, read in blocks so that the per-step loop only steps and stores.</summary>
internal abstract class DrawStream : IDisposable
{
    /// <summary>A snapshot holds the statistics only if they are this few.</summary>
    public const int MaxStatisticsInSnapshot = 16;

    /// <summary>The most draws that are taken before their steps are counted.</summary>
    public const int LongestBlock = 512;

    // The state is looked at after each of the first draws, so that a short cycle cannot hide between evenly spaced looks.
    private const int FirstLooks = 3;

    private readonly int blockSize;
    private readonly bool isTimed;
    private int stride;
    private long lastGlance;
    private int looks;
    private ulong firstFingerprint;
    private bool statisticVaried;

    protected DrawStream(DrawSource source, Replicate replicate)
    {
        (Source, Replicate, isTimed) = (source, replicate, replicate.Context.TimeLimit is not null);
        blockSize = source.Statistics.Count > 64 ? 64 : LongestBlock;
        stride = isTimed ? 1 : blockSize;
        Blocks = [.. source.Statistics.Select(_ => new double[blockSize])];
    }

    /// <summary>Whether the state or a statistic has been seen to change.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>A hash of the states that were looked at while no statistic varied.</summary>
    public ulong Trail { get; private set; }

    public BlockObserver? Observer { get; set; }

    /// <summary>Receives the channels' moments after each block.</summary>
    public Action<Moments[]>? OnBlock { get; set; }

    /// <summary>About how many numbers a state holds.</summary>
    public abstract int StateSize { get; }

    protected DrawSource Source { get; }

    protected Replicate Replicate { get; }

    protected double[][] Blocks { get; }

    /// <summary>Steps without evaluating the statistics.</summary>
    public void Skip(long draws)
    {
        while (draws > 0)
        {
            var count = (int)Math.Min(draws, stride);
            Advance(count);
            Replicate.Count((long)count * Source.StepsPerDraw);
            GlanceAtTheClock(uncounted: 0);
            draws -= count;
        }
    }

    /// <summary>Takes draws and summarises each channel, in constant memory.</summary>
    /// <param name="snapshots">If given, receives the statistics and then the coordinates at every <paramref name="spacing"/>-th draw.</param>
    /// <param name="earlier">The draws that count toward that spacing already.</param>
    public Moments[] Tally(long draws, List<double[]>? snapshots = null, long spacing = long.MaxValue, long earlier = 0)
    {
        var totals = new Moments[Source.ChannelCount];
        for (long done = 0; done < draws; done += blockSize)
        {
            var count = (int)Math.Min(draws - done, blockSize);
            for (var filled = 0; filled < count;)
            {
                var most = Math.Min(count - filled, looks < FirstLooks ? 1 : stride);
                var end = filled + (int)Math.Min(most, spacing - (earlier + done + filled) % spacing);
                Fill(filled, end);
                filled = end;
                if ((earlier + done + filled) % spacing == 0)
                {
                    snapshots?.Add(Snapshot(filled - 1));
                }

                if (looks < FirstLooks)
                {
                    LookAtTheState();
                }

                GlanceAtTheClock(uncounted: filled);
            }

            Summarise(count, totals);
            Replicate.Count((long)count * Source.StepsPerDraw);
        }

        statisticVaried = statisticVaried || Array.Exists(totals, total => total.Varies);
        HasMoved |= statisticVaried;
        if (!statisticVaried)
        {
            LookAtTheState();
        }

        return totals;
    }

    /// <summary>Switches between the chain's kernel P and (P + P*)/2, which is reversible and has the same target.</summary>
    public abstract void Symmetrise(bool enabled);

    public abstract double[] Coordinates();

    public abstract void Dispose();

    protected abstract void Advance(int count);

    protected abstract void Fill(int start, int end);

    protected abstract ulong Fingerprint();

    /// <summary>False for an exception that already says what happened, or that only obeys a request to stop.</summary>
    protected bool IsFault(Exception error) => error is not (SamplerFaultException or UndecidableException)
        && !(error is OperationCanceledException && Replicate.IsAbandoned);

    protected SamplerFaultException Fault(string culprit, Exception error, int drawsAhead) =>
        new($"{culprit} threw {error.GetType().Name} {Locate(drawsAhead)}: {error.Message}{Replicate.Circumstances}", error);

    protected string Locate(int drawsAhead) => Replicate.Locate((long)drawsAhead * Source.StepsPerDraw);

    // Under a time limit, a slow sampler is stepped in shorter strides. Blocks, and so every digit, stay as they are.
    private void GlanceAtTheClock(int uncounted)
    {
        if (!isTimed)
        {
            return;
        }

        if (Replicate.IsAbandoned)
        {
            Replicate.Count((long)uncounted * Source.StepsPerDraw);
        }

        var now = Stopwatch.GetTimestamp();
        var wasQuick = now - lastGlance < Stopwatch.Frequency / 200;
        stride = wasQuick ? Math.Min(blockSize, 2 * stride) : Math.Max(1, stride / 2);
        lastGlance = now;
    }

    private void LookAtTheState()
    {
        var fingerprint = Fingerprint();
        firstFingerprint = looks++ == 0 ? fingerprint : firstFingerprint;
        HasMoved |= fingerprint != firstFingerprint;
        Trail = StableHash.Mix(Trail ^ fingerprint);
    }

    private double[] Snapshot(int index)
    {
        var coordinates = Coordinates();
        var statistics = Blocks.Length <= MaxStatisticsInSnapshot ? Blocks.Length : 0;
        var snapshot = new double[statistics + coordinates.Length];
        for (var statistic = 0; statistic < statistics; statistic++)
        {
            snapshot[statistic] = Blocks[statistic][index];
        }

        coordinates.CopyTo(snapshot, statistics);
        return snapshot;
    }

    private void Summarise(int count, Moments[] totals)
    {
        var block = OnBlock is null ? null : new Moments[totals.Length];
        for (var channel = 0; channel < totals.Length; channel++)
        {
            var moments = channel < Blocks.Length ? OfStatistic(channel, count) : OfEvent(Source.Events[channel - Blocks.Length], count);
            totals[channel] += moments;
            block?[channel] = moments;
        }

        OnBlock?.Invoke(block!);
    }

    private Moments OfStatistic(int statistic, int count)
    {
        var values = Blocks[statistic].AsSpan(0, count);
        var moments = Moments.Of(values);
        var leftItsRange = Source.Statistics[statistic].Facts.Range is var (min, max) && (moments.Min < min || moments.Max > max);
        if (!double.IsFinite(moments.Offset) || leftItsRange)
        {
            throw BadValue(statistic, values);
        }

        Observer?.Invoke(statistic, values);
        return moments;
    }

    private Moments OfEvent(Event counted, int count) => Moments.OfEvent(Blocks[counted.Statistic].AsSpan(0, count), counted.Above, counted.UpTo);

    private SamplerFaultException BadValue(int statistic, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (Source.Complaint(statistic, values[i]) is { } complaint)
            {
                return new($"{complaint} {Locate(i + 1)}.{Replicate.Circumstances}");
            }
        }

        return new($"{Source.NameOf(statistic)} returned values too large to add up {Locate(values.Length)}.{Replicate.Circumstances}");
    }
}
