namespace McmcAssert.Tests.NoKnownAnswer;

/// <summary>The model is mu ~ N(0, 1) and y ~ N(mu, 1), so that the posterior is N(y/2, ½).</summary>
public class CalibratedTests
{
    private static readonly double Deviation = Math.Sqrt(0.5);
    private static readonly Statistic<(double Parameter, double Data)> Mu = new("mu", s => s.Parameter);
    private static readonly Statistic<(double Parameter, double Data)> LogLikelihood = new("log-likelihood", s => -Math.Pow(s.Data - s.Parameter, 2) / 2);

    [Theory]
    [InlineData(0)]
    [InlineData(0.999)]
    public void CorrectFit_PassesHoweverSticky(double correlation)
    {
        var verdict = Check((y, seed, draws) => Normal(y / 2, Deviation, seed, correlation).Take(draws)).Is(Outcome.Passed, "Guaranteed");

        Assert.Empty(verdict.Notes);
        Assert.True(verdict.Steps < verdict.Plan!.TotalSteps / 2);
    }

    [Fact]
    public void DataCountedTwice_IsTooNarrow() =>
        Check((y, seed, _) => Normal(2 * y / 3, Math.Sqrt(1 / 3.0), seed)).Is(Outcome.Failed, "mu is too narrow", "log-likelihood is biased high");

    [Fact]
    public void PriorForgotten_LiesTooFarFromThePriorMedian()
    {
        Check((y, seed, _) => Normal(y, 1, seed)).Is(Outcome.Failed, "mu lies too far from its prior median", "missing");
        var verdict = Check((y, seed, _) => Normal(y, 1, seed), new() { StopEarly = false }, [Mu]);

        // A draw d is nearer to 0 than mu if d − mu and d + mu differ in sign, and their correlation is 1/√3.
        // The tolerance is four standard errors of any value in [0, 1], and 0.003 for the noise in the prior's median.
        var expected = 0.5 - Math.Asin(1 / Math.Sqrt(3)) / Math.PI;
        Assert.Equal(expected, verdict.Estimate, 2 / Math.Sqrt(verdict.Plan!.Chains) + 0.003);
        Assert.Single(verdict.Findings, finding => finding.Outcome == Outcome.Failed);
    }

    [Fact]
    public void PriorCountedTwice_LiesTooNearThePriorMedian() =>
        Check((y, seed, _) => Normal(y / 3, Math.Sqrt(1 / 3.0), seed))
            .Is(Outcome.Failed, "mu lies too near its prior median");

    [Fact]
    public void PriorForgottenInAScaleModel_Fails() => Mcmc.Calibrated(
        prior: rng => Math.Exp(rng.NextGaussian()),
        data: (scale, rng) => scale * Math.Exp(rng.NextGaussian()),
        fit: (y, seed, _) => Normal(Math.Log(y), 1, seed).Select(Math.Exp),
        statistics: [new("scale", s => s.Parameter)],
        tol: 0.03,
        alpha: 1e-4).Is(Outcome.Failed, "prior median");

    [Fact]
    public void ThePrior_FailsOnlyThroughTheLikelihood()
    {
        Check((_, seed, _) => Normal(0, 1, seed)).Is(Outcome.Failed, "log-likelihood is biased low");
        Check((_, seed, _) => Normal(0, 1, seed), statistics: [Mu, new("y", s => s.Data)])
            .Is(Outcome.Passed, "No statistic depends on the data", "y equalled its true value");
        Check((_, seed, _) => Normal(0, 1, seed), statistics: [new("y", s => s.Data)]).Is(Outcome.Inconclusive, "nothing was ranked");
    }

    [Theory]
    [InlineData(0, 0.8, 0.5704, "mu is too narrow, at about 0.")]
    [InlineData(0, 1.25, 0.4296, "mu is too wide, at about 1.")]
    [InlineData(0.2, 1, 0.4438, "mu is biased high, by about 0.")]
    public void WrongPosterior_HasTheMeanRankOfTheClosedForm(double shift, double width, double meanRank, string words)
    {
        var verdict = Check((y, seed, _) => Normal(y / 2 + shift * Deviation, width * Deviation, seed), new() { StopEarly = false }, [Mu]);

        // Four standard errors of a uniform rank, and 0.003 for the noise in a median of 100 draws.
        Assert.Equal(meanRank, verdict.Is(Outcome.Failed, words).Estimate, 4 / Math.Sqrt(12 * verdict.Plan!.Chains) + 0.003);
        Assert.Equal(verdict.Plan.TotalSteps, verdict.Steps);
    }

