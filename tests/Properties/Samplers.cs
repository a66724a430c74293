namespace McmcAssert.Tests;

/// <summary>Small samplers that several tests share.</summary>
internal static class Samplers
{
    /// <summary>Random-walk Metropolis for a normal target, started from the standard normal.</summary>
    public static Chain<double> Normal(double mean = 0, double sd = 1, double step = 2.4) =>
        Metropolis(x => -(x - mean) * (x - mean) / (2 * sd * sd), step, rng => rng.NextGaussian());

    public static Chain<double> Metropolis(Func<double, double> logDensity, double step, Func<Rng, double> start) => Chain.Create(start, (x, rng) =>
    {
        var y = x + step * rng.NextGaussian();
        return Math.Log(rng.NextDouble()) < logDensity(y) - logDensity(x) ? y : x;
    });

    public static Chain<int> TwoState(double gap, double mean) => McmcAssert.ReferenceModels.ClosedForm.TwoState(gap, mean).Chain;

    public static Chain<int> DeclaredTwoState(double gap, double mean) => TwoState(gap, mean).Reversible().WithSpectralGap(gap).StartsStationary();
}
