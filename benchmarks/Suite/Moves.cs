using McmcAssert.ReferenceModels;

namespace McmcAssert.SuiteBenchmark;

/// <summary>Parts that the general-purpose samplers share. None changes the state that it is given.</summary>
internal static class Moves
{
    /// <summary>The step that suits a normal target, in units of its scale.</summary>
    public static double UsualSize(this TestTarget target) => 2.4 / Math.Sqrt(target.Dimension);

    public static bool Accepts(this Rng rng, double logRatio) => logRatio >= 0 || rng.NextDouble() < Math.Exp(logRatio);

    public static double[] Nudge(this TestTarget target, double[] x, double size, Rng rng)
    {
        var y = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = x[i] + size * target.Scale[i] * rng.NextGaussian();
        }

        return y;
    }

    /// <summary>The Metropolis choice between a state and a proposal.</summary>
    public static double[] Choose(this TestTarget target, double[] x, double[] y, Rng rng, double logCorrection = 0) =>
        rng.Accepts(target.LogDensity(y) - target.LogDensity(x) + logCorrection) ? y : x;

    public static double[] Walk(this TestTarget target, double[] x, Rng rng) =>
        target.Choose(x, target.Nudge(x, target.UsualSize(), rng), rng);

    /// <summary>A Metropolis update of one coordinate.</summary>
    public static double[] WalkOne(this TestTarget target, double[] x, int i, Rng rng) =>
        target.Choose(x, x.With(i, x[i] + 2.4 * target.Scale[i] * rng.NextGaussian()), rng);

    public static double[] With(this double[] x, int i, double value)
    {
        double[] y = [.. x];
        y[i] = value;
        return y;
    }

    /// <summary>
    /// Random-walk Metropolis as a library would write it, with one call of the density for each step.
    /// </summary>
    public static Chain<double[]> RandomWalk(TestTarget target) => Chain.FromSampler<Func<double[]>, double[]>(
        rng =>
        {
            var x = target.Draw(rng);
            var here = target.LogDensity(x);
            return () =>
            {
                var y = target.Nudge(x, target.UsualSize(), rng);
                var there = target.LogDensity(y);
                (x, here) = rng.Accepts(there - here) ? (y, there) : (x, here);
                return x;
            };
        },
        next => next());
}