    [Fact]
    public void LargeBias_IsNotAlsoCalledNarrow() =>
        Assert.DoesNotContain("narrow", Check((y, seed, _) => Normal(y / 2 - 1, Deviation, seed), statistics: [Mu]).Is(Outcome.Failed, "biased low").Reason);

    [Fact]
    public void DiscreteParameter_CountsTiesHalf() => Assert.McmcCalibrated(
        prior: rng => rng.Next(2),
        data: (coin, rng) => rng.NextDouble() < 0.9 ? coin : 1 - coin,
        fit: (seen, seed, draws) => new Rng(seed).GetItems([.. Enumerable.Repeat(seen, 9), 1 - seen], draws),
        statistics: [new("coin", s => s.Parameter), new("seen rightly", s => s.Parameter == s.Data)],
        tol: 0.03,
        alpha: 1e-4);

    [Fact]
    public void Threads_DoNotChangeTheVerdict()
    {
        string On(int threads) => Check((y, seed, _) => Normal(y / 2, Deviation, seed), new() { MaxDegreeOfParallelism = threads }).ToString();

        Assert.Equal(On(1), On(3));
    }

    [Fact]
    public void BrokenFit_IsNamedWithItsSeed()
    {
        Check((_, _, _) => throw new FormatException("no")).Is(Outcome.Failed, "fit threw FormatException on data set 1 with seed");
        Check((_, _, _) => null!).Is(Outcome.Failed, "null was returned", "with seed");
        Check((_, _, draws) => new double[draws + 1]).Is(Outcome.Failed, "101 draws were returned", "100 were asked for");
        Check((_, seed, _) => Normal(0, 1, seed).Take(7)).Is(Outcome.Failed, "7 draws were returned");
        Check((_, seed, _) => Normal(0, double.NaN, seed)).Is(Outcome.Failed, "mu returned NaN");
        Check((y, _, _) => Normal(y / 2, Deviation, seed: 42)).Is(Outcome.Inconclusive, "the same draws for two seeds");
    }

    [Fact]
    public void Budget_IsRespected()
    {
        Check((y, seed, _) => Normal(y / 2, Deviation, seed), new() { MaxSteps = 100_000 }).Is(Outcome.Inconclusive, "use tol ≥ 0.12");
        Check(Slow, new() { TimeLimit = TimeSpan.FromMilliseconds(300), MaxDegreeOfParallelism = 2 }).Is(Outcome.Inconclusive, "TimeLimit");
        Assert.Throws<ArgumentOutOfRangeException>("tol", () => Mcmc.Calibrated(_ => 0.0, (_, _) => 0.0, Slow, [Mu], 0.25, 0.01));

        static IEnumerable<double> Slow(double y, int seed, int draws)
        {
            Thread.Sleep(2);
            return Normal(y / 2, Deviation, seed);
        }
    }

    /// <summary>An endless, stationary autoregression.</summary>
    private static IEnumerable<double> Normal(double mean, double deviation, int seed, double correlation = 0)
    {
        var rng = new Rng(seed);
        for (var z = rng.NextGaussian(); ; z = correlation * z + Math.Sqrt(1 - correlation * correlation) * rng.NextGaussian())
        {
            yield return mean + deviation * z;
        }
    }

    private static Verdict Check(
        Func<double, int, int, IEnumerable<double>> fit, McmcOptions? options = null, Statistic<(double Parameter, double Data)>[]? statistics = null) =>
        Mcmc.Calibrated(rng => rng.NextGaussian(), (mu, rng) => mu + rng.NextGaussian(), fit, statistics ?? [Mu, LogLikelihood], 0.03, 1e-4, options);
}
