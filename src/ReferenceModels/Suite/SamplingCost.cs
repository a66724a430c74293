namespace McmcAssert.ReferenceModels;

/// <summary>
/// What a sampler spends on a target for one effective draw of the statistic that mixes worst, rare events aside.
/// The target counts the calls itself, warm-up included. These are estimates, with no finite-sample bound.
/// </summary>
public sealed class SamplingCost
{
    internal SamplingCost()
    {
    }

    /// <summary>Calls of <see cref="TestTarget.LogDensity"/>.</summary>
    public double DensityCalls { get; internal init; }

    /// <summary>Calls of <see cref="TestTarget.Gradient"/>.</summary>
    public double GradientCalls { get; internal init; }

    /// <summary>The sampler's own draws, after any burn-in. In long runs this is the autocorrelation time.</summary>
    public double Draws { get; internal init; }

    /// <summary>The standard error of the two kinds of calls together, as a share of them.</summary>
    public double RelativeError { get; internal init; }

    /// <summary>
    /// Whether a run is worth fewer than 5 independent draws. A long run may then cost far more than these figures say,
    /// and a fault has had little time to show.
    /// </summary>
    public bool RunsAreTooShort { get; internal init; }

    internal int Runs { get; init; }

    internal long RunLength { get; init; }
}
