namespace McmcAssert.Baselines;

/// <summary>σ, the root of the asymptotic variance per step, with the standard error of σ² as a share of σ².</summary>
internal readonly record struct Efficiency(double Deviation, double RelativeError);

/// <summary>The average cost of a step, in the user's own unit.</summary>
internal sealed record StepCost(string Unit, double PerStep);

/// <summary>
/// One statistic of a baseline: its mean is within <paramref name="ErrorBound"/> of the estimate,
/// except with probability <paramref name="Alpha"/>.
/// </summary>
/// <param name="Efficiency">Null if the draws did not vary.</param>
internal sealed record BaselineEntry(
    string Name, double Estimate, double ErrorBound, double Alpha, Assurance Assurance, Efficiency? Efficiency)
{
    /// <summary>Null unless the chain reports its cost.</summary>
    public StepCost? Cost { get; init; }
}
