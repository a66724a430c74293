using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics.Mcmc;
using McmcAssert.Calibration;
using McmcAssert.ReferenceModels.Papers;

namespace McmcAssert.Tests.NoKnownAnswer;

public class TargetsTests
{
    private const double Outside = double.NegativeInfinity;

    /// <summary>A log density, exact draws from it or (given true) from a nearby law, and words of the failure.</summary>
    private static readonly Dictionary<string, (Func<double[], double> LogDensity, Func<Rng, bool, double[]> Draw, string Words)> Targets = new()
    {
        ["scales 1e8 apart"] = (
            x => -(Math.Pow(x[0] / 1e4, 2) + Math.Pow((x[1] - 1) / 1e-4, 2)) / 2,
            (rng, wrong) => [1e4 * rng.NextGaussian(), 1 + 1e-4 * (wrong ? 0.85 : 1) * rng.NextGaussian()], "x[1] is about 1"),
        ["correlation"] = (x => Pair(x, 0.75), (rng, wrong) => Pair(rng, wrong ? 0.65 : 0.75), "the correlation of x[0] and x[1] is too low"),
        ["strong correlation"] = (x => Pair(x, 0.9999), (rng, wrong) => Pair(rng, wrong ? 0.99993 : 0.9999), "the correlation of x[0] and x[1] is too high"),
        ["exponential"] = (x => x[0] > 0 ? -x[0] : Outside, (rng, wrong) => [Exponential.Sample(rng, wrong ? 0.8 : 1)], "too high"),
        ["uniform"] = (x => x[0] is >= 0 and <= 1 ? 0 : Outside, (rng, wrong) => [rng.NextDouble() * (wrong ? 0.9 : 1)], "x[0] is about"),
        ["heavy tails"] = (
            x => -Math.Log(1 + x[0] * x[0]) - Math.Log(1 + x[1] * x[1]),
            (rng, wrong) => [Cauchy.Sample(rng, 0, 1), Cauchy.Sample(rng, 0, wrong ? 1.5 : 1)], "too wide"),
        ["funnel"] = (
            x => -x[0] * x[0] / 18 - x[0] / 2 - x[1] * x[1] / 2 * Math.Exp(-x[0]),
            (rng, wrong) => Funnel(rng, neck: wrong ? -3 : Outside), "x[0]"),
        ["thin, bent ridge"] = (
            x => -x[1] * x[1] / 2 - Math.Pow((x[0] - x[1] * x[1]) / 0.01, 2) / 2,
            (rng, wrong) => (wrong ? 1.15 : 1) * rng.NextGaussian() is var z ? [z * z + 0.01 * rng.NextGaussian(), z] : [], "x[1] is about 1"),
        ["two modes"] = (x => TwoModes(x[0], 4), (rng, wrong) => [Mode(rng, 4, wrong)], "x[0] is too often near 4"),
        ["distant modes in 20 dimensions"] = (
            x => TwoModes(x[0], 10) - x.Skip(1).Sum(value => value * value) / 2,
            (rng, wrong) => [Mode(rng, 10, wrong), .. Normals(rng, 19)], "modes have the wrong weights"),
        ["counts beside reals"] = (
            x => !double.IsInteger(x[1]) ? throw new ArgumentException("A count.")
                : x[1] >= 0 ? Poisson.PMFLn(9, (int)x[1]) - Math.Pow(x[0] - x[1], 2) / 2 : Outside,
            (rng, wrong) => Poisson.Sample(rng, wrong ? 9.6 : 9) is var count ? [count + rng.NextGaussian(), count] : [], "too high"),
        ["even values only"] = (
            x => -x[0] * x[0] / 800, (rng, wrong) => [wrong ? 2 * Math.Round(10 * rng.NextGaussian()) : Math.Round(20 * rng.NextGaussian())], "it is even too often"),
        ["spins"] = (
            x => x.All(spin => spin is 1 or -1) ? Math.Log(x[0] == x[1] ? 0.7 : 0.3) : Outside,
            (rng, wrong) => 2.0 * rng.Next(2) - 1 is var spin ? [spin, rng.NextDouble() < (wrong ? 0.8 : 0.7) ? spin : -spin] : [], "correlation"),
        ["simplex"] = (
            x => x.Min() > 0 && Math.Abs(x.Sum() - 1) < 1e-12 ? Math.Log(x[0]) + 2 * Math.Log(x[1]) + 4 * Math.Log(x[2]) : Outside,
            (rng, wrong) => Dirichlet.Sample(rng, [2, 3, wrong ? 6 : 5]), "x[2] is about 0.0"),
        ["counts with a fixed sum"] = (
            x => x.Min() >= 0 ? -x.Sum(count => SpecialFunctions.FactorialLn((int)count)) : Outside,
            (rng, wrong) => [.. Multinomial.Sample(rng, [1, 1, wrong ? 1.2 : 1], 20).Select(count => (double)count)], "too high"),
        ["50 dimensions"] = (
            x => -TensorPrimitives.SumOfSquares<double>(x) / 2,
            (rng, wrong) => [.. Normals(rng, 50).Select((z, i) => wrong && i == 37 ? z + 0.2 : z)], "x[37] is about 0."),
        ["25 dimensions, slightly hot"] = (
            x => -TensorPrimitives.SumOfSquares<double>(x) / 2, (rng, wrong) => [.. Normals(rng, 25).Select(z => wrong ? 1.03 * z : z)], "too wide overall"),
    };

