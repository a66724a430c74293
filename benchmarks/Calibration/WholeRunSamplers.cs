namespace McmcAssert.Calibration;

/// <summary>Samplers in the shape that libraries ship: a seed and a length in, an array out. Their target is a correlated normal pair.</summary>
internal static class WholeRunSamplers
{
    public const int WarmUp = 512;

    private const int Walkers = 16;

    public static double[] Mean { get; } = [1, -2];

    public static double[,] Covariance { get; } = { { 1, 1.6 }, { 1.6, 4 } };

    /// <summary>Haario, Saksman &amp; Tamminen (2001): the proposal follows the covariance of the whole past, and never stops adapting.</summary>
    public static double[][] AdaptiveMetropolis(int seed, int draws)
    {
        var (rng, result, x) = (new Rng(seed), new double[draws][], new double[2]);
        double meanX = 0, meanY = 0, xx = 1, xy = 0, yy = 1;
        for (var step = 0; step < WarmUp + draws; step++)
        {
            var (a, b, scale) = (rng.NextGaussian(), rng.NextGaussian(), 2.38 / Math.Sqrt(2));
            var slope = xy / Math.Sqrt(xx);
            double[] proposal = [x[0] + scale * Math.Sqrt(xx) * a, x[1] + scale * (slope * a + Math.Sqrt(yy - slope * slope) * b)];
            x = Math.Log(rng.NextDouble()) < LogDensity(proposal) - LogDensity(x) ? proposal : x;

            var (weight, dx, dy) = (1.0 / (step + 10), x[0] - meanX, x[1] - meanY);
            (meanX, meanY) = (meanX + weight * dx, meanY + weight * dy);
            (xx, xy, yy) = (xx + weight * (dx * dx - xx), xy + weight * (dx * dy - xy), yy + weight * (dy * dy - yy));
            if (step >= WarmUp)
            {
                result[step - WarmUp] = x;
            }
        }

        return result;
    }

    /// <summary>Goodman &amp; Weare's (2010) stretch move, with the walkers returned sweep by sweep.</summary>
    /// <param name="power">Of z in the acceptance ratio. The right one is the dimension less 1.</param>
    public static double[][] Ensemble(int seed, int draws, int power = 1)
    {
        var (rng, result) = (new Rng(seed), new double[draws][]);
        double[][] walkers = [.. Enumerable.Range(0, Walkers).Select(_ => new[] { rng.NextGaussian(), rng.NextGaussian() })];
        for (var step = 0; step < WarmUp + draws; step++)
        {
            var own = step % Walkers;
            var (x, other) = (walkers[own], walkers[(own + 1 + rng.Next(Walkers - 1)) % Walkers]);
            var z = Math.Pow(1 + rng.NextDouble(), 2) / 2;
            double[] proposal = [other[0] + z * (x[0] - other[0]), other[1] + z * (x[1] - other[1])];
            walkers[own] = Math.Log(rng.NextDouble()) < power * Math.Log(z) + LogDensity(proposal) - LogDensity(x) ? proposal : x;
            if (step >= WarmUp)
            {
                result[step - WarmUp] = walkers[own];
            }
        }

        return result;
    }

    public static double LogDensity(double[] point)
    {
        var (x, y) = (point[0] - 1, (point[1] + 2) / 2);
        return -(x * x - 1.6 * x * y + y * y) / (2 * 0.36);
    }
}
