using McmcAssert.Calibration;
using McmcAssert.Checks;
using McmcAssert.Reasons;
using McmcAssert.Running;
using static McmcAssert.Calibration.TargetCases;
using static McmcAssert.Calibration.VectorSamplers;

namespace McmcAssert.Tests.NoKnownAnswer;

public class TargetsHeadlineTests
{
    private const string Opening = "^the draws do not follow the log density: ";
    private const string Theta = @"theta\[\d\]";

    [Theory]
    [InlineData(GibbsFault.MuForgetsItsPrior, "mu", "high")]
    [InlineData(GibbsFault.MuUsesVarianceAsDeviation, "mu", "narrow")]
    [InlineData(GibbsFault.TauHasTooLargeAShape, "tau2", "low")]
    [InlineData(GibbsFault.TauForgetsToHalveItsSum, "tau2", "high")]
    [InlineData(GibbsFault.ThetaUsesVarianceAsDeviation, Theta, "narrow")]
    [InlineData(GibbsFault.ThetaIgnoresTheSlope, Theta, "high")]
    [InlineData(GibbsFault.BetaForgetsItsPrior, "beta", "high")]
    [InlineData(GibbsFault.BetaDoublesItsVariance, "beta", "wide")]
    [InlineData(GibbsFault.SigmaForgetsItsPriorRate, "sigma2", "low")]
    [InlineData(GibbsFault.SigmaCountsHalfOfTheData, "sigma2", "high")]
    internal void GibbsSweep_IsBlamedOnTheFaultyBlock(GibbsFault fault, string name, string direction)
    {
        var verdict = Mcmc.Targets(GibbsModel.LogDensity, GibbsModel.Sampler(fault), tol: 0.1, alpha: 1e-6);

        Assert.Matches($@"{Opening}{name} is (far|about \S+) too {direction}", verdict.Reason);
    }

    [Fact]
    public void BinaryVariable_IsDescribedByItsProbability()
    {
        const string Words = @"is 1 is too low: about 0\.7[3-7], where the log density gives 0\.85";
        static double LogChance(double value) => Math.Log(value switch { 1 => 0.85, 0 => 0.15, _ => 0 });
        var chain = Independent(rng => [rng.NextDouble() < 0.75 ? 1 : 0]).WithCoordinateNames("on");

        var byShifts = Mcmc.Targets(x => LogChance(x[0]), chain, 0.05, 1e-6);
        var byAMove = Mcmc.Targets(
            x => LogChance(x[0]), chain, (x, _) => [1 - x[0]], [new("on", x => x[0])], 0.05, 1e-6);

        Assert.All([byShifts, byAMove], verdict =>
        {
            Assert.Matches($"{Opening}the probability that on {Words}", verdict.Reason);
            Assert.DoesNotContain("Jacobian", verdict.ToString());
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-1)]
    public void WrongPartialInTheSampler_LeadsToTheGradientCheck(double factor)
    {
        double[] Gradient(double[] x) => [-x[0], -factor * x[1]];
        var chain = Hamiltonian(LogNormal, Gradient, dimension: 2, step: 0.25);

        var message = Mcmc.Targets(LogNormal, chain, 0.15, 1e-6, new() { MaxSteps = 1_000_000 }).ToString();

        Assert.Contains("McmcGradientMatches", message);
        Assert.DoesNotContain("bounded function", message);
        Mcmc.Targets(LogNormal, Gradient, chain, 0.15, 1e-6).Is(Outcome.Failed, "the partial derivative for x[1]");
    }

    [Fact]
    public void HeavyTailsOfAProbe_GetAdviceThatApplies()
    {
        var reworded = TargetWording.Reworded(new PilotGaveUp(new HeavyTails("a probe"), MaxSteps: 1000));

        var words = Assert.IsType<UndecidableException>(reworded).Message;
        Assert.Contains("McmcGradientMatches", words);
        Assert.DoesNotContain("quantile", words);
    }
}
