using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics.Mcmc;

namespace McmcAssert.Speed;

/// <summary>Whole checks, planning included, against loops that take as many steps.</summary>
public class RunnerBenchmarks
{
    public const int MathNetSteps = 2_000_000;

    private long probabilitySteps, meanSteps;

    [GlobalSetup(Target = nameof(ProbabilityByLoop))]
    public void CountProbabilitySteps() => probabilitySteps = RandomWalk.CheckProbability(1).Steps;

    [GlobalSetup(Target = nameof(MeanByLoop))]
    public void CountMeanSteps() => meanSteps = RandomWalk.CheckMean(1).Steps;

    /// <summary>The JIT inlines the delegates that it sees first. In a test suite those are mostly some other test's.</summary>
    [GlobalSetup(Target = nameof(ProbabilityAfterAnotherSampler))]
    public void RunAnotherSampler()
    {
        var other = Chain.Create(rng => rng.NextDouble(), (_, rng) => rng.NextDouble()).Reversible().WithSpectralGap(1).StartsStationary();
        Mcmc.EstimateWithin(0.25, other, x => x < 0.25, 1e-4, 1e-6, new() { Seed = 1 }).EnsurePassed();
    }

    [Benchmark]
    public double ProbabilityByLoop()
    {
        var rng = new Rng(1);
        var (x, hits, steps) = (rng.NextGaussian(), 0L, probabilitySteps);
        for (long i = 0; i < steps; i++)
        {
            var y = x + RandomWalk.StepSize * rng.NextGaussian();
            x = Math.Log(rng.NextDouble()) < (x * x - y * y) / 2 ? y : x;
            hits += x > 0 ? 1 : 0;
        }

        return (double)hits / steps;
    }

    [Benchmark]
    public Verdict ProbabilityOnOneCore() => RandomWalk.CheckProbability(1);

    [Benchmark]
    public Verdict ProbabilityOnTwoCores() => RandomWalk.CheckProbability(2);

    [Benchmark]
    public Verdict ProbabilityAfterAnotherSampler() => RandomWalk.CheckProbability(1);

    [Benchmark]
    public double MeanByLoop()
    {
        var rng = new Rng(1);
        var (x, sum, steps) = (rng.NextGaussian(), 0.0, meanSteps);
        for (long i = 0; i < steps; i++)
        {
            var y = x + RandomWalk.StepSize * rng.NextGaussian();
            x = Math.Log(rng.NextDouble()) < (x * x - y * y) / 2 ? y : x;
            sum += x * x;
        }

        return sum / steps;
    }

    [Benchmark]
    public Verdict MeanOnOneCore() => RandomWalk.CheckMean(1);

    [Benchmark]
    public Verdict MeanOnTwoCores() => RandomWalk.CheckMean(2);

    /// <summary>As it comes, with its default thread-safe generator.</summary>
    [Benchmark]
    public double MeanByMathNet() => Mean(new(0, x => -x * x / 2, x => Normal.Sample(x, RandomWalk.StepSize)));

    [Benchmark]
    public double MeanBySeededMathNet()
    {
        var random = new Random(1);
        return Mean(new(0, x => -x * x / 2, x => Normal.Sample(random, x, RandomWalk.StepSize)) { RandomSource = random });
    }

    private static double Mean(MetropolisSampler<double> sampler)
    {
        var sum = 0.0;
        for (var i = 0; i < MathNetSteps; i++)
        {
            var x = sampler.Sample();
            sum += x * x;
        }

        return sum / MathNetSteps;
    }
}
