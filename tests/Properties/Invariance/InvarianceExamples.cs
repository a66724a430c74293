using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics.Mcmc;

namespace McmcAssert.Tests.Invariance;

public class InvarianceExamples
{
    [Fact]
    public void KnownTarget()
    {
        Assert.McmcLeavesInvariant(
            target: rng => rng.NextGaussian(),
            step: (x, rng) =>
            {
                var y = x + 2.4 * rng.NextGaussian();
                return Math.Log(rng.NextDouble()) < (x * x - y * y) / 2 ? y : x;
            },
            statistics: [new("x", x => x), new("x²", x => x * x)],
            alpha: 1e-6);
    }

    [Fact]
    public void PriorAndData()
    {
        // begin-snippet: invariance-model
        static double LogLikelihood(double p, int heads) => Binomial.PMFLn(p, 5, heads);

        Assert.McmcLeavesInvariant(
            prior: rng => rng.NextDouble(),
            data: (p, rng) => Binomial.Sample(rng, p, 5),
            step: (p, heads, rng) =>
            {
                var q = rng.NextDouble();
                return Math.Log(rng.NextDouble()) < LogLikelihood(q, heads) - LogLikelihood(p, heads) ? q : p;
            },
            statistics: [new("p", s => s.Parameter), new("log-likelihood", s => LogLikelihood(s.Parameter, s.Data))],
            alpha: 1e-6,
            design: new() { Test = InvarianceTest.Rank });
        // end-snippet
    }

    [Fact]
    public void StatefulSampler()
    {
        // begin-snippet: invariance-stateful
        static double SliceStep(double x, Rng rng) => new UnivariateSliceSampler(x, y => -y * y / 2, 0, 1.0) { RandomSource = rng }.Sample();

        Assert.McmcLeavesInvariant(rng => rng.NextGaussian(), SliceStep, [new("x²", x => x * x)], alpha: 1e-6);
        // end-snippet
    }
}
