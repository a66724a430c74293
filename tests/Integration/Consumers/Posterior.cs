using System;
using System.Linq;

// begin-snippet: tutorial-sampler
using McmcAssert;

public static class Posterior
{
    private static readonly double[] Data = [4.1, 5.6, 3.8, 6.2, 4.9, 5.3, 2.9, 5.8];

    // The state is [mu, sigma]. The prior is flat in mu and in log sigma.
    public static double LogDensity(double[] x) => x[1] > 0
        ? -(Data.Length + 1) * Math.Log(x[1]) - Data.Sum(y => (y - x[0]) * (y - x[0])) / (2 * x[1] * x[1])
        : double.NegativeInfinity;

    public static double[] Step(double[] x, Random rng)
    {
        double[] y = [x[0] + 2.4 * (rng.NextDouble() - 0.5), x[1] * Math.Exp(1.6 * (rng.NextDouble() - 0.5))];
        var logRatio = LogDensity(y) - LogDensity(x);
        return Math.Log(rng.NextDouble()) < logRatio ? y : x;
    }

    public static Chain<double[]> Sampler { get; } = Chain
        .Create<double[]>(start: rng => [10 * rng.NextDouble(), 0.5 + 3 * rng.NextDouble()], step: Step)
        .WithCoordinateNames("mu", "sigma");
}
// end-snippet
