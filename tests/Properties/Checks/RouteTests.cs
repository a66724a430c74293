using McmcAssert.Bounds;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Checks;

/// <summary>Each route of the planner, on a correct sampler and on one that is biased by two tolerances.</summary>
public class RouteTests
{
    private static readonly Statistic<double> Identity = new("x", x => x);

    [Fact]
    public void DeclaredGap_Indicator_IsNearTheExactMinimum()
    {
        var verdict = Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.5), x => x == 1, 0.01, 1e-6).Is(Outcome.Passed, "two-state bound");
        Assert.Equal(Assurance.Guaranteed, verdict.Assurance);
        Assert.InRange(verdict.Steps, 1_378_185, 1.25 * 1_136_550);
        Assert.Equal(verdict.Plan!.TotalSteps, verdict.Steps);
        Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.52), x => x == 1, 0.01, 1e-6).Is(Outcome.Failed, "Guaranteed");
    }

    [Fact]
    public void DeclaredGap_RareEvent_PlansForPowerToo()
    {
        var plan = Mcmc.PlanEstimateWithin(0.01, Samplers.DeclaredTwoState(0.1, 0.01), x => x == 1, 0.002, 1e-6);
        Assert.True(plan.TotalSteps * TwoStateBound.Rate(0.014, 0.012, 0.9) >= -Math.Log(1e-6));
    }

    [Fact]
    public void DeclaredGap_RunTooShortToSeeTheEvent_StillPasses() =>
        Assert.Equal(
            0,
            Mcmc.EstimateWithin(1e-4, Samplers.DeclaredTwoState(0.5, 1e-4), x => x == 1, 0.1, 0.01).Is(Outcome.Passed, "Guaranteed").Estimate);

    [Fact]
    public void DeclaredGap_NoExpectedValue_UsesHoeffding()
    {
        var verdict = Mcmc.EstimateWithin(Samplers.DeclaredTwoState(0.5, 0.3), x => x == 1, 0.01, 1e-6).Is(Outcome.Passed, "Hoeffding", "Guaranteed");
        Assert.Equal(0.3, verdict.Estimate, 0.01);
    }

    [Fact]
    public void DeclaredVariance_Bounded_SharpensTheTwoStateBound() => Separates(ClosedForm.Ehrenfest(20), 0.3, 1e-6, "with variance");

    [Fact]
    public void DeclaredVariance_Unbounded_UsesTheRobustMean() => Separates(ClosedForm.Autoregressive(0.5), 0.03, 1e-6, "robust mean");

    [Fact]
    public void DeclaredVariance_LargeAlpha_UsesChebyshev() =>
        Assert.Contains(
            "Chebyshev", Mcmc.PlanEstimateWithin(ClosedForm.Autoregressive(0.5).DeclaredChain, Identity.WithVariance(1), 0.01, 0.3).Bound);

    [Fact]
    public void DeclaredPseudoGap_NeedsNoReversibility() => Separates(ClosedForm.NonReversibleCycle(5), 0.03, 1e-6, "pseudo spectral gap");

    [Fact]
    public void DeclaredAsymptoticVariance_FarBelowTheGaps_ShortensTheRun()
    {
        var coin = new Statistic<int>("coin", x => x == 1);
        var chain = Samplers.TwoState(1, 0.5).Reversible().WithSpectralGap(0.01).StartsStationary();
        var verdict = Mcmc.EstimateWithin(0.5, chain, coin.WithAsymptoticVariance(0.25), 0.01, 1e-6).Is(Outcome.Passed, "asymptotic variance", "Guaranteed");
        Assert.InRange(verdict.Steps, 0, Mcmc.PlanEstimateWithin(0.5, chain, coin, 0.01, 1e-6).TotalSteps / 50);
    }

    [Fact]
    public void DeclaredStartDistanceOrMixingTime_BuysABurnIn()
    {
        var fromZero = Chain.Create(_ => 0, (x, rng) => rng.NextDouble() < 0.05 ? 1 - x : x);
        Chain<int>[] declared = [fromZero.Reversible().WithAbsoluteSpectralGap(0.1).WithStartDistance(Math.Log(2)), fromZero.WithMixingTime(7), fromZero.WithPseudoSpectralGap(0.19).WithStartDistance(1)];
        Assert.All(declared, chain =>
        {
            var plan = Mcmc.EstimateWithin(0.5, chain, x => x == 1, 0.03, 1e-6).Is(Outcome.Passed, "Guaranteed").Plan!;
            Assert.True(plan.Chains * Math.Pow(0.9, plan.BurnIn) / 2 < 1e-6 / 20);
        });
    }

    [Fact]
    public void DeclaredGap_UndeclaredStart_IsOnlyEstimated() =>
        Mcmc.EstimateWithin(0.5, Samplers.TwoState(0.1, 0.5).Reversible().WithSpectralGap(0.1), x => x == 1, 0.03, 1e-6)
            .Is(Outcome.Passed, "Estimated", "burn-in of");

    [Fact]
    public void Reversible_NoGap_IsOnlyEstimated()
    {
        var verdict = Mcmc.EstimateWithin(0.5, Samplers.TwoState(0.1, 0.5).Reversible(), x => x == 1, 0.01, 1e-6).Is(Outcome.Passed);
        Assert.Equal(Assurance.Estimated, verdict.Assurance);
        Assert.True(verdict.Steps - verdict.Plan!.PilotSteps > 1_378_185);
    }

    [Fact]
    public void NothingDeclared_BoundsTheRunVarianceFromAPilot()
    {
        Mcmc.EstimateWithin(1, Samplers.Normal(), x => x * x, 0.05, 1e-6).Is(Outcome.Passed, "Estimated", "n·Var(mean)", "robust mean");
        Mcmc.EstimateWithin(1, Samplers.Normal(sd: Math.Sqrt(1.1)), x => x * x, 0.05, 1e-6).Is(Outcome.Failed);
    }

    [Fact]
    public void NothingDeclared_SlowModeTooFaintForThePilot_KeepsTheErrorRate()
    {
        // The hidden level has a thousandth of the variance, but is beyond the tolerance and lasts for 20,000 steps.
        var chain = Chain.Create(
            rng => (Noise: 0.0, Level: rng.Next(2) == 0 ? -0.03 : 0.03),
            (state, rng) => (rng.NextGaussian(), rng.NextDouble() < 5e-5 ? -state.Level : state.Level)).WithCoordinates(_ => []);
        var errors = Enumerable.Range(0, 30).Count(seed =>
            Mcmc.EstimateWithin(0, chain, state => state.Noise + state.Level, 0.02, 0.01, new() { Seed = seed }).Outcome != Outcome.Passed);
        VerdictAssert.AtMostRate(errors, 30, 0.01);
    }

    [Fact]
    public void DeclaredRunVariance_NeedsNoGap()
    {
        var f = Identity.WithRunVariance(3);
        var chain = ClosedForm.Autoregressive(0.5).Chain.StartsStationary();
        Mcmc.EstimateWithin(0, chain, f, 0.03, 1e-6).Is(Outcome.Passed, "Guaranteed", "n·Var(mean) ≤ 3 for x (declared)");
        Mcmc.EstimateWithin(0.06, chain, f, 0.03, 1e-6).Is(Outcome.Failed);

        var plan = Mcmc.PlanEstimateWithin(chain, f, 0.01, 0.05);
        Assert.InRange(RobustTail(3.0 / plan.StepsPerChain, 0.01, plan.Chains), 0.045, 0.05);
    }

    [Fact]
    public void PolynomialErgodicity_PaysForTheBiasOfTheStart()
    {
        // The start is held with probability 1/(n + 1) after n steps; from then on the draws are fair coins.
        var chain = Chain.Create(_ => 2L, (age, rng) => age >= 2 && rng.NextDouble() * age >= 1 ? age + 1 : rng.Next(2))
            .WithPolynomialErgodicity(1, 1);
        var f = new Statistic<long>("not zero", x => x > 0).WithRunVariance(1);

        var plan = Mcmc.EstimateWithin(0.5, chain, f, 0.1, 1e-3).Is(Outcome.Passed, "Guaranteed", "Theorem 2").Plan!;

        var bias = CltFreeInterval.PolynomialBias(0.5, 1, 1, plan.StepsPerChain);
        Assert.InRange(RobustTail(1.0 / plan.StepsPerChain, 0.1 - bias, plan.Chains), 0, 1e-3);
        Mcmc.EstimateWithin(0.48, chain, f, 0.01, 1e-6).Is(Outcome.Failed, "Guaranteed");
    }

    [Fact]
    public void Matrix_IsGuaranteedAndComparedWithItsExactMean()
    {
        var chain = Chain.FromMatrix(new[,] { { 0.5, 0.5, 0 }, { 0, 0.75, 0.25 }, { 0.25, 0, 0.75 } }, start: 0);
        var verdict = Mcmc.EstimateWithin(chain, x => x * 10.0, 0.1, 1e-6).Is(Outcome.Passed, "Guaranteed", "exact mean");
        Assert.Equal(12, verdict.Findings[0].Expected!.Value, 1e-12);
        Mcmc.EstimateWithin(12.2, chain, x => x * 10.0, 0.1, 1e-6).Is(Outcome.Failed);
        Mcmc.EstimateWithin(1, chain, x => x >= 0, 0.1, 1e-6).Is(Outcome.Passed);
    }

    [Fact]
    public void Matrix_OneWayCycle_TakesTheTiltedBound()
    {
        var cycle = new double[30, 30];
        for (var state = 0; state < 30; state++)
        {
            (cycle[state, state], cycle[state, (state + 1) % 30]) = (0.05, 0.95);
        }

        var verdict = Mcmc.EstimateWithin(Chain.FromMatrix(cycle), state => state < 15, 0.01, 1e-6).Is(Outcome.Passed, "Guaranteed", "tilted");
        Assert.InRange(100 * verdict.Steps, 0, TwoStateBound.Steps(0.5, 0, 1, new FiniteChain(cycle).Lambda, 0.01, 1e-6));
    }

    [Fact]
    public void StationaryStart_FaultyKernel_IsNotMaskedByShortChains()
    {
        var drifting = Chain.Create(rng => rng.Next(2), (x, rng) => rng.NextDouble() < 0.01 ? (rng.NextDouble() < 0.7 ? 1 : 0) : x);
        Mcmc.EstimateWithin(0.5, drifting.Reversible().WithSpectralGap(0.01).StartsStationary(), x => x == 1, 0.1, 1e-6).Is(Outcome.Failed);
    }

    [Fact]
    public void PlanEstimateWithin_IsThePlanThatRuns_AndTakesNoStepsWhenAllIsDeclared()
    {
        var untouchable = Chain.Create<int>(_ => throw new InvalidOperationException(), (x, _) => x)
            .Reversible().WithSpectralGap(1e-6).StartsStationary();
        Assert.True(Mcmc.PlanEstimateWithin(0.5, untouchable, x => x == 1, 0.01, 1e-6).TotalSteps > 1e11);
        Assert.Equal(
            Mcmc.PlanEstimateWithin(0, Samplers.Normal(), Identity, 0.1, 0.01).ToString(),
            Mcmc.EstimateWithin(0, Samplers.Normal(), Identity, 0.1, 0.01).Plan!.ToString());
    }

    private static double RobustTail(double variance, double distance, int chains) => 2 * Math.Pow(1 + distance * distance / variance, -chains / 2.0);

    private static void Separates<T>(ReferenceModel<T> model, double tol, double alpha, string words)
    {
        Mcmc.EstimateWithin(model.Mean, model.DeclaredChain, model.DeclaredStatistic, tol, alpha).Is(Outcome.Passed, "Guaranteed", words);
        Mcmc.EstimateWithin(model.Mean + 2 * tol, model.DeclaredChain, model.DeclaredStatistic, tol, alpha).Is(Outcome.Failed);
    }
}
