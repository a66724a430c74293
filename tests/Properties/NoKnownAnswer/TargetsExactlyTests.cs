using static McmcAssert.Tests.NoKnownAnswer.FiniteSamplers;

namespace McmcAssert.Tests.NoKnownAnswer;

public class TargetsExactlyTests
{
    [Fact]
    public void CorrectRing_PassesWithItsGap()
    {
        var verdict = Assert.McmcTargetsExactly(RingLogWeight, RingStates, Ring(term => term));

        verdict.Is(Outcome.Passed, "It is reversible", "Guaranteed");
        Assert.Equal(0.473907649004, verdict.Findings[1].Estimate, 1e-12);
    }

    [Fact]
    public void NoHastingsTerm_NamesTheStateAndThePair()
    {
        var verdict = Mcmc.TargetsExactly(RingLogWeight, RingStates, Ring(_ => 1));

        // By hand: 0.3·0.7 goes up from state 2, and 0.4·0.3·¾ comes down.
        verdict.Is(Outcome.Failed, "state 3 from 0.4 to 0.48", "0.21 goes from state 2 to state 3, and 0.09 comes back");
        Assert.Equal(0.08, verdict.Estimate, 1e-14);
    }

    [Fact]
    public void RatioOffByAMillionth_Fails()
    {
        // State 3 gains a flow of 0.12 and loses one of 0.03, and the term limits both.
        Assert.Equal(9e-8, Imbalance(term => term * (1 + 1e-6)), 1e-14);
        Assert.Equal(7.63e-8, Imbalance(term => Math.Pow(term, 1 + 1e-6)), 1e-10);

        static double Imbalance(Func<double, double> hastings) => Mcmc.TargetsExactly(RingLogWeight, RingStates, Ring(hastings)).Is(Outcome.Failed).Estimate;
    }

    [Theory]
    [InlineData(6)]
    [InlineData(10)]
    public void RandomScanGibbs_HasGlaubersGap(int sites) => Assert.Equal(
        (1 - Math.Tanh(2 * Beta)) / sites, Assert.McmcTargetsExactly(IsingLogWeight, Spins(sites), RandomScan).Findings[1].Estimate, 1e-12);

    [Fact]
    public void Sweep_PassesThoughNotReversible()
    {
        var verdict = Mcmc.TargetsExactly(IsingLogWeight, Spins(4), Sweep(stale: false)).Is(Outcome.Passed, "not reversible");

        Assert.Equal(0.0137, verdict.Findings[2].Estimate, 5e-5);
        Assert.Equal(0.0716, Mcmc.TargetsExactly(IsingLogWeight, Spins(4), Sweep(stale: true)).Is(Outcome.Failed, "[-1, -1, -1, -1] too seldom").Estimate, 5e-5);
    }

    [Fact]
    public void ChainThatKeepsItsTargetWithoutConverging_Fails()
    {
        Mcmc.TargetsExactly(_ => 0, RingStates, (s, rng) => (s + 2 * rng.Next(2)) % 4).Is(Outcome.Failed, "reducible", "state 1 cannot be reached");
        Mcmc.TargetsExactly(_ => 0, RingStates, (s, rng) => (s + 1 + 2 * rng.Next(2)) % 4).Is(Outcome.Failed, "period 2");

        // Only the single value 0 stays, which is rounding and no remedy.
        Mcmc.TargetsExactly(_ => 0, [0, 1], (s, rng) => rng.NextDouble() > 0 ? 1 - s : s).Is(Outcome.Failed, "period 2");
    }

    [Theory]
    [InlineData(0, 9)]
    [InlineData(-1e6, 0.3)]
    [InlineData(0, 400)]
    public void ExtremeWeights_AreNotMistakenForFaults(double offset, double slope)
    {
        double LogWeight(int s) => s is < 0 or > 9 ? double.NegativeInfinity : offset - slope * s;
        int Step(int s, Rng rng) => s + 2 * rng.Next(2) - 1 is var next && Math.Log(rng.NextDouble()) < LogWeight(next) - LogWeight(s) ? next : s;

        Assert.McmcTargetsExactly(LogWeight, Enumerable.Range(-1, 12), Step);
    }

