using McmcAssert;

public static class GammaSampler
{
    // Metropolis-Hastings for the Gamma(3, 1) law, with proposals on the log scale.
    public static Chain<double> Create(double stepSize = 1.4) => Chain.Create(
        start: rng => 0.5 + 6 * rng.NextDouble(),
        step: (x, rng) =>
        {
            var y = x * Math.Exp(stepSize * rng.NextGaussian());
            var hastings = Math.Log(y / x);
            return Math.Log(rng.NextDouble()) < 2 * Math.Log(y / x) - (y - x) + hastings ? y : x;
        }).Reversible();
}
