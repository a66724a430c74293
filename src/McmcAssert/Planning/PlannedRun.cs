namespace McmcAssert.Planning;

/// <summary>A run that is ready to start.</summary>
/// <param name="Phase">Its name, which selects its random streams.</param>
/// <param name="Claims">Each with its part of alpha.</param>
internal sealed record PlannedRun(string Phase, IReadOnlyList<MeanClaim> Claims, RunDesign Design)
{
    /// <summary>
    /// The chains that the budget has room for. Only a run that is likely to stop sooner has too few.
    /// </summary>
    public int AffordableChains { get; init; } = Design.Chains;

    /// <summary>Set where the run was to stop early, and cannot.</summary>
    public WhyFixedLength? WhyFixed { get; init; }

    public double MostSteps => Design.Steps * AffordableChains / Design.Chains;
}
