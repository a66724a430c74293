using McmcAssert.ReferenceModels;

namespace McmcAssert.Calibration;

/// <summary>How much the user tells the check.</summary>
internal enum Facts
{
    Declared,
    ReversibleOnly,
    Nothing,
}

/// <summary>A correct sampler, and the true law of one statistic of it.</summary>
internal abstract record Case(string Name, double Mean, double Variance, Func<double, double> Cdf)
{
    public double Deviation => Math.Sqrt(Variance);

    /// <summary>Whether the chain is reversible and the statistic bounded, so that a pilot can estimate a useful gap.</summary>
    public bool HasGapRoute { get; init; }

    /// <summary>Set where a run takes around a million steps or more.</summary>
    public bool IsSlow { get; init; }

    public bool IsReversible { get; init; } = true;

    public bool StartsAtTarget { get; init; } = true;

    /// <summary>The same kernel as a monotone update of the statistic's value, if it has a top and a bottom state.</summary>
    public Sandwich<int>? Sandwich { get; init; }

    public (double Min, double Max)? Range { get; init; }

    public static Case<T> Of<T>(string name, ReferenceModel<T> model) =>
        new(name, model.Mean, model.Variance, model.DistributionFunction, model.Chain, model.Statistic)
        {
            DeclaredChain = model.DeclaredChain,
            DeclaredStatistic = model.DeclaredStatistic,
            IsReversible = model.SpectralGap is not null,
        };

    public abstract Trial? TrialOf(Assertion assertion, Facts facts, double alpha);
}

internal sealed record Case<T>(string Name, double Mean, double Variance, Func<double, double> Cdf, Chain<T> Chain, Statistic<T> Statistic)
    : Case(Name, Mean, Variance, Cdf)
{
    public required Chain<T> DeclaredChain { get; init; }

    public Statistic<T> DeclaredStatistic { get; init; } = Statistic.WithVariance(Variance);

    public (Chain<T> Chain, Statistic<T> Statistic) With(Facts facts) => facts switch
    {
        Facts.Declared => (DeclaredChain, DeclaredStatistic),
        Facts.ReversibleOnly => (Chain.Reversible(), Range is var (min, max) ? Statistic.WithRange(min, max) : Statistic),
        _ => (Chain, Statistic),
    };

    public override Trial? TrialOf(Assertion assertion, Facts facts, double alpha) => assertion.TrialOf(this, facts, alpha);
}
