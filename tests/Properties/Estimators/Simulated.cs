namespace McmcAssert.Tests.Estimators;

/// <summary>Draws with known answers, and a relative comparison.</summary>
internal static class Simulated
{
    /// <summary>A stationary AR(1) chain with a standard normal law, so σ² = (1 + ρ)/(1 − ρ).</summary>
    public static double[] Ar1(double rho, int length, long seed)
    {
        var rng = new Rng(seed, nameof(Ar1));
        var (draws, noise, x) = (new double[length], Math.Sqrt(1 - rho * rho), rng.NextGaussian());
        for (var i = 0; i < length; i++)
        {
            draws[i] = x = rho * x + noise * rng.NextGaussian();
        }

        return draws;
    }

    public static double[][] Ar1Chains(double rho, int length, long seed) =>
        [.. Enumerable.Range(0, 4).Select(chain => Ar1(rho, length, 4 * seed + chain))];

    public static double[] Map(this double[] draws, Func<double, double> f) => [.. draws.Select(f)];

    public static double[][] Map(this double[][] chains, Func<double, double> f) => [.. chains.Select(chain => chain.Map(f))];

    public static void AssertClose(double expected, double actual, double relative = 1e-6) =>
        Assert.Equal(expected, actual, double.IsNaN(expected) ? 0 : Math.Abs(expected) * relative);
}
