using McmcAssert.Calibration;

namespace McmcAssert.Tests.Checks;

public class EnsembleTests
{
    [Theory]
    [InlineData(1000, true)]
    [InlineData(60, false)]
    public void RightEnsemble_FromATinyBall_Passes(int walkers, bool isDeclared) =>
        Check(Traps.Stretch(walkers, spread: 1e-4, power: 1), walkers, isDeclared).Is(Outcome.Passed);

    [Theory]
    [InlineData(60, true)]
    [InlineData(1000, false)]
    public void WrongEnsemble_FromExactDraws_Fails(int walkers, bool isDeclared) =>
        Check(Traps.Stretch(walkers, spread: 1, power: 2), walkers, isDeclared).Is(Outcome.Failed);

    [Theory]
    [InlineData(1e-4, 1, Outcome.Passed)]
    [InlineData(1, 2, Outcome.Failed)]
    public void Targets_FindsTheWalkers(double spread, int power, Outcome outcome) =>
        Mcmc.Targets(x => -(x[0] * x[0] + x[1] * x[1]) / 2, Traps.Stretch(40, spread, power), 0.05, 1e-6)
            .Is(outcome, "40 walkers");

    [Fact]
    public void IndependentDraws_AreNoEnsemble() => Assert.DoesNotContain("walkers", Mcmc.EstimateWithin(
        0, Chain.FromSampler(rng => rng, rng => rng.NextGaussian()), x => x, 0.1, 1e-6).Is(Outcome.Passed).ToString());

    [Fact]
    public void GapOfAnEnsemble_IsRefused()
    {
        var declared = Traps.Stretch(10, 1, 1).WithWalkers(10).Reversible().WithSpectralGap(0.1);
        Assert.Contains(
            "not one Markov chain", Assert.Throws<ArgumentException>(() => Traps.CheckPair(declared, new())).Message);
    }

    private static Verdict Check(Chain<double[]> ensemble, int walkers, bool isDeclared)
    {
        var verdict = Traps.CheckPair(isDeclared ? ensemble.WithWalkers(walkers) : ensemble, new());
        Assert.Equal((0, 0), (verdict.Plan.BurnIn % walkers, verdict.Plan.StepsPerChain % walkers));
        Assert.Equal(!isDeclared, verdict.ToString().Contains($"{Text.Count(walkers)} walkers in turn"));
        return verdict;
    }
}
