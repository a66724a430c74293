namespace McmcAssert.Tests.NoKnownAnswer;

public class NoKnownAnswerExamples
{
    [Fact]
    public void LogDensity()
    {
        // begin-snippet: targets
        static double LogPosterior(double[] x) => x[1] > 0 ? -6 * Math.Log(x[1]) - (2 + x[0] * x[0]) / (x[1] * x[1]) : double.NegativeInfinity;

        var chain = Chain.Create<double[]>(
            start: rng => [rng.NextGaussian(), 0.5 + rng.NextDouble()],
            step: (x, rng) =>
            {
                double[] y = [x[0] + rng.NextGaussian(), x[1] + 0.6 * rng.NextGaussian()];
                return Math.Log(rng.NextDouble()) < LogPosterior(y) - LogPosterior(x) ? y : x;
            });

        Assert.McmcTargets(LogPosterior, chain.WithCoordinateNames("mu", "sigma"), tol: 0.05, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void LogDensityWithGradient()
    {
        var chain = Chain.Independent<double[]>(rng => [rng.NextGaussian(), 2 * rng.NextGaussian()]);

        // begin-snippet: targets-gradient
        static double LogDensity(double[] x) => -x[0] * x[0] / 2 - x[1] * x[1] / 8;
        static double[] Gradient(double[] x) => [-x[0], -x[1] / 4];

        Assert.McmcTargets(LogDensity, Gradient, chain, tol: 0.05, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void Gradient()
    {
        // begin-snippet: gradient
        static double LogPosterior(double[] x) => -6 * Math.Log(x[1]) - (2 + x[0] * x[0]) / (x[1] * x[1]);

        static double[] Gradient(double[] x) =>
            [-2 * x[0] / (x[1] * x[1]), -6 / x[1] + 2 * (2 + x[0] * x[0]) / Math.Pow(x[1], 3)];

        Assert.McmcGradientMatches(LogPosterior, Gradient, at: rng => [rng.NextGaussian(), 0.5 + rng.NextDouble()]);
        // end-snippet
    }

    [Fact]
    public void FiniteSampler()
    {
        // begin-snippet: targets-exactly
        static int Step(int s, Rng rng)
        {
            var next = (s + (rng.Next(2) == 0 ? 1 : 3)) % 4;
            return rng.NextDouble() < (next + 1.0) / (s + 1) ? next : s;
        }

        Assert.McmcTargetsExactly(logWeight: s => Math.Log(s + 1), states: [0, 1, 2, 3], Step);
        Assert.McmcEstimateWithin(2.0, Chain.FromFiniteKernel([0, 1, 2, 3], Step), s => s, tol: 0.02, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void WholeFit()
    {
        // begin-snippet: calibrated
        Assert.McmcCalibrated(
            prior: rng => rng.NextGaussian(),
            data: (mu, rng) => mu + rng.NextGaussian(),
            fit: (y, seed, draws) => Fit(y, seed, draws),
            statistics: [new("mu", s => s.Parameter), new("log-likelihood", s => -Math.Pow(s.Data - s.Parameter, 2) / 2)],
            tol: 0.03,
            alpha: 1e-4);
        // end-snippet

        static double[] Fit(double y, int seed, int draws) =>
            [.. Samplers.Normal(mean: y / 2, sd: Math.Sqrt(0.5), step: 1.7).Run(new Rng(seed)).Skip(100).Take(draws)];
    }
}
