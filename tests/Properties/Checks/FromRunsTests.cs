using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using McmcAssert.Calibration;

namespace McmcAssert.Tests.Checks;

public partial class FromRunsTests
{
    [Fact]
    public void AdaptiveSamplerAndEnsemble_AreEachOneStatement_AndAWrongPowerFails()
    {
        var (mean, covariance) = (WholeRunSamplers.Mean, WholeRunSamplers.Covariance);
        Assert.McmcMomentsWithin(mean, covariance, Chain.FromRuns(WholeRunSamplers.AdaptiveMetropolis, warmUp: 512), tol: 0.05, alpha: 1e-6);
        Assert.McmcMomentsWithin(mean, covariance, Chain.FromRuns((seed, draws) => WholeRunSamplers.Ensemble(seed, draws), 512), tol: 0.05, alpha: 1e-6);
        Mcmc.MomentsWithin(mean, covariance, Chain.FromRuns((seed, draws) => WholeRunSamplers.Ensemble(seed, draws, power: 2), 512), 0.05, 1e-6)
            .Is(Outcome.Failed, "variance of x[");
    }

    [Fact]
    public void EveryCheckWithoutASingleStep_TakesIt()
    {
        var runs = Chain.FromRuns(Normals);
        Mcmc.EstimateWithin(0, runs, x => x, 0.1, 1e-6).Is(Outcome.Passed);
        Mcmc.MeanBelow(-0.2, runs, x => x, 0.1, 1e-6).Is(Outcome.Failed);
        Mcmc.QuantileWithin(0, runs, x => x, 0.5, 0.1, 1e-6).Is(Outcome.Passed);
        Mcmc.DistributionWithin(x => Normal.CDF(0, 1, x), runs.Thinned(3), x => x, 0.05, 1e-6).Is(Outcome.Passed);
        Mcmc.SameMean(Samplers.Normal(), runs, x => x * x, 0.2, 1e-6).Is(Outcome.Passed);
        Mcmc.Converged(runs, x => x, 1000).Is(Outcome.Passed);
        Assert.Contains("whole runs", Assert.Throws<ArgumentException>(() => Mcmc.LeavesInvariant(rng => rng.NextGaussian(), runs, [new("x", x => x)], 0.01)).Message);
    }

    [Fact]
    public void Steps_CountTheWarmUp_WhichMakesRunsFewer_AndSeedsDiffer()
    {
        var (cheap, costly) = (Calls(warmUp: 0), Calls(warmUp: 20_000));
        Assert.InRange(costly.Count, 1, cheap.Count / 2);

        static List<(int Seed, int Draws)> Calls(int warmUp)
        {
            var calls = new ConcurrentBag<(int Seed, int Draws)>();
            var verdict = Mcmc.EstimateWithin(0, Chain.FromRuns(Logged, warmUp), x => x, 0.01, 1e-6).Is(Outcome.Passed);
            Assert.Equal(calls.Sum(call => (long)call.Draws + warmUp), verdict.Steps);
            Assert.Equal(verdict.Plan!.TotalSteps, verdict.Steps);
            Assert.Distinct(calls.Select(call => call.Seed));
            return [.. calls];

            double[] Logged(int seed, int draws)
            {
                calls.Add((seed, draws));
                return Normals(seed, draws);
            }
        }
    }

    [Fact]
    public void Result_DoesNotDependOnTheThreads() => Assert.Equal(
        Mcmc.MomentsWithin(0, 1, Chain.FromRuns(Normals), 0.05, 1e-6, new() { MaxDegreeOfParallelism = 1 }).ToString(),
        Mcmc.MomentsWithin(0, 1, Chain.FromRuns(Normals), 0.05, 1e-6, new() { MaxDegreeOfParallelism = 5 }).ToString());

    [Fact]
    public void LazySampler_IsReadOneDrawAtATime_SoItMayReuseItsState()
    {
        Mcmc.MomentsWithin([0], new[,] { { 1.0 } }, Chain.FromRuns(Lazily), 0.1, 1e-6).Is(Outcome.Passed);

        static IEnumerable<double[]> Lazily(int seed, int draws)
        {
            var (rng, state) = (new Rng(seed), new double[1]);
            for (var i = 0; i < draws; i++)
            {
                state[0] = rng.NextGaussian();
                yield return state;
            }
        }
    }

    [Fact]
    public void HugePlan_IsCutIntoRunsThatFitMemory() =>
        Assert.InRange(Mcmc.PlanEstimateWithin(0, Chain.FromRuns(Normals, warmUp: 1000), x => x, 1e-4, 1e-6).StepsPerChain, 1, 1 << 20);

    [Theory]
    [InlineData("too few", Outcome.Failed, "and returned 1,023")]
    [InlineData("too many", Outcome.Failed, "and returned 1,025")]
    [InlineData("too few, lazily", Outcome.Failed, "and returned 1,023")]
    [InlineData("too many, lazily", Outcome.Failed, "and returned more")]
    [InlineData("null", Outcome.Failed, "returned null")]
    [InlineData("a null draw", Outcome.Failed, "returned null as draw 1")]
    [InlineData("throws", Outcome.Failed, "threw InvalidOperationException")]
    [InlineData("one state", Outcome.Inconclusive, "the same array for every draw")]
    [InlineData("one result", Outcome.Failed, "the same array as another run")]
    [InlineData("fixed seed", Outcome.Inconclusive, "ignores its seed")]
    public void BrokenContract_IsNamed_WithTheSeedOfThatRun(string fault, Outcome outcome, string words)
    {
        var (seeds, shared) = (new List<int>(), Vectors(1, 1024));
        var verdict = Mcmc.EstimateWithin(0, Chain.FromRuns(Run), x => x[0], 0.1, 1e-6, new() { MaxDegreeOfParallelism = 1 }).Is(outcome, words);
        Assert.Contains(int.Parse(SeedOfRun().Match(verdict.Reason).Groups[1].Value, CultureInfo.InvariantCulture), seeds);

        IEnumerable<double[]> Run(int seed, int draws)
        {
            seeds.Add(seed);
            return fault switch
            {
                "too few" => Vectors(seed, draws - 1),
                "too many" => Vectors(seed, draws + 1),
                "too few, lazily" => Vectors(seed, draws - 1).Where(_ => true),
                "too many, lazily" => Vectors(seed, draws + 1).Where(_ => true),
                "null" => null,
                "a null draw" => new double[draws][],
                "throws" => throw new InvalidOperationException("no memory"),
                "one state" => Enumerable.Repeat(Normals(seed, 1), draws).ToArray(),
                "one result" => shared,
                _ => Vectors(1, draws),
            };
        }
    }

    private static double[] Normals(int seed, int draws)
    {
        var rng = new Rng(seed);
        return [.. Enumerable.Range(0, draws).Select(_ => rng.NextGaussian())];
    }

    private static double[][] Vectors(int seed, int draws) => [.. Normals(seed, draws).Select(x => new[] { x })];

    [GeneratedRegex(@"the run with seed (\d+)")]
    private static partial Regex SeedOfRun();
}
