namespace McmcAssert.Running;

/// <summary>
/// The indicator of <paramref name="Above"/> &lt; statistic ≤ <paramref name="UpTo"/>, counted without calling the statistic again.
/// </summary>
internal sealed record Event(string Name, int Statistic, double Above, double UpTo)
{
    public static Event AtMost(int statistic, double value, double? resolution = null) =>
        new($"P(f ≤ {Text.Resolved(value, resolution)})", statistic, double.NegativeInfinity, value);

    public bool Holds(double value) => value > Above && value <= UpTo;
}

/// <summary>
/// A chain with what is measured on it, its state type erased. Its channels are numbered: the statistics, then the events.
/// </summary>
internal abstract record DrawSource
{
    public required ChainFacts Facts { get; init; }

    public required int StepsPerDraw { get; init; }

    public required bool HasReversedKernel { get; init; }

    public required IReadOnlyList<(string Name, StatisticFacts Facts)> Statistics { get; init; }

    public IReadOnlyList<Event> Events { get; init; } = [];

    public int ChannelCount => Statistics.Count + Events.Count;

    public static DrawSource Of<T>(Chain<T> chain, params IReadOnlyList<Statistic<T>> statistics)
    {
        ArgumentNullException.ThrowIfNull(chain);
        ArgumentNullException.ThrowIfNull(statistics);
        if (statistics.Count == 0 || statistics.Contains(null))
        {
            throw new ArgumentException("A check needs at least one statistic, and none may be null.", nameof(statistics));
        }

        return new Typed<T>(chain, [.. statistics])
        {
            Facts = chain.Facts,
            StepsPerDraw = chain.StepsPerDraw,
            HasReversedKernel = chain.ReversedStep is not null,
            Statistics = [.. statistics.Select(statistic => (statistic.Name, statistic.Facts))],
        };
    }

    public bool IsEvent(int channel) => channel >= Statistics.Count;

    public string NameOf(int channel) => IsEvent(channel) ? Events[channel - Statistics.Count].Name : Statistics[channel].Name;

    public StatisticFacts FactsOf(int channel) => IsEvent(channel) ? StatisticFacts.Indicator : Statistics[channel].Facts;

    /// <summary>A channel's value at a state of a chain that was made from a matrix.</summary>
    public double ValueAt(int channel, int state)
    {
        if (IsEvent(channel))
        {
            var counted = Events[channel - Statistics.Count];
            return counted.Holds(ValueAt(counted.Statistic, state)) ? 1 : 0;
        }

        double value;
        try
        {
            value = Evaluate(channel, Facts.StateAt is { } stateAt ? stateAt(state) : state);
        }
        catch (Exception error)
        {
            throw new SamplerFaultException($"{NameOf(channel)} threw {error.GetType().Name} at state {state}: {error.Message}", error);
        }

        return Complaint(channel, value) is { } complaint ? throw new SamplerFaultException($"{complaint} at state {state}.") : value;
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

    public abstract DrawStream Open(Replicate replicate);

    protected abstract double Evaluate(int statistic, object state);

    private sealed record Typed<T>(Chain<T> Chain, Statistic<T>[] Functions) : DrawSource
    {
        public override DrawStream Open(Replicate replicate) => new DrawStream<T>(this, replicate, Chain, Functions);

        protected override double Evaluate(int statistic, object state) => Functions[statistic].Evaluate((T)state);
    }
}
