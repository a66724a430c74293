using McmcAssert.Estimators;

namespace McmcAssert.Running;

/// <summary>Receives each block of one statistic's values, in order.</summary>
internal delegate void BlockObserver(int statistic, ReadOnlySpan<double> values);

/// <summary>One running chain, read in blocks so that the per-step loop only steps and stores.</summary>
internal abstract class DrawStream(DrawSource source, Replicate replicate) : IDisposable
{
    private const int BlockSize = 512;

    private ulong? firstFingerprint;

    /// <summary>Whether the state or a statistic has been seen to change.</summary>
    public bool HasMoved { get; private set; }

    public BlockObserver? Observer { get; set; }

    protected DrawSource DrawSource { get; } = source;

    protected Replicate Replicate { get; } = replicate;

    protected double[][] Blocks { get; } = [.. source.Statistics.Select(_ => new double[BlockSize])];

    /// <summary>Steps without evaluating the statistics.</summary>
    public void Skip(long draws)
    {
        for (; draws > 0; draws -= BlockSize)
        {
            var count = (int)Math.Min(draws, BlockSize);
            Advance(count);
            Replicate.Count((long)count * DrawSource.StepsPerDraw);
        }
    }

    /// <summary>Takes draws and summarises each channel, in constant memory.</summary>
    /// <param name="snapshots">If given, receives the statistics and then the coordinates at every <paramref name="spacing"/>-th draw.</param>
    public Moments[] Tally(long draws, List<double[]>? snapshots = null, long spacing = long.MaxValue)
    {
        var totals = new Moments[DrawSource.ChannelCount];
        for (long done = 0; done < draws; done += BlockSize)
        {
            var count = (int)Math.Min(draws - done, BlockSize);
            for (var filled = 0; filled < count;)
            {
                var end = filled + (int)Math.Min(count - filled, spacing - (done + filled) % spacing);
                Fill(filled, end);
                filled = end;
                if ((done + filled) % spacing == 0)
                {
                    snapshots?.Add(Snapshot(filled - 1));
                }
            }

            Summarise(count, totals);
            Replicate.Count((long)count * DrawSource.StepsPerDraw);
        }

        HasMoved = HasMoved || Array.Exists(totals, total => total.Varies) || StateChanged();
        return totals;
    }

    /// <summary>Switches between the chain's kernel P and (P + P*)/2, which is reversible and has the same target.</summary>
    public abstract void Symmetrise(bool enabled);

    public abstract void Dispose();

    protected abstract void Advance(int count);

    protected abstract void Fill(int start, int end);

    protected abstract double[] Coordinates();

    protected abstract ulong Fingerprint();

    protected SamplerFaultException Fault(string culprit, Exception error, int drawsAhead) =>
        new($"{culprit} threw {error.GetType().Name} {Locate(drawsAhead)}: {error.Message}", error);

    private string Locate(int drawsAhead) => Replicate.Locate((long)drawsAhead * DrawSource.StepsPerDraw);

    private bool StateChanged()
    {
        var fingerprint = Fingerprint();
        return fingerprint != (firstFingerprint ??= fingerprint);
    }

    private double[] Snapshot(int index)
    {
        var coordinates = Coordinates();
        var snapshot = new double[Blocks.Length + coordinates.Length];
        for (var statistic = 0; statistic < Blocks.Length; statistic++)
        {
            snapshot[statistic] = Blocks[statistic][index];
        }

        coordinates.CopyTo(snapshot, Blocks.Length);
        return snapshot;
    }

    private void Summarise(int count, Moments[] totals)
    {
        for (var statistic = 0; statistic < Blocks.Length; statistic++)
        {
            var values = Blocks[statistic].AsSpan(0, count);
            var block = Moments.Of(values);
            if (!double.IsFinite(block.Offset) || (DrawSource.Statistics[statistic].Facts.Range is var (min, max) && (block.Min < min || block.Max > max)))
            {
                throw BadValue(statistic, values);
            }

            totals[statistic] += block;
            Observer?.Invoke(statistic, values);
        }

        for (var i = 0; i < DrawSource.Events.Count; i++)
        {
            var counted = DrawSource.Events[i];
            totals[Blocks.Length + i] += Moments.OfEvent(Blocks[counted.Statistic].AsSpan(0, count), counted.Above, counted.UpTo);
        }
    }

    private SamplerFaultException BadValue(int statistic, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (DrawSource.Complaint(statistic, values[i]) is { } complaint)
            {
                return new($"{complaint} {Locate(i + 1)}.");
            }
        }

        return new($"{DrawSource.NameOf(statistic)} returned values too large to add up {Locate(values.Length)}.");
    }
}
