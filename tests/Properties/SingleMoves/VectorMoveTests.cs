using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics.Mcmc;
using static McmcAssert.Tests.SingleMoves.MoveSamplers;

namespace McmcAssert.Tests.SingleMoves;

public class VectorMoveTests
{
    private const double Outside = double.NegativeInfinity;

    public static IEnumerable<object[]> GibbsFaults =>
        FiveBlocks.Faults.Select(one => new[] { one.Block, one.Fault });

    [Fact]
    public void Walk_PassesCheaply_AlsoInTwoFarModes()
    {
        var calls = 0L;
        var single = Seeds(x => StandardNormal(x) + 0 * ++calls, Walk(StandardNormal), rng => rng.NextGaussian());
        var twoModes = Seeds(TwoModes, Walk(TwoModes), rng => 40 * rng.Next(2) - 20);

        // The calibration gives a mean of 23,000 steps and a deviation of 7,000. This allows four standard errors.
        Assert.InRange(single.Average(), 1, 23_000 + 4 * 7_000 / Math.Sqrt(single.Length));
        Assert.InRange(calls, 1, 2 * single.Sum());
        Assert.InRange(twoModes.Sum(), 1, 3 * single.Sum());

        static long[] Seeds(Func<double, double> logDensity, Func<double, Rng, double> step, Func<Rng, double> start) =>
        [
            .. Enumerable.Range(0, 5)
                .Select(seed => new McmcOptions { Seed = seed, MaxDegreeOfParallelism = 1, RequireGuarantee = true })
                .Select(options => Mcmc.DetailedBalance(logDensity, start, [new("walk", step)], 0.05, 1e-6, options))
                .Select(verdict => verdict.Is(Outcome.Passed, "reach every state", "as the pilot measured them").Steps),
        ];
    }

    [Theory]
    [InlineData(0, Outcome.Passed, "2 separate regions")]
    [InlineData(0.02, Outcome.Failed, "gives separate modes the wrong weights")]
    public void JumpBetweenModes_IsJudged(double tilt, Outcome outcome, string words) =>
        Mcmc.DetailedBalance(TwoModes, _ => 20, [new("walk", Walk(TwoModes)), new("jump", (x, rng) =>
        {
            var y = x + 80 * rng.Next(2) - 40;
            return rng.Accepts(TwoModes(y) - TwoModes(x) + tilt * (y - x)) ? y : x;
        })], Tol, Alpha).Is(outcome, words);

    [Theory]
    [MemberData(nameof(GibbsFaults))]
    public void GibbsFault_IsNamedInItsBlockAndNoOther(string block, string fault)
    {
        var moves = FiveBlocks.Moves(block, fault);

        var verdict = Mcmc.DetailedBalance(
            FiveBlocks.LogDensity, FiveBlocks.Start, moves, 0.07, 1e-3, names: FiveBlocks.Names);

        verdict.Is(Outcome.Failed, $"the move \"{block}\" does not keep");
        Assert.Equal(block, verdict.Findings[0].Name);
        Assert.Contains(block, verdict.Findings[0].Detail);
        Assert.Equal(
            [Outcome.Failed, .. Enumerable.Repeat(Outcome.Passed, 4)], verdict.Findings.Select(one => one.Outcome));
    }

    [Fact]
    public void Term_IsNamedOnlyIfItStandsOut()
    {
        Check(x => LogGamma(x, 3), 1, (_, rng) => Gamma.Sample(rng, 2, 1))
            .Is(Outcome.Failed, "makes x too low", "an extra -1.0", "·ln(x); is a Jacobian");

        // So far from 0, x and its logarithm and square are all but the same. And no single term makes a reflecting
        // edge.
        Assert.All(
            [
                Check(x => StandardNormal(x - 1000), 1000, (_, rng) => 1000.5 + rng.NextGaussian()),
                Check(Poisson, 1, (k, rng) => Metropolis(Poisson, k, k == 0 ? 1 : k + 2 * rng.Next(2) - 1, rng)),
            ],
            verdict => Assert.DoesNotContain("extra", verdict.Is(Outcome.Failed, "makes x too high").ToString()));
    }

    [Fact]
    public void FixedSweep_MustBeGivenInParts()
    {
        Check(Pair, [0, 0], (x, rng) => Gibbs(1)(Gibbs(0)(x, rng), rng))
            .Is(Outcome.Failed, "circulates", "given in parts");
        Check(Pair, [0, 0], (x, rng) => Gibbs(rng.Next(2))(x, rng)).Is(Outcome.Passed);
        Check(Pair, [0, 0], Gibbs(0)).Is(Outcome.Passed, "No move was seen to change x[1]");

        static double Pair(double[] x) => -(x[0] * x[0] - x[0] * x[1] + x[1] * x[1]) / 1.5;

        static Func<double[], Rng, double[]> Gibbs(int i) => (x, rng) =>
        {
            x[i] = x[1 - i] / 2 + Math.Sqrt(0.75) * rng.NextGaussian();
            return x;
        };
    }

