using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using McmcAssert.Calibration;

namespace McmcAssert.Tests.Checks;

public partial class RunLengthTests
{
    private static readonly McmcOptions Guarantee = new() { RequireGuarantee = true, StopEarly = true };

    // From 1, the draws are 0.9ᵗ plus noise, so the expected average of any stretch is a geometric sum.
    private static readonly Chain<double> Decay = Chain.Create(
        _ => 1.0, (x, rng) => 0.9 * x + 0.1 * rng.NextGaussian());

    [Fact]
    public void ShortWarmUp_FailsAndNamesOneThatIsEnough()
    {
        var verdict = CheckWalk(Traps.FarWalk(50).WithRunLength(1000)).Is(Outcome.Failed);

        var enough = int.Parse(
            WarmUp().Match(verdict.Reason).Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
        CheckWalk(Traps.FarWalk(50).WithRunLength(1000, burnIn: enough)).Is(Outcome.Passed);
    }

    [Fact]
    public void ThinnedRuns_GetTheirWarmUpInTheSamplersOwnDraws()
    {
        var verdict = CheckWalk(Traps.FarWalk(50).Thinned(5).WithRunLength(200)).Is(Outcome.Failed);

        var enough = int.Parse(WarmUp().Match(verdict.Reason).Groups[1].Value, CultureInfo.InvariantCulture);
        CheckWalk(Traps.FarWalk(50 + enough).Thinned(5).WithRunLength(200)).Is(Outcome.Passed);
    }

    [Fact]
    public void WithoutARunLength_APassSaysWhatItDropped()
    {
        var verdict = CheckWalk(Traps.FarWalk(50)).Is(Outcome.Passed);

        Assert.Contains($"visibly off, and this check dropped {Text.Count(verdict.Plan.BurnIn - 50)}.", verdict.Reason);
        Assert.StartsWith($"of {Text.Count(verdict.Plan.BurnIn)} draws", verdict.Plan.Inputs.Single(
            input => input.Name == "burn-in").Value);
    }

    [Fact]
    public void WrongLaw_IsNotBlamedOnTheWarmUp() =>
        Assert.DoesNotContain(
            "warm-up", CheckWalk(Samplers.Normal(sd: 1.3).WithRunLength(500)).Is(Outcome.Failed).Reason);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(20, 0)]
    [InlineData(20, 5)]
    public void Claim_IsAboutTheExpectedAverageOfOneRun(int draws, int burnIn)
    {
        var truth = Enumerable.Range(burnIn + 1, draws).Average(t => Math.Pow(0.9, t));
        var runs = Decay.WithRunLength(draws, burnIn);

        var verdict = Mcmc.EstimateWithin(truth, runs, x => x, 0.02, 1e-6).Is(Outcome.Passed, "Estimated");
        Assert.Equal((burnIn, draws), (verdict.Plan.BurnIn, verdict.Plan.StepsPerChain));
        Mcmc.EstimateWithin(truth + 0.04, runs, x => x, 0.02, 1e-6).Is(Outcome.Failed);
    }

