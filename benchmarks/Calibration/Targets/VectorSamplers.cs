namespace McmcAssert.Calibration;

/// <summary>Plain samplers of vectors, for any target.</summary>
internal static class VectorSamplers
{
    public static double[] Normals(Rng rng, int count)
    {
        var values = new double[count];
        foreach (ref var value in values.AsSpan())
        {
            value = rng.NextGaussian();
        }

        return values;
    }

    public static Chain<double[]> Independent(Func<Rng, double[]> draw) => Chain.Create(draw, (_, rng) => draw(rng));

    /// <summary>
    /// Takes an independent draw half of the time, and otherwise stays. Its autocorrelation time is 3.
    /// </summary>
    public static Chain<double[]> Lazy(Func<Rng, double[]> draw) =>
        Chain.Create(draw, (x, rng) => rng.Next(2) == 0 ? x : draw(rng));

    public static Chain<double[]> Metropolis(Func<double[], double> logDensity, double step, params double[] start) =>
        Chain.Create<double[]>(_ => [.. start], (x, rng) => MetropolisStep(logDensity, step, x, rng));

    public static double[] MetropolisStep(Func<double[], double> logDensity, double step, double[] x, Rng rng)
    {
        var y = Array.ConvertAll(x, value => value + step * rng.NextGaussian());
        return Math.Log(rng.NextDouble()) < logDensity(y) - logDensity(x) ? y : x;
    }

    /// <summary>Independent normal coordinates, each an autoregression with the coefficient 0.28.</summary>
    public static Chain<double[]> Autoregression(int dimension, Func<int, (double Mean, double Deviation)> law)
    {
        var laws = Enumerable.Range(0, dimension).Select(law).ToArray();
        return Chain.Create(rng => Normals(rng, dimension), (x, rng) =>
        {
            var y = Normals(rng, dimension);
            for (var c = 0; c < dimension; c++)
            {
                y[c] = laws[c].Mean + 0.28 * (x[c] - laws[c].Mean) + 0.96 * laws[c].Deviation * y[c];
            }

            return y;
        });
    }

    /// <summary>Hamiltonian Monte Carlo with six leapfrog steps of a jittered size.</summary>
    /// <param name="heat">The deviation of the momentum, which is right at 1.</param>
    public static Chain<double[]> Hamiltonian(
        Func<double[], double> logDensity, Func<double[], double[]> gradient, int dimension, double step,
        double heat = 1) =>
        Chain.Create(rng => Normals(rng, dimension), (x, rng) =>
        {
            var (y, momentum) = (x.ToArray(), Array.ConvertAll(Normals(rng, dimension), z => heat * z));
            var (before, size) = (Energy(logDensity, x, momentum), step * (0.5 + rng.NextDouble()));
            for (var leap = 0; leap < 6; leap++)
            {
                Add(y, size / 2, momentum);
                Add(momentum, size, gradient(y));
                Add(y, size / 2, momentum);
            }

            return Math.Log(rng.NextDouble()) < before - Energy(logDensity, y, momentum) ? y : x;
        });

    /// <summary>Parallel tempering of one number at three temperatures. A draw is the state at the coldest.</summary>
    public static Chain<double[]> Tempering(Func<double[], double> logDensity)
    {
        double[] powers = [1, 0.2, 0.04];
        return Chain.FromSampler(
            rng => (Rng: rng, States: Array.ConvertAll(powers, _ => Normals(rng, 1))),
            ladder =>
            {
                var (rng, states) = ladder;
                foreach (var (i, power) in powers.Index())
                {
                    states[i] = MetropolisStep(x => power * logDensity(x), 2.4 / Math.Sqrt(power), states[i], rng);
                }

                var k = rng.Next(powers.Length - 1);
                var logRatio = (powers[k] - powers[k + 1]) * (logDensity(states[k + 1]) - logDensity(states[k]));
                if (Math.Log(rng.NextDouble()) < logRatio)
                {
                    (states[k], states[k + 1]) = (states[k + 1], states[k]);
                }

                return states[0];
            });
    }

    private static double Energy(Func<double[], double> logDensity, double[] x, double[] momentum) =>
        momentum.Sum(p => p * p) / 2 - logDensity(x);

    private static void Add(double[] to, double multiple, double[] change)
    {
        for (var c = 0; c < to.Length; c++)
        {
            to[c] += multiple * change[c];
        }
    }
}
