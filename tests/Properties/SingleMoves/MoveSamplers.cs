namespace McmcAssert.Tests.SingleMoves;

/// <summary>Small targets and moves, and a quick setting of the check.</summary>
internal static class MoveSamplers
{
    public const double Tol = 0.1;
    public const double Alpha = 1e-4;

    public static double StandardNormal(double x) => -x * x / 2;

    public static double StandardNormals(double[] x) => x.Sum(StandardNormal);

    public static bool Accepts(this Rng rng, double logRatio) => Math.Log(rng.NextDouble()) < logRatio;

    public static Func<double, Rng, double> Walk(Func<double, double> logDensity, double scale = 2.4) => (x, rng) =>
    {
        var y = x + scale * rng.NextGaussian();
        return rng.Accepts(logDensity(y) - logDensity(x)) ? y : x;
    };

    public static Verdict Check(
        Func<double, double> logDensity, double start, Func<double, Rng, double> step, McmcOptions? options = null) =>
        Mcmc.DetailedBalance(logDensity, _ => start, [new("step", step)], Tol, Alpha, options);

    public static Verdict Check(
        Func<double[], double> logDensity, double[] start, params Func<double[], Rng, double[]>[] steps) =>
        Mcmc.DetailedBalance(
            logDensity, _ => start, [.. steps.Select((step, i) => new Move<double[]>($"move {i}", step))], Tol, Alpha);
}
