namespace McmcAssert.Tests.Checks;

public class StopEarlyTests
{
    [Fact]
    public void CorrectSampler_TakesUnderHalfOfTheBestFixedLength()
    {
        // Run lengths have a deviation of about 100,000, so the mean of 100 is good to about 10,000.
        var verdicts = Runs(100, options => Mcmc.EstimateWithin(0.5, Samplers.DeclaredTwoState(0.1, 0.5), x => x == 1, 0.01, 1e-6, options));
        Assert.All(verdicts, verdict => verdict.Is(Outcome.Passed, "Guaranteed", "sequential"));
        Assert.InRange(verdicts.Average(verdict => verdict.Steps), 0, 520_000);
    }

    [Theory]
    [InlineData(0.5, 0.5, 0.02, Outcome.Passed)]
    [InlineData(0.5, 0.54, 0.02, Outcome.Failed)]
    [InlineData(0.5, 0.46, 0.02, Outcome.Failed)]
    [InlineData(0.02, 0.02, 0.008, Outcome.Passed)]
    [InlineData(0.02, 0.036, 0.008, Outcome.Failed)]
    public void ErrorRates_Hold(double expected, double mean, double tol, Outcome right)
    {
        var verdicts = Runs(1000, options => Mcmc.EstimateWithin(expected, Samplers.DeclaredTwoState(0.5, mean), x => x == 1, tol, 0.05, options));
        Assert.Contains("sequential", verdicts[0].Plan!.Bound);
        VerdictAssert.AtMostRate(verdicts.Count(verdict => verdict.Outcome != right), verdicts.Count, 0.05);
    }

    [Fact]
    public void DoesNotApply_TheVerdictSaysWhy()
    {
        var options = new McmcOptions { StopEarly = true };
        Mcmc.EstimateWithin(Samplers.DeclaredTwoState(0.5, 0.5), x => x == 1, 0.1, 0.01, options)
            .Is(Outcome.Passed, "StopEarly did not apply", "expected value");
        Mcmc.Converged(Samplers.Normal(), x => x, 4000, options).Is(Outcome.Passed, "StopEarly does not apply");
    }

    [Theory]
    [InlineData("mean")]
    [InlineData("quantile")]
    [InlineData("distribution")]
    [InlineData("comparison")]
    public void NothingDeclared_EveryCheckStopsSooner_AndStillSeparates(string check)
    {
        var whole = Check(Samplers.Normal(), new() { Seed = 1 }).Is(Outcome.Passed);
        var early = Check(Samplers.Normal(), new() { Seed = 1, StopEarly = true }).Is(Outcome.Passed, "sequential", "ruled out", "stopped early");
        Assert.InRange(early.Steps, 0, 0.7 * whole.Steps);

        // This shift is two tolerances in each check.
        Check(Samplers.Normal(mean: 0.06), new() { Seed = 1, StopEarly = true }).Is(Outcome.Failed);

        Verdict Check(Chain<double> chain, McmcOptions options) => check switch
        {
            "mean" => Mcmc.EstimateWithin(0, chain, x => x, 0.03, 1e-6, options),
            "quantile" => Mcmc.QuantileWithin(0, chain, x => x, 0.5, 0.03, 1e-6, options),
            "distribution" => Mcmc.DistributionWithin(x => MathNet.Numerics.Distributions.Normal.CDF(0, 1, x), chain, x => x, 0.0119, 1e-6, options, 9),
            _ => Mcmc.SameMean(Samplers.Normal(), chain, x => x, 0.03, 1e-6, options),
        };
    }

    [Fact]
    public void Sandwich_StopsSooner_AndStillSeparates()
    {
        var (sandwich, state) = (Calibration.SandwichAssertion.Ehrenfest(10), MonotoneStatistic.Increasing((int x) => x));
        var early = Mcmc.SandwichWithin(5, sandwich, state, 0.1, 1e-6, new() { StopEarly = true }).Is(Outcome.Passed, "ruled out");
        Assert.InRange(early.Steps, 0, 0.7 * Mcmc.SandwichWithin(5, sandwich, state, 0.1, 1e-6).Steps);
        Mcmc.SandwichWithin(5.2, sandwich, state, 0.1, 1e-6, new() { StopEarly = true }).Is(Outcome.Failed);
    }

    [Fact]
    public void Result_DoesNotDependOnTheThreads() => Assert.Equal(
        Mcmc.EstimateWithin(1, Samplers.Normal(), x => x * x, 0.05, 1e-6, new() { StopEarly = true, MaxDegreeOfParallelism = 1 }).ToString(),
        Mcmc.EstimateWithin(1, Samplers.Normal(), x => x * x, 0.05, 1e-6, new() { StopEarly = true, MaxDegreeOfParallelism = 7 }).ToString());

    [Fact]
    public void BudgetBelowTheCap_IsUsed_ButRunningOutIsNoPass()
    {
        var (chain, f) = (McmcAssert.ReferenceModels.ClosedForm.Autoregressive(0).DeclaredChain, new Statistic<double>("x", x => x).WithVariance(1));
        var cap = Mcmc.PlanEstimateWithin(0, chain, f, 0.01, 1e-6, new() { StopEarly = true }).TotalSteps;
        var options = new McmcOptions { StopEarly = true, MaxSteps = cap / 2 };
        Mcmc.EstimateWithin(0, chain, f, 0.01, 1e-6, options).Is(Outcome.Passed);

        // One tolerance off is where the draws take longest to decide.
        var undecided = Enumerable.Range(0, 10).Select(seed => Mcmc.EstimateWithin(0.01, chain, f, 0.01, 1e-6, options with { Seed = seed }))
            .First(verdict => !verdict.Notes.Any(note => note.Contains("stopped early")));
        Assert.InRange(undecided.Is(Outcome.Inconclusive, "ran out before the draws decided", "is ruled out").Steps, 0, cap / 2);
    }

    [Fact]
    public void OneSidedPass_RulesOutOneSide() =>
        Mcmc.MeanAbove(0.3, Samplers.DeclaredTwoState(0.5, 0.5), x => x == 1, 0.02, 1e-6, new() { StopEarly = true })
            .Is(Outcome.Passed, "above the limit, and a mean 0.04 or more below it is ruled out.");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OneSidedChecks_CareForOneSideOnly(bool stopEarly)
    {
        var options = new McmcOptions { StopEarly = stopEarly };
        foreach (var mean in new[] { 0.2, 0.46, 0.5, 0.54, 0.8 })
        {
            var chain = Samplers.DeclaredTwoState(0.5, mean);
            Mcmc.MeanAbove(0.5, chain, x => x == 1, 0.02, 1e-6, options).Is(mean >= 0.5 ? Outcome.Passed : Outcome.Failed, "Guaranteed");
            Mcmc.MeanBelow(0.5, chain, x => x == 1, 0.02, 1e-6, options).Is(mean <= 0.5 ? Outcome.Passed : Outcome.Failed, "Guaranteed");
        }
    }

    private static List<Verdict> Runs(int count, Func<McmcOptions, Verdict> check) =>
        [.. Enumerable.Range(0, count).Select(seed => check(new() { Seed = seed, StopEarly = true, MaxDegreeOfParallelism = 1 }))];
}
