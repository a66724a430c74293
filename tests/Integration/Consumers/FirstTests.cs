using System;
using McmcAssert;
using Xunit;

public class FirstTests
{
    [Fact]
    public void Metropolis_HasUnitVariance()
    {
        var chain = Chain.Create(
            start: rng => rng.NextGaussian(),
            step: (x, rng) =>
            {
                var y = x + 2.4 * rng.NextGaussian();
                return Math.Log(rng.NextDouble()) < (x * x - y * y) / 2 ? y : x;
            });

        Assert.McmcEstimateWithin(1.0, chain, x => x * x, tol: 0.05, alpha: 1e-6);
    }

    [Theory, InlineData(0.75)]
    public void Uniform_IsAboveAHalf(double share)
    {
        var chain = Chain.Create(rng => rng.NextDouble(), (_, rng) => rng.NextDouble());

        Assert.McmcEstimateWithin(share, chain, u => u > 0.5, tol: 0.1, alpha: 1e-6);
    }
}
