using MathNet.Numerics.Statistics.Mcmc;

namespace McmcAssert.Tests.Docs;

public class ReadmeExamples
{
    [Fact]
    public void FirstScreen()
    {
        // begin-snippet: readme-first
        static double LogDensity(double x) => -x * x / 2;

        var chain = Chain.Create(
            start: rng => rng.NextGaussian(),
            step: (x, rng) =>
            {
                var y = x + 2.4 * rng.NextGaussian();
                return Math.Log(rng.NextDouble()) < LogDensity(y) - LogDensity(x) ? y : x;
            });

        // All you have is the log density:
        Assert.McmcTargets(LogDensity, chain, tol: 0.05, alpha: 1e-6);

        // Or you know a mean, here E[x²] = 1:
        Assert.McmcEstimateWithin(1.0, chain, x => x * x, tol: 0.05, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void RealBug_FailsWithTheMessageShown()
    {
        var failure = Assert.Throws<McmcAssertionException>(() =>
        {
            // begin-snippet: readme-bug
            var hmc = Chain.FromSampler(
                rng => new UnivariateHybridMC(0, x => -x * x / 2, 10, 0.15, 0, pSdv: 2, rng),
                s => s.Sample());

            Assert.McmcEstimateWithin(1.0, hmc, x => x * x, tol: 0.2, alpha: 1e-6);
            // end-snippet
        });

        var readme = File.ReadAllText(Path.Combine(ManualTests.Root, "README.md"));
        Assert.True(readme.Contains(failure.Message), $"The README should show:\n{failure.Message}");
    }
}
