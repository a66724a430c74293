using MathNet.Numerics.Distributions;
using McmcAssert.Calibration;
using static McmcAssert.Calibration.TargetCases;
using static McmcAssert.Calibration.VectorSamplers;

namespace McmcAssert.Tests.NoKnownAnswer;

/// <summary>Wrong samplers whose means, widths and correlations look right, and right ones that look wrong.</summary>
public class TargetsSightTests
{
    private const double Outside = double.NegativeInfinity;

    [Theory]
    [InlineData(10, 6)]
    [InlineData(20, 6)]
    [InlineData(20, 2)]
    public void ModesWithWrongWeights_FailInAnyDimension(int dimension, double distance) =>
        Check(x => LogTwoModes(x, distance), rng => TwoModes(rng, dimension, distance, farWeight: 0.1), tol: 0.15)
            .Is(Outcome.Failed, "is too often near 0", "two modes have the wrong weights");

    [Theory]
    [InlineData(0.5, Outcome.Passed, "the weights of 2 modes")]
    [InlineData(0.2, Outcome.Failed, "two modes have the wrong weights")]
    public void ModesOfUnequalWidths_AreWeighed(double weight, Outcome outcome, string words) => Check(
        x => LogSum(LogNormal(x), LogNormal([.. x.Select(value => (value - 6) / 0.3)]) - x.Length * Math.Log(0.3)),
        rng => rng.NextDouble() < weight ? [.. Normals(rng, 8).Select(z => 6 + 0.3 * z)] : Normals(rng, 8),
        tol: 0.15).Is(outcome, words);

    [Fact]
    public void ModesWithOneCentre_AreWeighed() => Check(
        x => LogSum(LogNormal(x), LogNormal(x) / 25 - x.Length * Math.Log(5)),
        rng => rng.Next(5) == 0 ? [.. Normals(rng, 12).Select(z => 5 * z)] : Normals(rng, 12),
        tol: 0.15).Is(Outcome.Failed, "the spread of x[", "two modes have the wrong weights");

    [Fact]
    public void IndicatorThatCannotFlipAlone_IsWeighed() => Check(
        x => x[0] is 0 or 1 ? LogNormal(x[1..]) / Math.Pow(25, x[0]) - 10 * Math.Log(5) * x[0] : Outside,
        rng => rng.Next(5) == 0 ? [1, .. Normals(rng, 10).Select(z => 5 * z)] : [0, .. Normals(rng, 10)],
        tol: 0.15).Is(Outcome.Failed, "x[0] is too often near 0");

    [Fact]
    public void ClustersThatNoProbeCrosses_AreNotPassed() => Check(
        x => x.Min() > 6 ? x.Sum(value => 6 - value) : LogNormal(x) - x.Length * Math.Log(2 * Math.PI) / 2,
        rng => rng.Next(3) == 0 ? [.. Normals(rng, 20).Select(_ => 6 + Exponential.Sample(rng, 1))] : Normals(rng, 20),
        tol: 0.15).Is(Outcome.Inconclusive, "no probe can cross");

    [Fact]
    public void FixedSum_IsAcceptedOnlyAsASimplexOrIfTheDensityEnforcesIt()
    {
        static double[] Opposite(Rng rng) => rng.NextGaussian() / Math.Sqrt(2) is var z ? [z, -z] : [];
        static double[] SumOfTwo(Rng rng) => 2 * rng.NextDouble() is var u ? [u, 2 - u] : [];

        Check(LogNormal, Opposite).Is(Outcome.Inconclusive, "x[1] is a linear function of x[0]", "keep a sum");
        Check(x => x.Min() > 0 ? -x.Sum() : Outside, SumOfTwo).Is(Outcome.Inconclusive, "linear function");
        Check(x => Math.Abs(x.Sum()) < 1e-9 ? LogNormal(x) : Outside, Opposite).Is(Outcome.Passed, "keep it so");
    }

    [Theory]
    [InlineData(5, Outcome.Passed)]
    [InlineData(6, Outcome.Failed)]
    public void RoundedSimplex_IsStillASimplex(double last, Outcome outcome) => Check(
        x => x.Min() > 0 ? 4 * x.Sum(Math.Log) : Outside,
        rng => [.. Dirichlet.Sample(rng, [5, 5, last]).Select(share => Math.Round(share, 6))])
        .Is(outcome, "Taken to be a simplex with the sum 1");

