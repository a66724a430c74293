using System.Collections.Concurrent;
using McmcAssert.Checks;

namespace McmcAssert.Sampling;

/// <summary>
/// Writes all statistics at a state. If it throws a <see cref="SamplerFaultException"/>, the place is added.
/// </summary>
internal delegate void VectorStatistic<in T>(T state, Span<double> values);

/// <summary>
/// A sampler with what is measured on it, its state type erased. Its channels are numbered: first the statistics, and
/// then the events.
/// </summary>
internal abstract record DrawSource(ISampler Sampler, ChainFacts Facts, IReadOnlyList<string>? CoordinateNames)
{
    // From this many channels, their batches are most of a check's memory.
    private const int CompactFrom = 1024;

    public required IReadOnlyList<(string Name, StatisticFacts Facts)> Statistics { get; init; }

    public IReadOnlyList<Event> Events { get; init; } = [];

    public RunCosts Costs { get; } = Sampler.Costs();

    public abstract bool CanSymmetrise { get; }

    public int ChannelCount => Statistics.Count + Events.Count;

    /// <summary>Whether batches keep no extremes.</summary>
    public bool IsCompact => ChannelCount >= CompactFrom;

    /// <summary>Scratch space that running chains borrow.</summary>
    public ConcurrentStack<double[]> SpareBlocks { get; } = new();

    /// <inheritdoc cref="SpareBlocks"/>
    public ConcurrentStack<Moments[]> SpareTotals { get; } = new();

    public static DrawSource Of<T>(Chain<T> chain, params IReadOnlyList<Statistic<T>> statistics)
    {
        ArgumentNullException.ThrowIfNull(chain);
        Require.Statistics(statistics);
        return Keeping(chain, statistics, keep: null);
    }

    /// <summary>For statistics that share their work, or are too many for a delegate each.</summary>
    /// <param name="create">Called once for each chain, with a random stream that the sampler does not use.</param>
    public static DrawSource OfVector<T>(
        Chain<T> chain,
        IReadOnlyList<(string Name, StatisticFacts Facts)> statistics,
        Func<Rng, VectorStatistic<T>> create)
    {
        ArgumentNullException.ThrowIfNull(chain);
        return new DrawSource<T>(chain, Sampler<T>.Of(chain)) { Statistics = statistics, CreateVector = create };
    }

    /// <summary>For a pilot whose draws are wanted themselves. There need be no statistics.</summary>
    /// <param name="keep">Turns a state into something that outlasts the next step.</param>
    public static DrawSource Keeping<T>(
        Chain<T> chain, IReadOnlyList<Statistic<T>> statistics, Func<T, Rng, object>? keep) =>
        new DrawSource<T>(chain, Sampler<T>.Of(chain))
        {
            Statistics = [.. statistics.Select(statistic => (statistic.Name, statistic.Facts))],
            Functions = [.. statistics],
            Keep = keep,
        };

    public bool IsEvent(int channel) => channel >= Statistics.Count;

    /// <summary>The statistic that a channel is, or that its event is about.</summary>
    public int StatisticOf(int channel) => IsEvent(channel) ? EventOf(channel).Statistic : channel;

    public string NameOf(int channel) => IsEvent(channel) ? EventOf(channel).Name : Statistics[channel].Name;

    public StatisticFacts FactsOf(int channel) =>
        IsEvent(channel) ? StatisticFacts.Indicator : Statistics[channel].Facts;

    /// <summary>Every channel's value at a state of a chain that has a matrix.</summary>
    public double[] ValuesAt(int index)
    {
        var (state, values) = (Facts.StateAt?.Invoke(index) ?? index, new double[ChannelCount]);
        Evaluate(state, values.AsSpan(0, Statistics.Count));
        for (var channel = 0; channel < values.Length; channel++)
        {
            if (IsEvent(channel))
            {
                values[channel] = EventOf(channel).Holds(values[StatisticOf(channel)]) ? 1 : 0;
            }
            else if (!IsPossible(channel, values[channel]))
            {
                throw new SamplerFaultException(Impossible(channel, values[channel], new AtState(state)));
            }
        }

        return values;
    }

    /// <summary>Whether a value is finite, and within the statistic's declared range.</summary>
    public bool IsPossible(int statistic, double value) => double.IsFinite(value)
        && (FactsOf(statistic).Range is not var (min, max) || (value >= min && value <= max));

    public ImpossibleValue Impossible(int statistic, double value, Place place) =>
        new(NameOf(statistic), value, FactsOf(statistic).Range, place);

    /// <inheritdoc cref="ISampler{T}.Start"/>
    public abstract DrawStream Open(Replicate replicate, long draws);

    protected abstract void Evaluate(object state, Span<double> values);

    private Event EventOf(int channel) => Events[channel - Statistics.Count];
}

/// <inheritdoc cref="DrawSource"/>
internal sealed record DrawSource<T>(Chain<T> Chain, ISampler<T> Typed)
    : DrawSource(Typed, Chain.Facts, Chain.CoordinateNames)
{
    public Statistic<T>[] Functions { get; init; } = [];

    /// <summary>Set where one delegate gives all the statistics.</summary>
    public Func<Rng, VectorStatistic<T>>? CreateVector { get; init; }

    public Func<T, Rng, object>? Keep { get; init; }

    public override bool CanSymmetrise => Typed.SymmetrisedStep is not null;

    public override DrawStream Open(Replicate replicate, long draws) =>
        new DrawStream<T>(this, replicate, Typed.Start(replicate, draws));

    protected override void Evaluate(object state, Span<double> values)
    {
        var statistic = 0;
        try
        {
            CreateVector?.Invoke(new Rng(0))((T)state, values);
            for (; statistic < Functions.Length; statistic++)
            {
                values[statistic] = Functions[statistic].Evaluate((T)state);
            }
        }
        catch (Exception error) when (error is not SamplerFaultException)
        {
            throw new SamplerFaultException(new Threw(NameOf(statistic), error, new AtState(state)));
        }
    }
}
