namespace McmcAssert.Speed;

/// <summary>A Gaussian random walk on a standard normal target, and whole checks of it with no pilot.</summary>
internal static class RandomWalk
{
    public const double StepSize = 2.4;

    private const double Alpha = 1e-6;

    // The declarations only fix the number of steps. Nothing that is timed depends on their being sharp.
    private static readonly Chain<double> Walk = Chain.Create(
        rng => rng.NextGaussian(),
        (x, rng) =>
        {
            var y = x + StepSize * rng.NextGaussian();
            return Math.Log(rng.NextDouble()) < (x * x - y * y) / 2 ? y : x;
        }).Reversible().WithSpectralGap(0.1).StartsStationary();

    private static readonly Statistic<double> Square = new Statistic<double>("x²", x => x * x).WithVariance(2);

    /// <summary>A bounded statistic, whose plan averages all chains.</summary>
    public static Verdict CheckProbability(int threads, double tol = 0.0034) =>
        Mcmc.EstimateWithin(0.5, Walk, x => x > 0, tol, Alpha, Options(threads)).EnsurePassed();

    /// <summary>An unbounded statistic, whose plan takes the robust mean of its chains.</summary>
    public static Verdict CheckMean(int threads) => Mcmc.EstimateWithin(1, Walk, Square, 0.011, Alpha, Options(threads)).EnsurePassed();

    private static McmcOptions Options(int threads) => new() { Seed = 1, MaxDegreeOfParallelism = threads, MaxSteps = long.MaxValue };
}