    [Fact]
    public void SharedScale_Fails() => Check(LogStudent, rng => Student(rng, 2, sharesScale: true))
        .Is(Outcome.Failed, "x[0] and x[1] are too often far from their centres together");

    [Fact]
    public void DrawsOnTwoDiagonals_Fail() =>
        Check(LogNormal, rng => rng.NextGaussian() is var z ? [z, rng.Next(2) == 0 ? z : -z] : [])
            .Is(Outcome.Failed, "too often far from their centres together");

    [Fact]
    public void SweepWithOneAcceptanceUniform_Fails()
    {
        static double[] Sweep(double[] x, Rng rng)
        {
            var logUniform = Math.Log(rng.NextDouble());
            return Array.ConvertAll(x, value =>
                value + 2.4 * rng.NextGaussian() is var y && logUniform < (value * value - y * y) / 2 ? y : value);
        }

        Mcmc.Targets(LogNormal, Chain.Create(rng => Normals(rng, 5), Sweep), tol: 0.02, alpha: 1e-6)
            .Is(Outcome.Failed, "far from their centres together");
    }

    [Fact]
    public void SkewAndTails_Fail()
    {
        Check(LogNormal, rng => [Skewed(rng, skewness: 1)]).Is(Outcome.Failed, "x[0] is skewed too far towards high");
        Check(LogNormal, rng => [Math.Sqrt(12) * (rng.NextDouble() - 0.5)]).Is(Outcome.Failed, "are too light");
    }

    [Fact]
    public void DrawsOfSeveralLengths_AreAnErrorInTheCall()
    {
        var early = Assert.Throws<ArgumentException>(() => Check(LogNormal, rng => Normals(rng, 1 + rng.Next(2))));
        var late = Assert.Throws<ArgumentException>(() => Mcmc.Targets(
            LogNormal, Independent(rng => Normals(rng, rng.Next(8000) == 0 ? 2 : 1)), tol: 0.01, alpha: 1e-6));

        Assert.All([early, late], error => Assert.Contains("McmcDetailedBalance", error.Message));
    }

    [Fact]
    public void MoveBetweenDimensions_IsSuspectedOnAFailure()
    {
        var chain = Independent(rng => Normals(rng, 1 + rng.Next(2)));
        static double[] Move(double[] x, Rng rng) => x.Length == 1 ? [x[0], rng.NextGaussian()] : [x[0]];

        Mcmc.Targets(LogNormal, chain, Move, [new("length", x => x.Length)], tol: 0.05, alpha: 1e-6)
            .Is(Outcome.Failed, "The move changes the length", "McmcDetailedBalance");
    }

    [Fact]
    public void TooManyCoordinates_AreRefusedAtOnce()
    {
        var verdict = Check(LogNormal, rng => Normals(rng, 10_000));

        verdict.Is(Outcome.Inconclusive, "at most 2,000", "a symmetric move and some statistics");
        Assert.InRange(verdict.Steps, 0, 1000);
    }

    [Fact]
    public void Pass_SaysWhatWasProbed() => Assert.DoesNotContain(
        "follow",
        Check(LogNormal, rng => Normals(rng, 2), tol: 0.15)
            .Is(Outcome.Passed, "the location, spread, skew and tails of 2 coordinates").Reason);

    [Fact]
    public void LogDensityThatNeverReturns_EndsAtTheTimeLimit()
    {
        var release = new TaskCompletionSource();
        double Stuck(double[] x)
        {
            release.Task.Wait();
            return 0;
        }

        var verdict = Mcmc.Targets(
            Stuck, Independent(rng => Normals(rng, 1)), 0.05, 1e-6, new() { TimeLimit = TimeSpan.FromSeconds(1) });
        release.SetResult();

        verdict.Is(Outcome.Inconclusive, "TimeLimit");
    }

    private static Verdict Check(Func<double[], double> logDensity, Func<Rng, double[]> draw, double tol = 0.05) =>
        Mcmc.Targets(logDensity, Independent(draw), tol, alpha: 1e-6);
}
