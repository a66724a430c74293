namespace McmcAssert.ReferenceModels;

/// <summary>A sampler with one fault, its correct twin, and the true law of a statistic that the fault affects.</summary>
/// <remarks>Both chains start at an exact draw from the target, and change their state in place. Nothing is declared about them.</remarks>
public sealed class Specimen
{
    private readonly Law law;

    /// <param name="step">Makes the step in place, with the fault if it is given true.</param>
    /// <param name="watched">How many leading numbers of the state a pilot should watch, if the rest are tuning.</param>
    internal Specimen(string name, string fault, Law law, Func<bool, Action<double[], Rng>> step, int? watched = null)
    {
        (Name, Fault, this.law) = (name, fault, law);
        (Correct, Faulty) = (ChainOf(step(false)), ChainOf(step(true)));

        Chain<double[]> ChainOf(Action<double[], Rng> update)
        {
            var chain = Chain.Create(law.Draw, (state, rng) =>
            {
                update(state, rng);
                return state;
            });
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
}
