namespace McmcAssert;

/// <summary>
/// <c>MCMC_SEED</c> is a suite's seed to a test process, and one run's seed to a sampler's command. A run also gets
/// its seed as <c>MCMC_RUN_SEED</c>, and that shows any process below it which of the two meanings holds.
/// </summary>
internal static class SeedVariables
{
    public const string Shared = "MCMC_SEED";
    public const string Run = "MCMC_RUN_SEED";

    /// <summary>Within a run, what <see cref="Shared"/> held before.</summary>
    public const string SavedSuite = "MCMC_SUITE_SEED";

    /// <summary>The variable that holds the suite's seed in this environment.</summary>
    public static string ForSuite(Func<string, string?> environment) =>
        environment(Run) is { Length: > 0 } ofRun && ofRun == environment(Shared) ? SavedSuite : Shared;

    public static string? SuiteSeed(Func<string, string?> environment) => environment(ForSuite(environment));
}
