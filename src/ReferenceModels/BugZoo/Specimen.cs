namespace McmcAssert.ReferenceModels;

/// <summary>
/// A sampler with one fault, its correct twin, and the true law of a statistic that the fault affects.
/// </summary>
/// <remarks>
/// Both chains start at an exact draw from the target, and change their state in place. Nothing is declared about them.
/// </remarks>
public sealed class Specimen
{
    private readonly Law law;

    /// <param name="step">Makes the step in place, with the fault if it is given true.</param>
    /// <param name="watched">
    /// How many leading numbers of the state a pilot should watch, if the rest are tuning.
    /// </param>
    /// <param name="gradientCalls">The cost of one step, with the fault if it is given true.</param>
    internal Specimen(
        string name, string fault, Law law, Func<bool, Action<double[], Rng>> step, int? watched = null,
        Func<bool, int>? gradientCalls = null)
    {
        (Name, Fault, this.law) = (name, fault, law);
        (CorrectStep, FaultyStep) = (Returning(step(false)), Returning(step(true)));
        (Correct, Faulty) = (ChainOf(CorrectStep, gradientCalls?.Invoke(false)), ChainOf(
            FaultyStep, gradientCalls?.Invoke(true)));
        Dimension = watched ?? law.Draw(new Rng(0)).Length;
        ReportsCost = gradientCalls is not null;

        Chain<double[]> ChainOf(Func<double[], Rng, double[]> update, int? cost)
        {
            var chain = Chain.Create(law.Draw, update);
            chain = cost is { } calls ? chain.WithCost("gradient calls", _ => calls) : chain;
            return watched is { } count ? chain.WithCoordinates(state => state[..count]) : chain;
        }
    }

    /// <summary>The fault, in a few words.</summary>
    public string Name { get; }

    /// <summary>The sampler and what is wrong with it, in a sentence.</summary>
    public string Fault { get; }

    /// <summary>The sampler without the fault.</summary>
    public Chain<double[]> Correct { get; }

    /// <summary>The sampler with the fault.</summary>
    public Chain<double[]> Faulty { get; }

    /// <summary>The step of <see cref="Correct"/>.</summary>
    public Func<double[], Rng, double[]> CorrectStep { get; }

    /// <summary>The step of <see cref="Faulty"/>.</summary>
    public Func<double[], Rng, double[]> FaultyStep { get; }

    /// <summary>
    /// The parts of <see cref="CorrectStep"/>, each of which keeps detailed balance. Most steps have one.
    /// </summary>
    public IReadOnlyList<Move<double[]>> CorrectMoves => Moves(faulty: false);

    /// <summary>
    /// The parts of <see cref="FaultyStep"/>. A fault in how they are put together is in none of them.
    /// </summary>
    public IReadOnlyList<Move<double[]>> FaultyMoves => Moves(faulty: true);

    /// <summary>Makes the named parts of the step, with the fault if it is given true.</summary>
    internal Func<bool, (string Name, Action<double[], Rng> Update)[]>? Parts { get; init; }

    /// <summary>
    /// Whether the chains say what their steps cost. The fault then wastes work, and leaves the target as it is.
    /// </summary>
    public bool ReportsCost { get; }

    /// <summary>How many leading numbers of a state are sampled. Any others are tuning.</summary>
    public int Dimension { get; }

    /// <summary>The target's log density of those numbers, up to a constant.</summary>
    public Func<double[], double> LogDensity => law.LogDensity;

    /// <summary>A new list of the target's states; null if it is continuous.</summary>
    public IReadOnlyList<double[]>? States => law.States?.Select(state => state.ToArray()).ToList();

    /// <summary>Whether the correct kernel is reversible, so that <see cref="InvarianceTest.Rank"/> applies.</summary>
    public bool IsReversible { get; internal init; } = true;

    /// <summary>A function of the state that the fault affects.</summary>
    public Statistic<double[]> Statistic => law.Statistic;

    /// <summary>The statistic's mean under the target.</summary>
    public double Mean => law.Mean;

    /// <summary>The statistic's variance under the target.</summary>
    public double Variance => law.Variance;

    /// <summary>The statistic's distribution function under the target.</summary>
    public Func<double, double> DistributionFunction => law.DistributionFunction;

    /// <summary>Makes an exact draw from the target.</summary>
    public Func<Rng, double[]> Target => law.Draw;

    /// <inheritdoc/>
    public override string ToString() => Name;

    private static Func<double[], Rng, double[]> Returning(Action<double[], Rng> update) => (state, rng) =>
    {
        update(state, rng);
        return state;
    };

    private Move<double[]>[] Moves(bool faulty) => Parts is null
        ? [new("step", faulty ? FaultyStep : CorrectStep)]
        : [.. Parts(faulty).Select(part => new Move<double[]>(part.Name, Returning(part.Update)))];
}
