using McmcAssert.Detection;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.ReferenceModels;

public class BugZooTests
{
    public static TheoryData<string> Names => [.. BugZoo.All.Select(specimen => specimen.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Twin_PassesEveryCheck(string name)
    {
        var specimen = Named(name);

        Assert.All(
            Detector.Checks.Where(check => check.AppliesTo(specimen)),
            check => Assert.Equal(0, Tally.Measure(specimen, check, faulty: false, seeds: 1).Alarms));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Fault_IsCaught(string name)
    {
        var specimen = Named(name);
        var cheapestFirst = Detector.Checks.Where(check => check.AppliesTo(specimen)).Reverse();

        Assert.Contains(cheapestFirst, check => Tally.Measure(specimen, check, faulty: true, seeds: 2).Alarms == 2);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Truths_AgreeWithExactDraws(string name)
    {
        const int Draws = 20_000;
        var (specimen, rng) = (Named(name), new Rng(1));
        double[] values = [.. Enumerable.Range(0, Draws).Select(_ => specimen.Statistic.Evaluate(specimen.Target(rng)))];

        Near(specimen.Mean, values);
        Near(specimen.Variance, [.. values.Select(value => Math.Pow(value - specimen.Mean, 2))]);
        Near(specimen.DistributionFunction(specimen.Mean), [.. values.Select(value => value <= specimen.Mean ? 1 : 0)]);

        static void Near(double expected, double[] sample) =>
            Assert.Equal(expected, sample.Average(), 4.5 * Math.Sqrt(sample.Average(value => Math.Pow(value - expected, 2)) / Draws));
    }

    [Theory]
    [InlineData("No Hastings correction")]
    [InlineData("Gibbs on stale values")]
    [InlineData("Positions clamped at a bound")]
    [InlineData("Snooker move picks its own walker")]
    public void Fault_IsCaughtFromTheLogDensityAlone(string name) =>
        Assert.Equal(1, Tally.Measure(Named(name), Detector.Checks.Single(check => check.Name == "Targets"), faulty: true, seeds: 1).Failed);

    [Theory]
    [InlineData("Wrong move at 5% of steps", "rescale")]
    [InlineData("Wrong ratio for a birth", "step")]
    [InlineData("Transposed Cholesky factor", "step")]
    [InlineData("Wrong Langevin correction", "step")]
    [InlineData("Swap copies one way", "swap")]
    [InlineData("NUTS always takes the new subtree", "step")]
    public void FaultyMove_IsNamed(string name, string move)
    {
        var specimen = Named(name);

        var verdict = Mcmc.DetailedBalance(specimen.LogDensity, specimen.Target, specimen.FaultyMoves, 0.05, 1e-4);

        Assert.Equal(move, Assert.Single(verdict.Findings, finding => finding.Outcome == Outcome.Failed).Name);
    }

    [Fact]
    public void WastedWork_IsSeenOnlyInGradientCalls()
    {
        var specimen = Named("Mass set to the variance");

        var alarmed = Detector.Checks.Where(check => check.AppliesTo(specimen) && Tally.Measure(specimen, check, faulty: true, seeds: 1).Alarms > 0);

        Assert.Equal("Cost", Assert.Single(alarmed).Name);
    }

    [Fact]
    public void KolmogorovSmirnov_HoldsItsLevelOnlyOnIndependentDraws()
    {
        var specimen = Named("Rejected moves not recorded");
        var independent = Chain.Create(specimen.Target, (_, rng) => specimen.Target(rng));
        int Alarms(Chain<double[]> chain) =>
            Enumerable.Range(0, 20).Count(seed => UsualPractice.KolmogorovSmirnov(specimen, chain, seed, steps: 11_000) == Outcome.Failed);

        VerdictAssert.AtMostRate(Alarms(independent), 20, 0.01);
        Assert.InRange(Alarms(specimen.Correct), 5, 20);
    }

    [Fact]
    public void Example()
    {
        // begin-snippet: bug-zoo-specimen
        var specimen = BugZoo.All.Single(s => s.Name == "No Jacobian");

        Assert.McmcLeavesInvariant(specimen.Target, specimen.Correct, [specimen.Statistic], alpha: 1e-6);
        Assert.Equal(Outcome.Failed, Mcmc.LeavesInvariant(specimen.Target, specimen.Faulty, [specimen.Statistic], alpha: 1e-6).Outcome);
        // end-snippet
    }

    private static Specimen Named(string name) => BugZoo.All.Single(specimen => specimen.Name == name);
}
