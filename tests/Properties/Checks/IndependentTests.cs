using MathNet.Numerics.Distributions;

namespace McmcAssert.Tests.Checks;

public class IndependentTests
{
    private static readonly Chain<double> Variates = Chain.Independent(rng => Gamma.Sample(rng, shape: 3, rate: 1));

    [Fact]
    public void BoundedStatistic_IsGuaranteedBothWays()
    {
        var verdict = Mcmc.EstimateWithin(Gamma.CDF(3, 1, 2), Variates, x => x < 2, 0.01, 1e-6).Is(
            Outcome.Passed, "Guaranteed");

        Assert.Equal((0, 0), (verdict.Plan.PilotSteps, verdict.Plan.BurnIn));
        Assert.Empty(verdict.Notes);
        Mcmc.EstimateWithin(Gamma.CDF(3, 1, 2) + 0.02, Variates, x => x < 2, 0.01, 1e-6).Is(
            Outcome.Failed, "Guaranteed");
    }

    [Fact]
    public void UnboundedStatistic_NeedsOnlyItsVarianceEstimated()
    {
        Assert.Equal(
            0, Mcmc.EstimateWithin(3, Variates, x => x, 0.05, 1e-6).Is(Outcome.Passed, "Estimated").Plan.BurnIn);
        Mcmc.EstimateWithin(3.1, Variates, x => x, 0.05, 1e-6).Is(Outcome.Failed);
    }

    [Fact]
    public void DrawsWithAMemory_ContradictTheDeclaration()
    {
        var last = new System.Runtime.CompilerServices.ConditionalWeakTable<Rng, double[]>();
        var sticky = Chain.Independent(rng =>
        {
            var state = last.GetValue(rng, own => [own.NextDouble()]);
            return state[0] = rng.NextDouble() < 0.1 ? rng.NextDouble() : state[0];
        });

        Mcmc.EstimateWithin(0.5, sticky, x => x < 0.5, 0.02, 1e-6).Is(
            Outcome.Inconclusive, "contradict the declared independence");
    }

    [Fact]
    public void Name_LeadsTheMessage()
    {
        var verdict = Mcmc.EstimateWithin(3, Variates, x => x, 0.5, 1e-6, new() { Name = "Gamma(3)" });

        Assert.StartsWith("Gamma(3): McmcEstimateWithin passed", verdict.ToString());
        Assert.Throws<ArgumentException>("Name", () => new McmcOptions { Name = " " });
    }
}
