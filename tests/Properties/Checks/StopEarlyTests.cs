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
        Mcmc.EstimateWithin(0, Samplers.Normal(), x => x, 0.2, 0.01, options).Is(Outcome.Passed, "StopEarly did not apply", "declared range");
        Mcmc.EstimateWithin(0.5, Samplers.Normal(), x => x > 0, 0.1, 0.01, options).Is(Outcome.Passed, "StopEarly did not apply", "spectral gap");
        Mcmc.EstimateWithin(Samplers.DeclaredTwoState(0.5, 0.5), x => x == 1, 0.1, 0.01, options)
            .Is(Outcome.Passed, "StopEarly did not apply", "expected value");
        Mcmc.SameMean(Samplers.Normal(), Samplers.Normal(), x => x, 0.5, 0.01, options).Is(Outcome.Passed, "StopEarly does not apply");
    }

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
