namespace McmcAssert;

/// <summary>A named function of the state, with what is known about it under the target. Immutable.</summary>
/// <typeparam name="T">The chain's state.</typeparam>
public sealed class Statistic<T>
{
    /// <summary>A real-valued statistic about which nothing is declared yet.</summary>
    /// <param name="name">Shown in messages, and the key in a baseline.</param>
    /// <param name="f">Must be finite, and must not change the state. It is called from several threads.</param>
    public Statistic(string name, Func<T, double> f)
        : this(name, f ?? throw new ArgumentNullException(nameof(f)), null, new StatisticFacts())
    {
    }

    /// <summary>An indicator, whose mean is the probability of an event and whose range is [0, 1].</summary>
    /// <param name="name">Shown in messages, and the key in a baseline.</param>
    /// <param name="f">Must not change the state. It is called from several threads.</param>
    public Statistic(string name, Func<T, bool> f)
        : this(
            name, state => f(state) ? 1 : 0, f ?? throw new ArgumentNullException(nameof(f)), StatisticFacts.Indicator)
    {
    }

    private Statistic(string name, Func<T, double> function, Func<T, bool>? predicate, StatisticFacts facts)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (Name, Function, Predicate, Facts) = (name, function, predicate, facts);
    }

    /// <summary>The name shown in messages.</summary>
    public string Name { get; }

    internal Func<T, double> Function { get; }

    /// <summary>An indicator's own delegate, which saves the runner one call per step.</summary>
    internal Func<T, bool>? Predicate { get; }

    internal StatisticFacts Facts { get; }

    /// <summary>The value at a state; an indicator gives 0 or 1.</summary>
    public double Evaluate(T state) => Function(state);

    /// <summary>
    /// Declares that every value lies in [<paramref name="min"/>, <paramref name="max"/>]. A value outside fails the
    /// check.
    /// </summary>
    public Statistic<T> WithRange(double min, double max) => With(Facts.WithRange(min, max));

    /// <summary>Declares an upper bound on the variance under the target.</summary>
    public Statistic<T> WithVariance(double variance) => WithStandardDeviation(Math.Sqrt(Require.Positive(variance)));

    /// <summary>
    /// Declares an upper bound on the standard deviation under the target, for scales whose square a double cannot
    /// hold.
    /// </summary>
    public Statistic<T> WithStandardDeviation(double standardDeviation) =>
        With(Facts with { StandardDeviation = Require.Positive(standardDeviation) });

    /// <summary>
    /// Declares an upper bound on σ², the limit of n·Var(average of n draws), for the chain that this statistic is used
    /// with. With a gap, it shortens the run when the statistic barely sees the chain's slowest mode.
    /// </summary>
    public Statistic<T> WithAsymptoticVariance(double asymptoticVariance) =>
        With(Facts with { AsymptoticDeviation = Math.Sqrt(Require.Positive(asymptoticVariance)) });

    /// <summary>
    /// Declares the B² of Jiang et al. (2022): an upper bound on n·Var(average of n consecutive draws), at every n,
    /// from the chain's own start and from its target. It takes the place of a gap, and needs no central limit theorem.
    /// </summary>
    public Statistic<T> WithRunVariance(double runVariance) =>
        With(Facts with { RunDeviation = Math.Sqrt(Require.Positive(runVariance)) });

    /// <inheritdoc/>
    public override string ToString() => Name;

    private Statistic<T> With(StatisticFacts facts) => new(Name, Function, Predicate, facts);
}
