namespace McmcAssert.ReferenceModels.Papers;

/// <summary>The variates that the models need billions of, built on <see cref="Rng.NextGaussian"/> for speed.</summary>
internal static class Draw
{
    public static double Uniform(Rng rng, double min, double max) => min + (max - min) * rng.NextDouble();

    /// <summary>The Metropolis decision. NaN is a rejection.</summary>
    public static bool Accept(Rng rng, double logRatio) => logRatio >= 0 || rng.NextDouble() < Math.Exp(logRatio);

    public static int Binomial(Rng rng, int trials, double p)
    {
        var successes = 0;
        for (var i = 0; i < trials; i++)
        {
            // The sign bit counts without a branch, which would be mispredicted half of the time.
            successes += (int)(BitConverter.DoubleToUInt64Bits(rng.NextDouble() - p) >> 63);
        }

        return successes;
    }

    /// <summary>Marsaglia &amp; Tsang (2000), for a shape of at least 1 and a rate of 1.</summary>
    public static double Gamma(Rng rng, double shape)
    {
        var d = shape - 1.0 / 3;
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var (z, u) = (rng.NextGaussian(), rng.NextDouble());
            var root = 1 + c * z;
            var v = root * root * root;
            if (v > 0 && (u < 1 - 0.0331 * z * z * z * z || Math.Log(u) < z * z / 2 + d * (1 - v + Math.Log(v))))
            {
                return d * v;
            }
        }
    }

    public static double Beta(Rng rng, double a, double b)
    {
        var x = Gamma(rng, a);
        return x / (x + Gamma(rng, b));
    }

    /// <summary>
    /// N(mean, 1) restricted to positive values. Far in the tail it takes exponential proposals (Robert 1995).
    /// </summary>
    public static double PositiveNormal(Rng rng, double mean)
    {
        if (mean > -0.7)
        {
            double z;
            do
            {
                z = mean + rng.NextGaussian();
            }
            while (z <= 0);
            return z;
        }

        var rate = (Math.Sqrt(mean * mean + 4) - mean) / 2;
        while (true)
        {
            var z = -Math.Log(1 - rng.NextDouble()) / rate;
            var excess = z - mean - rate;
            if (Accept(rng, -excess * excess / 2))
            {
                return z;
            }
        }
    }
}