    [Fact]
    public void MathNetSamplers_AreBuiltAtTheStateAndSteppedOnce()
    {
        Check(StandardNormal, 0, Slice).Is(Outcome.Passed);
        Check(StandardNormal, 0, Hamiltonian(1)).Is(Outcome.Passed);
        Check(StandardNormal, 0, Hamiltonian(2)).Is(Outcome.Failed, "makes x too wide");

        static double Slice(double x, Rng rng) =>
            new UnivariateSliceSampler(x, StandardNormal, 1) { RandomSource = rng }.Sample();

        static Func<double, Rng, double> Hamiltonian(double momentum) =>
            (x, rng) => new UnivariateHybridMC(x, StandardNormal, 10, 0.15, 0, momentum, rng).Sample();
    }

    [Theory]
    [InlineData(3, 15, Outcome.Passed)]
    [InlineData(3, 6, Outcome.Passed)]
    [InlineData(4, 15, Outcome.Failed)]
    public void Simplex_IsFoundFromTheSteps(double lastShape, int digits, Outcome outcome) => Check(
        x => 2 * x.Sum(Math.Log),
        [0.33, 0.33, 0.33],
        (_, rng) => [.. Dirichlet.Sample(rng, [3, 3, lastShape]).Select(share => Math.Round(share, digits))])
        .Is(outcome);

    [Fact]
    public void WholeNumbers_AreTriedOnlyWhereTheDensityGuardsThem()
    {
        double[] chances = [0.4, 0.3, 0.2, 0.1];
        Check(Poisson, 1, (k, rng) => Metropolis(Poisson, k, k + rng.Next(-2, 3), rng)).Is(Outcome.Passed);
        Check(spin => 0.3 * spin, 1, (spin, rng) => Metropolis(s => 0.3 * s, spin, -spin, rng)).Is(Outcome.Passed);
        Check(k => Math.Log(chances[(int)k]), 0, (_, rng) => Categorical.Sample(rng, chances)).Is(Outcome.Passed);
        Check(k => Math.Log(chances[(int)k]), 0, (_, rng) => Categorical.Sample(rng, chances[..3])).Is(Outcome.Failed);
    }

    [Theory]
    [InlineData(0, Outcome.Passed)]
    [InlineData(0.3, Outcome.Failed)]
    public void Scales_MayDifferByAnyFactor(double shift, Outcome outcome) => Check(
        x => StandardNormals([x[0] / 1e-150, x[1] / 1e150]),
        [0, 0],
        (_, rng) => [1e-150 * (shift + rng.NextGaussian()), 1e150 * rng.NextGaussian()]).Is(outcome);

    [Fact]
    public void SlowMove_CannotShrinkItsOwnUnit() =>
        Check(StandardNormal, 0, Walk(x => StandardNormal(x - 1), scale: 0.002), new() { MaxSteps = 40_000 })
            .Is(Outcome.Inconclusive, "too little information within MaxSteps", "location of x");

    [Fact]
    public void Reflection_PassesWithItsSpreadExcepted() =>
        Mcmc.DetailedBalance(StandardNormal, rng => rng.NextGaussian(), [new("flip", (x, _) => -x)], Tol, Alpha)
            .Is(Outcome.Passed, "but for what the notes except", "hardly changes the spread of x");

    [Fact]
    public void RareWildJump_Fails() =>
        Check(StandardNormal, 0, (x, rng) => rng.NextDouble() < 0.003 ? x + 20 : rng.NextGaussian()).Is(Outcome.Failed);

    [Fact]
    public void Atom_FailsUnlessTheDensityHasASpike()
    {
        Check(
            x => x >= 0 ? -x : Outside, 1, (x, rng) => Metropolis(y => -y, x, Math.Max(0, x + rng.NextGaussian()), rng))
            .Is(Outcome.Failed, "sets x to exactly 0", "clamped");
        Check(x => x == 0 ? 0 : Normal.PDFLn(0, 1, x), 0, (_, rng) => rng.Next(2) * Math.Abs(rng.NextGaussian()))
            .Is(Outcome.Inconclusive, "point mass");
    }

    private static double TwoModes(double x) => StandardNormal(Math.Abs(x) - 20);

    private static double LogGamma(double x, double shape) => x > 0 ? (shape - 1) * Math.Log(x) - x : Outside;

    private static double Poisson(double k) => k < 0 ? Outside : k * Math.Log(0.5) - SpecialFunctions.GammaLn(k + 1);

    private static double Metropolis(Func<double, double> logDensity, double x, double y, Rng rng) =>
        rng.Accepts(logDensity(y) - logDensity(x)) ? y : x;
}
