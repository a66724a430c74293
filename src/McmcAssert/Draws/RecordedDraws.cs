using McmcAssert.Draws;

namespace McmcAssert;

/// <summary>
/// The draws of one variable, chain by chain, with what is known about them. Immutable: each declaration returns a new
/// object.
/// </summary>
/// <remarks>
/// Declarations describe the draws as recorded, so after any thinning. They are taken as true: a
/// <see cref="Assurance.Guaranteed"/> verdict is only as good as they are.
/// </remarks>
public sealed class RecordedDraws
{
    private readonly Lazy<string?> objection;

    /// <summary>Copies draws that are already in memory.</summary>
    /// <param name="name">Shown in messages, and the key in a baseline.</param>
    /// <param name="chains">
    /// Independent chains, each in the order drawn and without warm-up. Their lengths may differ.
    /// </param>
    /// <exception cref="ArgumentException">There is no chain, or a chain is null or empty.</exception>
    public RecordedDraws(string name, IEnumerable<double[]> chains)
        : this(name, CopyOf(chains), [])
    {
    }

    /// <summary>Takes the arrays over without copying them.</summary>
    /// <param name="objection">What the reader could not settle, if anything.</param>
    internal RecordedDraws(
        string name, IReadOnlyList<double[]> chains, IReadOnlyList<string> notes, string? objection = null)
        : this(name, chains, notes, new Lazy<string?>(() => objection ?? Objections.ToCoupledChains(name, chains)))
    {
    }

    private RecordedDraws(
        string name, IReadOnlyList<double[]> chains, IReadOnlyList<string> notes, Lazy<string?> objection)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        (Name, Values, Notes, this.objection) = (name, chains, notes, objection);
        Chains = [.. chains.Select(chain => new ReadOnlyMemory<double>(chain))];
    }

    /// <summary>The name shown in messages.</summary>
    public string Name { get; }

    /// <summary>The draws of each chain, in order.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Chains { get; }

    /// <summary>The number of draws in all chains together.</summary>
    public long Count => Values.Sum(chain => (long)chain.Length);

    /// <summary>The arrays behind <see cref="Chains"/>. They are shared, so never write to them.</summary>
    internal IReadOnlyList<double[]> Values { get; }

    internal StatisticFacts Facts { get; private init; } = new();

    internal ChainFacts ChainFacts { get; private init; } = new();

    /// <summary>What the reader dropped or noticed, for verdicts to repeat.</summary>
    internal IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// Why no check may pass on these draws until the user settles something, or null. It continues "was inconclusive:
    /// ", and names the remedy.
    /// </summary>
    internal string? Objection => objection.Value;

    /// <summary>
    /// Whether the chains are the walkers of an ensemble. They are then of equal length, and not independent.
    /// </summary>
    internal bool AreWalkers { get; init; }

    /// <summary>
    /// A function of each draw. What was declared about the chain carries over; a range or variance does not.
    /// </summary>
    public RecordedDraws Select(string name, Func<double, double> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        return new(name, [.. Values.Select(chain => Array.ConvertAll(chain, x => f(x)))], Notes, objection)
        {
            ChainFacts = ChainFacts,
            AreWalkers = AreWalkers,
        };
    }

    /// <summary>
    /// An indicator of each draw, whose mean is the probability of an event. A NaN draw stays NaN, so that it cannot
    /// hide.
    /// </summary>
    public RecordedDraws Select(string name, Func<double, bool> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        return Select(name, x => double.IsNaN(x) ? x : f(x) ? 1 : 0).With(StatisticFacts.Indicator, ChainFacts);
    }

    /// <inheritdoc cref="Statistic{T}.WithRange"/>
    public RecordedDraws WithRange(double min, double max) => With(Facts.WithRange(min, max), ChainFacts);

    /// <inheritdoc cref="Statistic{T}.WithVariance"/>
    public RecordedDraws WithVariance(double variance) => WithStandardDeviation(Math.Sqrt(Require.Positive(variance)));

    /// <inheritdoc cref="Statistic{T}.WithStandardDeviation"/>
    public RecordedDraws WithStandardDeviation(double standardDeviation) =>
        With(Facts with { StandardDeviation = Require.Positive(standardDeviation) }, ChainFacts);

    /// <inheritdoc cref="Chain{T}.Reversible"/>
    public RecordedDraws Reversible() => With(Facts, ChainFacts with { IsReversible = true });

    /// <summary>
    /// Declares a lower bound on the spectral gap γ: 1 minus the second-largest eigenvalue.
    /// The draws must also be declared <see cref="Reversible"/>.
    /// </summary>
    public RecordedDraws WithSpectralGap(double gap) =>
        With(Facts, ChainFacts with { SpectralGap = Require.Gap(gap, 2) });

    /// <inheritdoc cref="Chain{T}.WithPseudoSpectralGap"/>
    public RecordedDraws WithPseudoSpectralGap(double gap) =>
        With(Facts, ChainFacts with { PseudoGap = Require.Gap(gap, 1) });

    /// <summary>Declares that the first draw of each chain already follows the target.</summary>
    public RecordedDraws StartsStationary() => With(Facts, ChainFacts with { LogStartDistance = 0 });

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>These draws, with what was declared about some others.</summary>
    internal RecordedDraws DeclaredAs(RecordedDraws other) => With(other.Facts, other.ChainFacts);

    /// <summary>A function of two variables' draws. What was declared about the chain carries over.</summary>
    /// <exception cref="ArgumentException">Their draws do not pair up.</exception>
    internal RecordedDraws Zip(RecordedDraws other, string name, Func<double, double, double> f)
    {
        if (!Values.Select(chain => chain.Length).SequenceEqual(other.Values.Select(chain => chain.Length)))
        {
            throw new ArgumentException($"{Name} and {other.Name} have chains of different lengths.", nameof(other));
        }

        double[][] chains = [.. Values.Zip(other.Values, (own, others) => own.Zip(others, f).ToArray())];
        return new(name, chains, Notes, new Lazy<string?>(() => Objection ?? other.Objection))
        {
            ChainFacts = ChainFacts,
            AreWalkers = AreWalkers,
        };
    }

    /// <summary>The mean, deviation and extremes of all draws together.</summary>
    internal Moments Total() => Moments.Merge([.. Values.Select(chain => Moments.Of(chain))]);

    /// <summary>An ensemble's walkers depend on each other, so their average at each step is the one chain.</summary>
    internal IReadOnlyList<double[]> IndependentChains()
    {
        var steps = Enumerable.Range(0, Values.Min(walker => walker.Length));
        return AreWalkers ? [[.. steps.Select(i => Values.Average(walker => walker[i]))]] : Values;
    }

    private static double[][] CopyOf(IEnumerable<double[]> chains)
    {
        ArgumentNullException.ThrowIfNull(chains);
        double[][] copies = [.. chains.Select(chain => chain?.ToArray() ?? [])];
        return copies.Length > 0 && copies.All(chain => chain.Length > 0)
            ? copies
            : throw new ArgumentException(
                "There must be at least one chain, and each must hold at least one draw.", nameof(chains));
    }

    private RecordedDraws With(StatisticFacts facts, ChainFacts chainFacts) =>
        new(Name, Values, Notes, objection) { Facts = facts, ChainFacts = chainFacts, AreWalkers = AreWalkers };
}