    [Fact]
    public void FaultAmongRareStates_Fails()
    {
        double[] logWeights = [0, -15, -30, -31];
        int Step(int s, Rng rng) => s + 2 * rng.Next(2) - 1 is >= 0 and < 4 and var next
            && rng.NextDouble() < Math.Exp(logWeights[next] - logWeights[s]) * (next == 3 ? 1.001 : 1) ? next : s;

        Mcmc.TargetsExactly(s => logWeights[s], RingStates, Step).Is(Outcome.Failed, "from state 2 to state 3");
    }

    [Fact]
    public void NarrowRangeThatTheFirstReadingMisses_DoesNotFailACorrectSampler() => Assert.McmcTargetsExactly(
        _ => 0, [0, 1], (s, rng) => rng.NextDouble() is var u && (s == 0 ? u is < 0.5 or (>= 0.7 and < 0.70003) : u < 0.50003) ? 1 - s : s);

    [Fact]
    public void EnteringAnImpossibleState_Fails() =>
        Mcmc.TargetsExactly(s => s == 2 ? double.NegativeInfinity : 0, [0, 1, 2], (_, rng) => rng.Next(3)).Is(Outcome.Failed, "state 2 from 0 to 0.333333");

    [Fact]
    public void StatesWithContents_AreComparedAndCopied()
    {
        Assert.McmcTargetsExactly(_ => 0, [new List<int> { 0 }, [1]], (s, rng) => Set(s, () => s[0] = rng.Next(2)));
        Assert.McmcTargetsExactly<int[][]>(_ => 0, [[[0]], [[1]]], (s, rng) => Set(s, () => s[0][0] = rng.Next(2)));
        Assert.McmcTargetsExactly(_ => 0, [new[,] { { 0 } }, new[,] { { 1 } }], (s, rng) => Set(s, () => s[0, 0] = rng.Next(2)));
        Assert.McmcTargetsExactly(_ => 0, [("a", new[] { 0.0 }), ("a", [1.0])], (s, rng) => (s.Item1, [rng.Next(2)]));
        Mcmc.TargetsExactly(_ => 0, [("a", new[] { 0 }), ("b", [1])], (s, rng) => Set(s, () => s.Item2[0] = rng.Next(2)))
            .Is(Outcome.Inconclusive, "changed state (a, [0]) in place");

        static T Set<T>(T state, Action change)
        {
            change();
            return state;
        }
    }

    [Fact]
    public void WrongCode_FailsByName()
    {
        Check((s, rng) => s + rng.Next(2)).Is(Outcome.Failed, "from state 3 to 4, which is not in the list", "probability 0.5");
        Assert.IsType<IndexOutOfRangeException>(Check((s, rng) => RingStates[rng.NextDouble() < 1e-9 ? 4 : s]).Is(Outcome.Failed, "threw", "1e-9").Exception);
        Mcmc.TargetsExactly(s => Math.Log(s - 1), RingStates, Ring(term => term)).Is(Outcome.Failed, "logWeight returned NaN at state 0");
    }

    [Fact]
    public void CodeThatCannotBeRead_IsRefusedByName()
    {
        var calls = 0;
        Check((_, rng) => rng.NextGaussian() > 0 ? 1 : 0).Is(Outcome.Inconclusive, "NextGaussian");
        Check((_, _) => Interlocked.Increment(ref calls) % 4).Is(Outcome.Inconclusive, "all its randomness from the Rng");
        Check((_, rng) => rng.Next() % 4).Is(Outcome.Inconclusive, "Next() % n");
        Check((_, rng) => rng.NextDouble() < rng.NextDouble() ? 1 : 0).Is(Outcome.Inconclusive, "too many ways");
        Check((_, rng) => (rng.Next(50_000) + rng.Next(50_000)) % 4).Is(Outcome.Inconclusive, "too many ways");
        Check((_, rng) => Enumerable.Range(0, int.MaxValue).First(_ => rng.NextDouble() > 1)).Is(Outcome.Inconclusive, "without returning");
        Assert.Equal(0, Mcmc.TargetsExactly(IsingLogWeight, Spins(30), RandomScan).Is(Outcome.Inconclusive, "more than 2,048 states").Steps);
        Mcmc.TargetsExactly(IsingLogWeight, Spins(6), RandomScan, new() { MaxSteps = 100_000 }).Is(Outcome.Inconclusive, "MaxSteps is 100,000");
    }

    private static Verdict Check(Func<int, Rng, int> step) => Mcmc.TargetsExactly(_ => 0, RingStates, step);
}
