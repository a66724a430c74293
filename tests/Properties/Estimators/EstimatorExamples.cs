using McmcAssert.Estimators;

namespace McmcAssert.Tests.Estimators;

/// <summary>The examples of docs/estimators.md.</summary>
public class EstimatorExamples
{
    private readonly Chain<double> chain = Samplers.Normal();
    private readonly double[][] chains = Simulated.Ar1Chains(0.5, 10_000, 1);

    [Fact]
    public void Converged()
    {
        // begin-snippet: converged
        // Four chains, each with 10,000 draws of burn-in and 10,000 kept.
        Assert.McmcConverged(chain, x => x, draws: 10_000);

        // Several statistics of one run, with limits of your own.
        Assert.McmcConverged(
            chain, [new("x", x => x), new("x > 2", x => x > 2)], draws: 20_000,
            limits: new() { MaxRhat = 1.005, MinEss = 2000 }, chains: 8);
        // end-snippet
    }

    [Fact]
    public void ConvergedWithConstants()
    {
        var draws = new DrawSet([new("mu", chains), new("L.1.1", chains.Map(_ => 1))]);

        // begin-snippet: converged-constants
        Assert.McmcConverged(draws, limits: new() { MayBeConstant = ["L"] });
        // end-snippet
    }

    [Fact]
    public void Summary()
    {
        // begin-snippet: summarize
        DrawSummary summary = Diagnostics.Summarize(chains);   // one double[] for each chain
        Assert.True(summary.Rhat.Value < 1.01);

        Diagnostic stuck = Diagnostics.EssBulk(new double[100]);
        Assert.Equal(UndefinedReason.Constant, stuck.Undefined);
        Assert.Equal("undefined (every draw is the same)", stuck.ToString());
        // end-snippet
    }

    [Fact]
    public void Quantile()
    {
        var draws = chains[0];

        // begin-snippet: quantile-estimators
        var quantiles = Quantiles.Of(draws);
        AsymptoticEstimate upper = quantiles.BatchMeans(q: 0.9);
        var (low, high) = upper.Interval(alpha: 0.001);
        // end-snippet

        Assert.InRange(1.281552, low, high);
    }

    [Fact]
    public void Regeneration()
    {
        // begin-snippet: regeneration
        var walk = RegeneratingChain.MetropolisRandomWalk(
            logDensity: x => -x * x / 2, stepSize: 2.4, centre: 0, radius: 2, logLevel: -0.23);
        Tours<double> tours = walk.Run(tours: 2000, new Rng(seed: 1), x => x);
        AsymptoticEstimate median = Quantiles.Of(tours.Draws).Regenerative(q: 0.5, tours.Lengths);
        // end-snippet

        Assert.Equal(0, median.Value, median.HalfWidth(0.001));
    }

    [Fact]
    public void OwnRegeneration()
    {
        // begin-snippet: own-regeneration
        // An independence sampler for Beta(2, 1) with uniform proposals. Here P(x, dy) ≥ y·dy,
        // and an accepted move has density min(1, y/x), so it regenerates with probability max(x, y).
        var sampler = RegeneratingChain.Create(
            start: rng => rng.NextDouble(),
            step: (x, rng) => rng.NextDouble() is var y && rng.NextDouble() * x < y ? y : x,
            probability: (x, y) => x == y ? 0 : Math.Max(x, y));
        // end-snippet

        // Tours are geometric with mean 2 and variance 2; allow 4 standard errors.
        var tours = sampler.Run(20_000, new Rng(1), x => x);
        var median = Quantiles.Of(tours.Draws).Regenerative(0.5, tours.Lengths);
        Assert.Equal(2, tours.Lengths.Average(), 4 * Math.Sqrt(2.0 / 20_000));
        Assert.Equal(Math.Sqrt(0.5), median.Value, median.HalfWidth(0.001));
    }
}
