using static McmcAssert.Tests.SingleMoves.MoveSamplers;

namespace McmcAssert.Tests.SingleMoves;

public class MoveEdgeTests
{
    private static readonly Move<double> Right = new("right", (_, rng) => rng.NextGaussian());
    private static readonly Move<double> Shifted = new("shifted", (_, rng) => 1 + rng.NextGaussian());

    [Fact]
    public void EveryMove_IsJudged_WhateverTheOthersDo()
    {
        Move<double>[] moves =
        [
            Right, new("stuck", (x, _) => x), new("throws", (_, _) => throw new FormatException("no")), Shifted,
            new("explodes", (x, _) => 3 * x + 1),
        ];

        var verdict = Run(moves, new() { Seed = 7 }).Is(Outcome.Failed, "threw FormatException from [", "seed 7: no");

        Assert.IsType<FormatException>(verdict.Exception);
        Assert.Equal(
            ["throws Failed", "shifted Failed", "explodes Failed", "stuck Inconclusive", "right Passed"],
            verdict.Findings.Select(finding => $"{finding.Name} {finding.Outcome}"));
    }

    [Fact]
    public void BrokenMove_IsNamedWithItsState()
    {
        Check(StandardNormals, [1, 2], (x, _) => x[..1])
            .Is(Outcome.Failed, "1 coordinates for 2 from [1, 2], with seed");
        Check(StandardNormals, [1, 2], (_, _) => null!).Is(Outcome.Failed, "\"move 0\" returned null from [1, 2]");
        Check(_ => 0, [1, 2], (_, _) => [double.NaN, 0]).Is(Outcome.Failed, "left the support", "[NaN, 0]");
        Check(x => Math.Log(x) - x, 1, (x, _) => x - 2).Is(Outcome.Failed, "left the support from [1]", "went to [-1]");
    }

    [Fact]
    public void UnfitInput_IsInconclusive()
    {
        Check(StandardNormal, 0, (x, _) => x).Is(Outcome.Inconclusive, "never changed the state");
        Check(x => -x, 1, (_, rng) => -Math.Log(1 - rng.NextDouble())).Is(Outcome.Inconclusive, "does not fall off");
        var noise = new Rng(1);
        Check(x => StandardNormal(x) + noise.NextDouble(), 0, Right.Step)
            .Is(Outcome.Inconclusive, "two values at one state");
    }

    [Fact]
    public void BadArgument_Throws()
    {
        Assert.Throws<ArgumentException>("moves", () => Run([]));
        Assert.Throws<ArgumentException>("moves", () => Run([Right, Shifted, Right]));
        Assert.Throws<ArgumentException>("name", () => new Move<double>(" ", Right.Step));
        Assert.Throws<ArgumentException>("start", () => Check(Math.Log, -1, Right.Step));
        Assert.Throws<ArgumentException>("start", () => Check(StandardNormals, [], (x, _) => x));
        Assert.Throws<ArgumentException>("names", () => Mcmc.DetailedBalance(
            StandardNormals, _ => [0, 0], [new("none", (x, _) => x)], Tol, Alpha, names: ["a"]));
        Assert.Throws<ArgumentOutOfRangeException>(
            "tol", () => Mcmc.DetailedBalance(StandardNormal, _ => 0, [Right], 0, Alpha));
        Assert.Throws<ArgumentOutOfRangeException>(
            "alpha", () => Mcmc.DetailedBalance(StandardNormal, _ => 0, [Right], Tol, 1));
    }

    [Fact]
    public void Threads_DoNotChangeTheVerdict()
    {
        string On(int threads) => Run([Right, Shifted], new() { MaxDegreeOfParallelism = threads }).ToString();

        Assert.Equal(On(1), On(3));
    }

    [Theory]
    [InlineData(100, "does not cover the pilot")]
    [InlineData(2500, "use tol ≥")]
    public void MaxSteps_IsNeverExceeded(long budget, string words) =>
        Assert.InRange(Run([Right], new() { MaxSteps = budget }).Is(Outcome.Inconclusive, words).Steps, 0, budget);

    [Fact]
    public void TimeLimitAndCancellation_EndTheCheck()
    {
        using var released = new ManualResetEventSlim();
        Move<double> hangs = new("hangs", (x, _) => released.Wait(TimeSpan.FromMinutes(1)) ? x : 0);

        Run([hangs], new() { TimeLimit = TimeSpan.FromMilliseconds(100) })
            .Is(Outcome.Inconclusive, "TimeLimit ran out");
        Assert.ThrowsAny<OperationCanceledException>(
            () => Run([Right], new() { CancellationToken = new(canceled: true) }));
        released.Set();
    }

    [Fact]
    public void MoveWithAMemory_IsToldSo()
    {
        var mean = 0.0;
        Move<double> adapts = new("adapts", (x, rng) => (mean += 0.01 * (x - mean)) + 2 * rng.NextGaussian());

        Run([adapts], new() { MaxDegreeOfParallelism = 1 }).Is(Outcome.Failed, "other results when it was replayed");
    }

    private static Verdict Run(Move<double>[] moves, McmcOptions? options = null) =>
        Mcmc.DetailedBalance(StandardNormal, rng => rng.NextGaussian(), moves, Tol, Alpha, options);
}
