using System.Runtime.CompilerServices;

namespace McmcAssert.Running;

/// <summary>Writes the values of all statistics at a state. It may throw <see cref="SamplerFaultException"/>, whose place is then added.</summary>
internal delegate void VectorStatistic<in T>(T state, Span<double> values);

/// <summary>
/// A sampler with what is measured on it, its state type erased. Its channels are numbered: the statistics, then the events.
/// </summary>
internal abstract record DrawSource
{
    public ChainFacts Facts { get; private init; } = new();

    public int StepsPerDraw { get; private init; }

    public bool HasReversedKernel { get; private init; }

    public IReadOnlyList<string>? CoordinateNames { get; private init; }

    public required IReadOnlyList<(string Name, StatisticFacts Facts)> Statistics { get; init; }

    public IReadOnlyList<Event> Events { get; init; } = [];

    public int ChannelCount => Statistics.Count + Events.Count;

    /// <summary>The steps that one chain takes to give this many draws.</summary>
    public double StepsFor(double draws) => draws * StepsPerDraw + (Facts.Runs?.WarmUp ?? 0);

    public static DrawSource Of<T>(Chain<T> chain, params IReadOnlyList<Statistic<T>> statistics)
    {
        ArgumentNullException.ThrowIfNull(chain);
        ArgumentNullException.ThrowIfNull(statistics);
        if (statistics.Count == 0 || statistics.Contains(null))
        {
            throw new ArgumentException("A check needs at least one statistic, and none may be null.", nameof(statistics));
        }

        return Describing(chain, new Typed<T>(chain, [.. statistics], null)
        {
            Statistics = [.. statistics.Select(statistic => (statistic.Name, statistic.Facts))],
        });
    }

    /// <summary>For statistics that share their work, or are too many for a delegate each.</summary>
    /// <param name="create">Called once for each chain, with a random stream that the sampler does not use.</param>
    public static DrawSource OfVector<T>(
        Chain<T> chain, IReadOnlyList<(string Name, StatisticFacts Facts)> statistics, Func<Rng, VectorStatistic<T>> create)
    {
        ArgumentNullException.ThrowIfNull(chain);
        return Describing(chain, new Typed<T>(chain, [], create) { Statistics = statistics });
    }

    public bool IsEvent(int channel) => channel >= Statistics.Count;

    /// <summary>The statistic that a channel is, or that its event is about.</summary>
    public int StatisticOf(int channel) => IsEvent(channel) ? Events[channel - Statistics.Count].Statistic : channel;

    public string NameOf(int channel) => IsEvent(channel) ? Events[channel - Statistics.Count].Name : Statistics[channel].Name;

    public StatisticFacts FactsOf(int channel) => IsEvent(channel) ? StatisticFacts.Indicator : Statistics[channel].Facts;

    /// <summary>The same source, as if its matrix were not known: for statistics that are random, and so have no value at a state.</summary>
    public DrawSource WithoutMatrix() => this with { Facts = Facts with { Matrix = null, MatrixInput = null } };

    /// <summary>Every channel's value at a state of a chain that has a matrix.</summary>
    public double[] ValuesAt(int state)
    {
        var values = new double[ChannelCount];
        Evaluate(state, values.AsSpan(0, Statistics.Count));
        for (var channel = 0; channel < values.Length; channel++)
        {
            if (IsEvent(channel))
            {
                values[channel] = Events[channel - Statistics.Count].Holds(values[StatisticOf(channel)]) ? 1 : 0;
            }
            else if (Complaint(channel, values[channel]) is { } complaint)
            {
                throw new SamplerFaultException($"{complaint} at state {NameOfState(state)}.");
            }
        }

        return values;
    }

    /// <summary>Why a statistic cannot have this value, or null if it can.</summary>
    public string? Complaint(int statistic, double value) => Statistics[statistic] switch
    {
        var (name, _) when !double.IsFinite(value) => $"{name} returned {Text.Number(value)}",
        (var name, { Range: var (min, max) }) when value < min || value > max =>
            $"{name} left its declared range [{Text.Resolved(min, max - min)}, {Text.Resolved(max, max - min)}] "
            + $"with {Text.Resolved(value, Math.Max(min - value, value - max))}",
        _ => null,
    };

    /// <param name="draws">All the draws that will be read, burn-in included. Only a whole run needs to know.</param>
    public abstract DrawStream Open(Replicate replicate, long draws);

    protected abstract void Evaluate(int state, Span<double> values);

    protected string NameOfState(int state) => StateText.Of(Facts.StateAt?.Invoke(state) ?? state);

    private static DrawSource Describing<T>(Chain<T> chain, DrawSource source) => source with
    {
        Facts = chain.Facts,
        StepsPerDraw = chain.StepsPerDraw,
        HasReversedKernel = chain.ReversedStep is not null,
        CoordinateNames = chain.CoordinateNames,
    };

    private sealed record Typed<T>(Chain<T> Chain, Statistic<T>[] Functions, Func<Rng, VectorStatistic<T>>? CreateVector) : DrawSource
    {
        private readonly ConditionalWeakTable<object, object> returnedRuns = [];

        public override DrawStream Open(Replicate replicate, long draws)
        {
            var vector = CreateVector?.Invoke(new Rng(replicate.Context.Seed, $"statistics of {replicate.Phase}", replicate.Index));
            if (Facts.Runs?.Notes is { } notes)
            {
                lock (replicate.Context.SamplerNotes)
                {
                    replicate.Context.SamplerNotes.Add(notes);
                }
            }

            var walker = Facts.Runs is null ? Chain.Open(replicate.Rng) : WholeRunReader<T>.Open(Chain, replicate, draws, returnedRuns);
            return new DrawStream<T>(this, replicate, Chain, walker, Functions, vector);
        }

        protected override void Evaluate(int state, Span<double> values)
        {
            var typed = (T)(Facts.StateAt?.Invoke(state) ?? state);
            var statistic = 0;
            try
            {
                CreateVector?.Invoke(new Rng(0))(typed, values);
                for (; statistic < Functions.Length; statistic++)
                {
                    values[statistic] = Functions[statistic].Evaluate(typed);
                }
            }
            catch (Exception error) when (error is not SamplerFaultException)
            {
                throw new SamplerFaultException(
                    $"{NameOf(statistic)} threw {error.GetType().Name} at state {NameOfState(state)}: {error.Message}", error);
            }
        }
    }
}
