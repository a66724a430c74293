using McmcAssert.Piloting;
using McmcAssert.Planning;
using McmcAssert.ReferenceModels;
using McmcAssert.Running;
using McmcAssert.Sampling;

namespace McmcAssert.Tests.Engine;

public class PilotTests
{
    private static readonly Statistic<double> Identity = new("x", x => x);

    [Theory]
    [InlineData(-0.9)]
    [InlineData(0)]
    [InlineData(0.8)]
    public void RunVariance_CoversTheTrueValue_AtAModestPrice(double correlation)
    {
        var model = ClosedForm.Autoregressive(correlation);
        double[] ratios = [.. Enumerable.Range(0, 200)
            .Select(seed => Math.Pow(Study(model.Chain, Identity, seed).Channels[0].RunSpread!.Deviation, 2) / model.AsymptoticVariance)
            .Order()];

        // The margin is three standard errors and an allowance, so it should fall short well under 1 time in 100.
        VerdictAssert.AtMostRate(ratios.Count(ratio => ratio < 1), ratios.Length, 0.01);
        Assert.InRange(ratios[100], 1.2, correlation < 0 ? 3.5 : 1.8);
    }

    [Fact]
    public void BurnIn_OutlastsAFarStart_AndIsShortWithoutOne()
    {
        var far = Study(Chain.Create(_ => 1e4, (x, rng) => 0.95 * x + Math.Sqrt(1 - 0.95 * 0.95) * rng.NextGaussian()), Identity).Start!.BurnIn(0);
        var near = Study(ClosedForm.Autoregressive(0.5).Chain, Identity).Start!.BurnIn(0);

        Assert.InRange(1e4 * Math.Pow(0.95, far), 0, 1e-6);
        Assert.InRange(near, 1, 100);
    }

    [Fact]
    public void Gap_IsEstimatedBelowTheTrueOne()
    {
        var cycle = Chain.Create(rng => rng.Next(4), (x, rng) => (x + (rng.Next(4) == 0 ? 1 : 0)) % 4)
            .WithReversedKernel((x, rng) => (x + (rng.Next(4) == 0 ? 3 : 0)) % 4);

        // The true gaps are 0.1, and ¼ for (P + P*)/2 of the cycle.
        Assert.InRange(1 - Study(Samplers.TwoState(0.1, 0.5).Reversible(), new("one", x => x == 1)).Dependence!.Lambda, 0.025, 0.1);
        Assert.InRange(1 - Study(cycle, new("low", x => x < 2)).Dependence!.Lambda, 0.06, 0.25);
    }

    [Fact]
    public void Estimate_NeverUndercutsADeclaration() =>
        Assert.InRange(Study(ClosedForm.Autoregressive(0).Chain, Identity.WithVariance(100)).Channels[0].RunSpread!.Deviation, 10, 20);

    [Fact]
    public void LongMainRun_BuysASmallerMargin()
    {
        var chain = ClosedForm.Autoregressive(0).Chain;
        var (loose, tight) = (Mcmc.PlanEstimateWithin(0, chain, x => x, 0.05, 1e-6), Mcmc.PlanEstimateWithin(0, chain, x => x, 0.002, 1e-6));

        Assert.InRange(tight.PilotSteps, 4 * loose.PilotSteps, tight.TotalSteps / 10);
        Assert.InRange(tight.TotalSteps, 0, 2.0 * McmcAssert.Bounds.NormalApproximation.Steps(1, 0.002, 1e-6));
    }

    [Theory]
    [InlineData(false, 30_000)]
    [InlineData(true, 15_000)]
    public void QuickChain_NeedsFewSteps(bool stopEarly, int most)
    {
        var verdict = Mcmc.EstimateWithin(0, ClosedForm.Autoregressive(0.3).Chain, x => x, 0.1, 1e-6, new() { MaxSteps = 30_000, StopEarly = stopEarly });
        Assert.InRange(verdict.Is(Outcome.Passed, "Estimated").Steps, 0, most);
    }

    private static BoundInputs Study<T>(Chain<T> chain, Statistic<T> f, int seed = 0)
    {
        using var context = new RunContext(seed, long.MaxValue, threads: 1, progress: null, timeLimit: null, CancellationToken.None);
        var study = new SamplerStudy(context, DrawSource.Of(chain, f), new([0]));
        study.RunPilot();
        return study.Inputs;
    }
}
