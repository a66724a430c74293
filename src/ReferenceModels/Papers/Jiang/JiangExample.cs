namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// One of the chains in <see cref="JiangExamples"/>, with the paper's start and statistic. None is reversible.
/// </summary>
/// <typeparam name="T">The chain's state.</typeparam>
public sealed class JiangExample<T>
{
    internal JiangExample(Chain<T> chain, Statistic<T> statistic, double mean, double? asymptoticVariance) =>
        (Chain, Statistic, Mean, AsymptoticVariance) = (chain, statistic, mean, asymptoticVariance);

    /// <summary>The chain, with nothing declared.</summary>
    public Chain<T> Chain { get; }

    /// <summary>The paper's h.</summary>
    public Statistic<T> Statistic { get; }

    /// <summary>The exact mean of h under the target.</summary>
    public double Mean { get; }

    /// <summary>The exact limit of n·Var(average), which may be infinite; null where it is not known.</summary>
    public double? AsymptoticVariance { get; }
}
