using MathNet.Numerics.Distributions;

namespace McmcAssert.Tests.NoKnownAnswer;

/// <summary>Imbalances that come from the reading or from rounding, and real ones of the same size.</summary>
public class CloseReadingTests
{
    private static readonly int[] Ring = [0, 1, 2, 3, 4];

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.5, 2)]
    [InlineData(0.1, 3)]
    [InlineData(0.7, 4)]
    public void GeometricJump_PassesAsAnEstimate(double ratio, int seed)
    {
        var verdict = Mcmc.TargetsExactly(s => Math.Log(s + 1), Ring, GeometricJump(ratio), new() { Seed = seed });

        Assert.Equal(Assurance.Estimated, verdict.Is(Outcome.Passed, "separate ranges").Assurance);
    }

    [Fact]
    public void GeometricJump_HasItsMatrixButNoGuarantee()
    {
        var chain = Chain.FromFiniteKernel(Ring, GeometricJump(0.5));

        // State 0 accepts every move. A length is k modulo 5 with chance 2^(5 − k)/31, and goes either way.
        Assert.Equal((16 + 2) / 62.0, chain.Facts.Matrix![0, 1], 1e-14);
        Assert.Equal((8 + 4) / 62.0, chain.Facts.Matrix[0, 2], 1e-14);
        var verdict = Mcmc.EstimateWithin(8 / 3.0, chain, s => s, 0.1, 1e-6).Is(Outcome.Passed);
        Assert.Equal(Assurance.Estimated, verdict.Assurance);
    }

    [Fact]
    public void FaultBehindAGeometricJump_FailsUnlessHiddenRangesCouldExplainIt()
    {
        Mcmc.TargetsExactly(s => Math.Log(s + 1), Ring, GeometricJump(0.5, error: 0.002)).Is(Outcome.Failed);
        Mcmc.TargetsExactly(s => Math.Log(s + 1), Ring, GeometricJump(0.5, error: 1e-6))
            .Is(Outcome.Inconclusive, "separate ranges");
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(2 / 3.0)]
    [InlineData(0.5 + 1e-5)]
    public void NarrowRangeAtARoundFractionOrBesideACut_IsFound(double start)
    {
        var width = start < 0.6 ? 2e-5 : 1e-7;
        Assert.McmcTargetsExactly(_ => 0, [0, 1], Step);

        int Step(int s, Rng rng) =>
            rng.NextDouble() is var u && (s == 0 ? u < 0.5 || (u >= start && u < start + width) : u < 0.5 + width)
                ? 1 - s
                : s;
    }

    [Fact]
    public void RareMoveThatConnectsTheStates_IsFound()
    {
        Assert.McmcTargetsExactly(_ => 0, [0, 1], Step);
        Assert.Equal(1e-8, Chain.FromFiniteKernel([0, 1], Step).Facts.Matrix![0, 1], 1e-15);

        static int Step(int s, Rng rng) => rng.NextDouble() is >= 0.3 and < 0.3 + 1e-8 ? 1 - s : s;
    }

    [Theory]
    [InlineData(10_000)]
    [InlineData(1_000_000)]
    public void WeightsFromLargeTermsThatCancel_Pass(int trials)
    {
        BinomialCentre(trials, error: 0).Is(Outcome.Passed, "It is reversible");
        BinomialCentre(trials, error: 1e-6).Is(Outcome.Failed);
    }

    [Fact]
    public void WeightsWithFewDigits_AreInconclusive()
    {
        BinomialCentre(1_000_000_000, error: 0).Is(Outcome.Inconclusive, "too few digits");
        Mcmc.TargetsExactly(s => 10 + MathF.Log(s + 1), FiniteSamplers.RingStates, FiniteSamplers.Ring(term => term))
            .Is(Outcome.Inconclusive, "too few digits");
        Mcmc.TargetsExactly(s => Math.Log(s + 1.1), Enumerable.Range(0, 7), SingleStep)
            .Is(Outcome.Inconclusive, "too few digits");

        static int SingleStep(int s, Rng rng) =>
            (s + 1 + 5 * rng.Next(2)) % 7 is var next && rng.NextDouble() < (next + 1.1f) / (s + 1.1f) ? next : s;
    }

    [Fact]
    public void FaultInARareMoveBetweenGroups_IsNotTakenForRounding()
    {
        Mcmc.TargetsExactly(_ => 0, [0, 1, 2, 3], Step).Is(Outcome.Failed, "In the long run");

        static int Step(int s, Rng rng) => rng.NextDouble() < (s < 2 ? 1e-10 : 2e-10) ? s ^ 2 : s ^ rng.Next(2);
    }

    private static Func<int, Rng, int> GeometricJump(double ratio, double error = 0) => (s, rng) =>
    {
        var length = 1 + (int)(Math.Log(1 - rng.NextDouble()) / Math.Log(ratio));
        var next = (s + (rng.Next(2) == 0 ? length : 4 * length)) % 5;
        return rng.NextDouble() < (next + 1.0) / (s + 1) * (1 + error) ? next : s;
    };

    /// <summary>The 41 likeliest counts of heads, with the exact ratio in the step.</summary>
    private static Verdict BinomialCentre(int trials, double error)
    {
        return Mcmc.TargetsExactly(k => Binomial.PMFLn(0.5, trials, k), Enumerable.Range(trials / 2 - 20, 41), Step);

        int Step(int k, Rng rng)
        {
            var next = k + 2 * rng.Next(2) - 1;
            var ratio = next > k ? (trials - k) / (k + 1.0) * (1 - error) : k / (trials - k + 1.0);
            return Math.Abs(next - trials / 2) <= 20 && rng.NextDouble() < ratio ? next : k;
        }
    }
}
