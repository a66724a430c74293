using McmcAssert.Checks;
using McmcAssert.Sampling;

namespace McmcAssert.Tests.Engine;

public class SamplerContractTests
{
    [Theory]
    [InlineData(0.0, Outcome.Passed)]
    [InlineData(double.NaN, Outcome.Failed)]
    public void Resource_IsAcquiredOnceForACheckAndThenReleased(double shift, Outcome outcome)
    {
        var leases = new List<MemoryStream>();
        var recipe = new KernelRecipe<double>(_ => 0, (_, rng) => leases[^1].CanRead ? shift + rng.NextGaussian() : 0)
        {
            Acquire = () =>
            {
                leases.Add(new());
                return leases[^1];
            },
        };

        for (var checks = 1; checks <= 2; checks++)
        {
            Assert.Equal(outcome, Mcmc.EstimateWithin(0, new Chain<double>(recipe), x => x, 0.2, 1e-6).Outcome);
            Assert.Equal(checks, leases.Count);
            Assert.False(leases[^1].CanRead);
        }
    }

    [Fact]
    public void LogDensity_IsAskedForAllPointsOfADrawAtOnce()
    {
        var (rng, normal) = (new Rng(1), new CountingNormal());
        double[][] draws = [.. Enumerable.Range(0, 500).Select(_ => new[] { rng.NextGaussian(), rng.NextGaussian() })];
        var density = new LogDensity<double[]>(normal, StateText.Of);
        var probes = VectorProbes.Fit(new(draws, density, ["x", "y"]), density, rng);
        normal.Batches.Clear();

        probes.Open(rng)(draws[0], new double[probes.Probes.Count]);

        Assert.Equal([probes.CostPerDraw], normal.Batches);
    }

    private sealed class CountingNormal : ILogDensity<double[]>
    {
        public List<int> Batches { get; } = [];

        public void Evaluate(ReadOnlySpan<double[]> points, Span<double> values)
        {
            Batches.Add(points.Length);
            for (var i = 0; i < points.Length; i++)
            {
                values[i] = -points[i].Sum(x => x * x) / 2;
            }
        }
    }
}