    public static TheoryData<string> Names => [.. Targets.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void RightLawPasses_AndWrongOneIsDescribed(string name)
    {
        var (logDensity, draw, words) = Targets[name];

        Check(logDensity, rng => draw(rng, false)).Is(Outcome.Passed, "calls of the log density");
        Assert.Contains(words, Check(logDensity, rng => draw(rng, true)).Is(Outcome.Failed).Reason);
    }

    [Fact]
    public void Challenger_Passes()
    {
        var model = new Challenger(Challenger.Launches);
        var chain = Chain.FromSampler(
            rng => model.Chain.Run(rng).Select(state => new[] { state.Intercept, state.Slope }).GetEnumerator(),
            states => states.MoveNext() ? states.Current : []);

        Assert.McmcTargets(x => model.LogDensity(x[0], x[1]), chain, tol: 0.05, alpha: 1e-6);
    }

    [Theory]
    [InlineData(1.0, Outcome.Passed, "")]
    [InlineData(1.1, Outcome.Failed, "too wide")]
    public void MathNetHmc_FailsWhenItsMomentumIsWider(double pSdv, Outcome outcome, string words)
    {
        var hmc = Chain.FromSampler(rng => new UnivariateHybridMC(0, x => -x * x / 2, 10, 0.15, 0, pSdv, rng), s => s.Sample());

        Mcmc.Targets(x => -x * x / 2, hmc, tol: 0.05, alpha: 1e-6).Is(outcome, words);
    }

    [Fact]
    public void WholeRuns_AreDescribedByName()
    {
        Chain<double[]> Runs(double width) => Chain.FromRuns((seed, draws) => Independent(rng => [rng.NextGaussian(), width * rng.NextGaussian()])
            .Run(new Rng(seed)).Take(draws).ToArray()).WithCoordinateNames("mu", "sigma");
        static double LogDensity(double[] x) => -(x[0] * x[0] + x[1] * x[1]) / 2;

        Assert.McmcTargets(LogDensity, Runs(1), tol: 0.05, alpha: 1e-6);
        Assert.Matches("sigma is about (7|8|9)[.0-9]*% too narrow", Mcmc.Targets(LogDensity, Runs(0.92), 0.02, 1e-6, new() { StopEarly = false }).Reason);
    }

    [Fact]
    public void RidgeThatProbesCannotFollow_IsPassedWithAWarning() => Check(
        x => -x[0] * x[0] / 2 - Math.Pow((x[1] - Math.Sin(3 * x[0])) / 0.01, 2) / 2,
        rng => rng.NextGaussian() is var z ? [z, Math.Sin(3 * z) + 0.01 * rng.NextGaussian()] : []).Is(Outcome.Passed, "The target is thin or curved");

    [Fact]
    public void Ensemble_FailsWithAWrongPowerOfZ()
    {
        var chain = Chain.FromRuns((seed, draws) => WholeRunSamplers.Ensemble(seed, draws, power: 2), WholeRunSamplers.WarmUp);

        Mcmc.Targets(WholeRunSamplers.LogDensity, chain, tol: 0.05, alpha: 1e-6).Is(Outcome.Failed, "too wide", "may also be in the log density");
    }

    [Fact]
    public void Calls_AreCountedAndNotFarMoreThanTheSteps()
    {
        long calls = 0;
        double Counted(double x)
        {
            Interlocked.Increment(ref calls);
            return -x * x / 2;
        }

        var verdict = Mcmc.Targets(Counted, Samplers.Normal(step: 0.5), 0.05, 1e-6);

        verdict.Is(Outcome.Passed, $"{Text.Count(calls)} calls of the log density");
        Assert.InRange(calls, 1, verdict.Steps);
    }

    [Fact]
    public void Threads_DoNotChangeTheVerdict()
    {
        string On(int threads) => Mcmc.Targets(x => -x * x / 2, Samplers.Normal(), 0.05, 1e-6, new() { MaxDegreeOfParallelism = threads }).ToString();

        Assert.Equal(On(1), On(3));
    }

    [Fact]
    public void BadValues_AreNamedWithTheirState()
    {
        Check(x => x[0] >= 0 ? -x[0] : Outside, rng => [rng.Next(5000) == 0 ? -0.25 : Exponential.Sample(rng, 1)])
            .Is(Outcome.Failed, "the draw [-0.25] is outside the support");
        Mcmc.Targets(x => x > 2 ? double.NaN : -x * x / 2, Samplers.Normal(), 0.05, 1e-6).Is(Outcome.Failed, "is NaN at the draw 2.");
        Check(x => 2 * Math.Log(x[0]) - x[0], rng => [Gamma.Sample(rng, 3, 1)]).Is(Outcome.Passed, "was NaN at [-");
        Check(x => x[0] > 0 ? -x[0] : throw new ArgumentException("Negative."), rng => [Exponential.Sample(rng, 1)])
            .Is(Outcome.Failed, "threw ArgumentException at the point [-", "must return -Infinity");
    }

    [Fact]
    public void DirectionThatCannotBeProbed_IsNotPassed()
    {
        static double Normal2(double[] x) => -(x[0] * x[0] + x[1] * x[1]) / 2;

        Check(Normal2, rng => [rng.NextGaussian(), 0]).Is(Outcome.Inconclusive, "x[1] never changed");
        Check(Normal2, rng => rng.NextGaussian() is var z ? [z, z] : []).Is(Outcome.Inconclusive, "x[1] is a linear function of x[0]");
        Check(x => -x[0] * x[0] / 2, rng => Normals(rng, 2)).Is(Outcome.Inconclusive, "does not depend on x[1]");
        Check(x => x[0] is 0.25 or 0.5 or 0.7 ? 0 : Outside, rng => rng.GetItems([0.25, 0.5, 0.7], 1)).Is(Outcome.Inconclusive, "symmetric move");
        Check(x => -x[0] * x[0] / 2, rng => [rng.NextGaussian(), 2.4]).Is(Outcome.Passed, "x[1] never changed");
    }

    /// <summary>A pilot often misses the rare state, and its probes then look constant and off.</summary>
    [Fact]
    public void RareState_DoesNotFailACorrectSampler()
    {
        const double Chance = 0.001;
        static double LogDensity(double[] x) => (x[1] == 1 ? Math.Log(Chance) : x[1] == 0 ? Math.Log(1 - Chance) : Outside) - x[0] * x[0] / 2;
        var chain = Independent(rng => [rng.NextGaussian(), rng.NextDouble() < Chance ? 1 : 0]);

        Assert.All(Enumerable.Range(1, 8), seed => Mcmc.Targets(LogDensity, chain, 0.05, 1e-6, new() { Seed = seed }).Is(Outcome.Passed));
    }

    [Fact]
    public void SamplerThatCannotBeSurveyed_IsNotPassed()
    {
        static double LogDensity(double x) => -x * x / 2;

        Mcmc.Targets(LogDensity, Chain.Create(rng => rng.NextGaussian(), (x, _) => x), 0.05, 1e-6).Is(Outcome.Inconclusive, "never moved");
        Mcmc.Targets(LogDensity, Chain.FromRuns((_, draws) => Samplers.Normal().Run(new Rng(1)).Take(draws)), 0.05, 1e-6)
            .Is(Outcome.Inconclusive, "ignores its seed");
        Mcmc.Targets(LogDensity, Samplers.Normal(), 0.05, 1e-6, new() { RequireGuarantee = true }).Is(Outcome.Inconclusive, "Use McmcTargetsExactly");
        Assert.DoesNotContain("declare", Mcmc.Targets(LogDensity, Samplers.Normal(), 0.05, 1e-6, new() { MaxSteps = 1000 }).Is(Outcome.Inconclusive).Reason);
        Assert.Throws<ArgumentOutOfRangeException>("tol", () => Mcmc.Targets(LogDensity, Samplers.Normal(), 0, 1e-6));
        Assert.Throws<ArgumentException>(() => Mcmc.Targets(LogDensity, Samplers.Normal().WithCoordinateNames("a", "b"), 0.05, 1e-6));
    }

    [Fact]
    public void Steps_IncludeTheSurvey()
    {
        long steps = 0;
        var chain = Chain.Create(rng => rng.NextGaussian(), (x, rng) =>
        {
            Interlocked.Increment(ref steps);
            return 0.8 * x + 0.6 * rng.NextGaussian();
        });

        var verdict = Assert.McmcTargets(x => -x * x / 2, chain, 0.05, 1e-6, new() { StopEarly = false });

        Assert.Equal((steps, steps), (verdict.Steps, verdict.Plan!.TotalSteps));
    }

    [Fact]
    public void OtherStates_AreProbedByTheUsersMove()
    {
        static int[] Flip(int[] spins, Rng rng)
        {
            spins[rng.Next(spins.Length)] *= -1;
            return spins;
        }

        var chain = Chain.Create(rng => rng.GetItems([-1, 1], 8), FiniteSamplers.RandomScan);
        Statistic<int[]>[] statistics = [new("magnetisation", spins => spins.Sum()), new("energy", spins => -FiniteSamplers.IsingLogWeight(spins))];

        Assert.McmcTargets(FiniteSamplers.IsingLogWeight, chain, Flip, statistics, tol: 0.05, alpha: 1e-6);
        Mcmc.Targets(s => FiniteSamplers.IsingLogWeight(s) + 0.1 * s.Sum(), chain, Flip, statistics, 0.05, 1e-6).Is(Outcome.Failed, "magnetisation is about", "too low");
        Mcmc.Targets(FiniteSamplers.IsingLogWeight, chain, (s, _) => s, statistics, 0.05, 1e-6).Is(Outcome.Inconclusive, "the move never changed magnetisation");
    }

    private static Chain<double[]> Independent(Func<Rng, double[]> draw) => Chain.Create(draw, (_, rng) => draw(rng));

    private static Verdict Check(Func<double[], double> logDensity, Func<Rng, double[]> draw) => Mcmc.Targets(logDensity, Independent(draw), 0.05, 1e-6);

    private static double[] Normals(Rng rng, int count) => [.. Enumerable.Range(0, count).Select(_ => rng.NextGaussian())];

    private static double Pair(double[] x, double correlation) => -(x[0] * x[0] - 2 * correlation * x[0] * x[1] + x[1] * x[1]) / (2 * (1 - correlation * correlation));

    private static double[] Pair(Rng rng, double correlation)
    {
        var x = rng.NextGaussian();
        return [x, correlation * x + Math.Sqrt(1 - correlation * correlation) * rng.NextGaussian()];
    }

    private static double TwoModes(double x, double centre) => -Math.Pow(Math.Abs(x) - centre, 2) / 2 + Math.Log(1 + Math.Exp(-2 * centre * Math.Abs(x)));

    private static double Mode(Rng rng, double centre, bool wrong) => (rng.NextDouble() < (wrong ? 0.65 : 0.5) ? centre : -centre) + rng.NextGaussian();

    private static double[] Funnel(Rng rng, double neck)
    {
        var v = 3 * rng.NextGaussian();
        return v > neck ? [v, Math.Exp(v / 2) * rng.NextGaussian()] : Funnel(rng, neck);
    }
}
