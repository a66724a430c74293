namespace McmcAssert.ReferenceModels;

/// <summary>Small samplers that each have one realistic fault, for measuring what a way of testing can catch.</summary>
public static class BugZoo
{
    /// <summary>Every specimen. The names are unique.</summary>
    public static IReadOnlyList<Specimen> All { get; } =
    [
        .. MetropolisFaults.All, .. GibbsFaults.All, .. AuxiliaryVariableFaults.All, .. LibraryFaults.All,
        .. MoveFaults.All,
    ];

    /// <summary>The Metropolis decision.</summary>
    internal static bool Accepts(this Rng rng, double logRatio) =>
        logRatio >= 0 || rng.NextDouble() < Math.Exp(logRatio);

    /// <summary>A random-walk Metropolis step for a normal target with mean 0.</summary>
    internal static double NormalWalk(this Rng rng, double x, double scale, double precision = 1)
    {
        var y = x + scale * rng.NextGaussian();
        return rng.Accepts(precision * (x * x - y * y) / 2) ? y : x;
    }
}