    [Fact]
    public void EveryCheck_AsksForExactlyThatLength()
    {
        var asked = new ConcurrentDictionary<int, bool>();
        var runs = Chain.FromRuns((seed, draws) =>
        {
            asked[draws] = true;
            return Samplers.Normal().Run(new Rng(seed)).Take(draws);
        }).WithRunLength(300, burnIn: 7);
        var folder = Directory.CreateTempSubdirectory();
        var baseline = new BaselineOptions { Path = Path.Combine(folder.FullName, "runs.json"), Accept = true };

        Verdict[] verdicts =
        [
            Mcmc.MomentsWithin(0, 1, runs, 0.1, 1e-6),
            Mcmc.QuantileWithin(0, runs, x => x, 0.5, 0.2, 1e-6),
            Mcmc.DistributionWithin(x => Normal.CDF(0, 1, x), runs, x => x, 0.05, 1e-6),
            Mcmc.SameMean(runs, runs, x => x, 0.1, 1e-6),
            Mcmc.SameMean(Samplers.Normal(), runs, x => x, 0.1, 1e-6),
            Mcmc.MatchesBaseline(runs, [new Statistic<double>("x", x => x)], 0.2, 1e-6, baseline: baseline),
            CheckWalk(runs),
        ];
        Mcmc.SameMean(Samplers.Normal(mean: 0.3), runs, x => x, 0.1, 1e-6).Is(Outcome.Failed);
        folder.Delete(recursive: true);

        Assert.All(verdicts, verdict => verdict.Is(Outcome.Passed));
        Assert.Equal([307], asked.Keys);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BoundedStatistic_IsGuaranteedWithNothingDeclared(bool stopEarly)
    {
        var (runs, options) = (Samplers.Normal().WithRunLength(50), Guarantee with { StopEarly = stopEarly });

        Assert.Equal(0, Mcmc.EstimateWithin(0.5, runs, x => x > 0, 0.05, 1e-6, options).Is(
            Outcome.Passed, "Guaranteed").Plan.PilotSteps);
        Mcmc.EstimateWithin(0.6, runs, x => x > 0, 0.05, 1e-6, options).Is(Outcome.Failed, "Guaranteed");
        Mcmc.SameMean(runs, runs, x => x > 0, 0.1, 1e-6, options).Is(Outcome.Passed, "Guaranteed");
        Mcmc.EstimateWithin(0, runs, x => x, 0.05, 1e-6, options).Is(
            Outcome.Inconclusive, "Declare the statistic's range");
    }

    [Fact]
    public void Targets_IsGuaranteed()
    {
        Mcmc.Targets(x => -x * x / 2, Samplers.Normal().WithRunLength(100), 0.1, 1e-6, Guarantee).Is(
            Outcome.Passed, "Guaranteed");
        Mcmc.Targets(x => -x * x / 2, Samplers.Normal(mean: 0.5).WithRunLength(100), 0.1, 1e-6, Guarantee).Is(
            Outcome.Failed, "Guaranteed");
    }

    // One run in ten is all ones and the rest all zeros, which is the worst case for a mean of 0.1. With a true rate of
    // 0.05, more than 39 errors in 400 have a probability below 2e-5.
    [Theory]
    [InlineData(0.1, Outcome.Failed)]
    [InlineData(0.2, Outcome.Passed)]
    [InlineData(0.0, Outcome.Passed)]
    public void GuaranteedRuns_KeepBothErrorRates(double expected, Outcome error)
    {
        var stuck = Chain.Create(
            rng => (Mode: rng.NextDouble() < 0.1, Noise: 0.0), (x, rng) => (x.Mode, rng.NextDouble())).WithRunLength(2);
        var errors = Enumerable.Range(0, 400).Count(seed =>
            Mcmc.EstimateWithin(expected, stuck, x =>
                x.Mode, 0.05, 0.05, Guarantee with { Seed = seed, MaxDegreeOfParallelism = 1 }).Outcome == error);
        Assert.InRange(errors, 0, 39);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SamplerThatNeverMoves_DoesNotPass(bool guarantee)
    {
        var still = Chain.Create(rng => rng.NextGaussian(), (x, _) => x).WithRunLength(100);
        Mcmc.EstimateWithin(0.5, still, x => x > 0, 0.1, 1e-6, new() { RequireGuarantee = guarantee }).Is(
            Outcome.Inconclusive, "never moved");
    }

    [Fact]
    public void BadArguments_AreNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>("draws", () => Decay.WithRunLength(0));
        Assert.Throws<ArgumentOutOfRangeException>("burnIn", () => Decay.WithRunLength(1, -1));
        Assert.Contains("before WithRunLength", Assert.Throws<InvalidOperationException>(
            () => Decay.WithRunLength(10).Thinned(2)).Message);
    }

    private static Verdict CheckWalk(Chain<double> chain) => Mcmc.Targets(x => -x * x / 2, chain, 0.05, 1e-6);

    [GeneratedRegex(@"A warm-up of ([\d,]+) draws")]
    private static partial Regex WarmUp();
}
