namespace McmcAssert.ReferenceModels;

/// <summary>A chain and one statistic of it, with their exact answers.</summary>
/// <typeparam name="T">The chain's state.</typeparam>
public sealed class ReferenceModel<T>
{
    internal ReferenceModel(string name, Chain<T> chain, Statistic<T> statistic) =>
        (Name, Chain, Statistic) = (name, chain, statistic);

    /// <summary>The model and its parameters, in words.</summary>
    public string Name { get; }

    /// <summary>The chain with nothing declared. Its start is an exact draw from its target.</summary>
    public Chain<T> Chain { get; }

    /// <summary>The statistic with nothing declared.</summary>
    public Statistic<T> Statistic { get; }

    /// <summary><see cref="Chain"/> with its start and gaps declared.</summary>
    public Chain<T> DeclaredChain => SpectralGap is { } gap
        ? Chain.StartsStationary().Reversible().WithSpectralGap(gap).WithAbsoluteSpectralGap(AbsoluteSpectralGap)
        : Chain.StartsStationary().WithPseudoSpectralGap(PseudoSpectralGap);

    /// <summary><see cref="Statistic"/> with its variances declared, and its range if it has one.</summary>
    public Statistic<T> DeclaredStatistic =>
        (Range is var (min, max) ? Statistic.WithRange(min, max) : Statistic).WithVariance(Variance)
            .WithAsymptoticVariance(AsymptoticVariance);

    /// <summary>The statistic's mean under the target.</summary>
    public double Mean { get; internal init; }

    /// <summary>The statistic's variance under the target.</summary>
    public double Variance { get; internal init; }

    /// <summary>σ², the limit of n·Var(average of n draws).</summary>
    public double AsymptoticVariance { get; internal init; }

    /// <summary>The statistic's distribution function under the target.</summary>
    public Func<double, double> DistributionFunction { get; internal init; } = null!;

    /// <summary>1 minus the second-largest eigenvalue; null for a non-reversible chain.</summary>
    public double? SpectralGap { get; internal init; }

    /// <summary>1 minus the second-largest eigenvalue modulus.</summary>
    public double AbsoluteSpectralGap { get; internal init; }

    /// <summary>The pseudo gap. Every kernel here commutes with its reversal, so it is 1 − (1 − γ*)².</summary>
    public double PseudoSpectralGap => AbsoluteSpectralGap * (2 - AbsoluteSpectralGap);

    internal (double Min, double Max)? Range { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
