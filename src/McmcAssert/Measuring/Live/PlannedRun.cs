using McmcAssert.Planning;

namespace McmcAssert.Measuring;

/// <summary>A run that is ready to start.</summary>
/// <param name="Phase">Its name, which selects its random streams.</param>
/// <param name="Claims">Each with its part of alpha.</param>
internal sealed record PlannedRun(string Phase, IReadOnlyList<MeanClaim> Claims, RunDesign Design)
{
    /// <summary>The chains that the budget has room for. Only a run that is likely to stop sooner starts with fewer than its design.</summary>
    public int AffordableChains { get; init; } = Design.Chains;

    public IStoppingRule NewRule() => Design.StopsEarly ? new SequentialRule(Design, Claims) : new FixedLength();
}
