namespace McmcAssert.Tests.Checks;

/// <summary>These samplers hang after a set count of steps, so that no outcome depends on how fast the machine is.</summary>
public sealed class TimeLimitTests : IDisposable
{
    private static readonly McmcOptions Limited = new() { TimeLimit = TimeSpan.FromSeconds(3), MaxDegreeOfParallelism = 1 };
    private static readonly Statistic<double> Declared = new Statistic<double>("x", x => x).WithVariance(1);

    private readonly TaskCompletionSource released = new();

    public void Dispose() => released.SetResult();

    [Fact]
    public void GenerousLimit_ChangesNothing() => Assert.Equal(
        Mcmc.EstimateWithin(1, Samplers.Normal(), x => x * x, 0.05, 1e-6).ToString(),
        Mcmc.EstimateWithin(1, Samplers.Normal(), x => x * x, 0.05, 1e-6, new() { TimeLimit = TimeSpan.FromDays(1) }).ToString());

    [Fact]
    public void InThePilot_NothingIsRuledOut() =>
        Mcmc.EstimateWithin(0, Hanging(after: 100), x => x, 0.05, 1e-6, new() { TimeLimit = TimeSpan.FromSeconds(0.2) })
            .Is(Outcome.Inconclusive, "TimeLimit (0.2 s) ran out in the pilot", "No bias is ruled out");

    [Fact]
    public void CorrectSampler_IsUndecided_WithAnIntervalThatHoldsTheTruth()
    {
        var finding = Mcmc.EstimateWithin(0, Known(Hanging(after: 60_000)), Declared, 0.01, 1e-6, Limited)
            .Is(Outcome.Inconclusive, "TimeLimit", "A bias of more than", "is ruled out").Findings[0];
        Assert.InRange(0, finding.Lower.Value, finding.Upper.Value);
    }

    [Fact]
    public void BiasedSampler_FailsOnTheDrawsSoFar() =>
        Mcmc.EstimateWithin(-0.5, Known(Hanging(after: 60_000)), Declared, 0.01, 1e-6, Limited).Is(Outcome.Failed, "chance cannot explain", "TimeLimit");

    [Fact]
    public void BoundedStatistic_FailsOnPartOfOneChain() =>
        Mcmc.EstimateWithin(0.3, Known(Hanging(after: 5000)), x => x > 0, 0.001, 1e-6, Limited).Is(Outcome.Failed, "chance cannot explain");

    // No machine takes these 10¹⁵ steps within the limit.
    [Theory]
    [InlineData(0, Outcome.Inconclusive, "use a tol of")]
    [InlineData(1, Outcome.Failed, "The plan was not finished")]
    public void HopelessPlan_IsRefused_OrRefutedByAQuickLook(double expected, Outcome outcome, string words)
    {
        var options = new McmcOptions { TimeLimit = TimeSpan.FromSeconds(20), MaxSteps = long.MaxValue, MaxDegreeOfParallelism = 1 };
        Mcmc.EstimateWithin(expected, Known(Hanging(after: long.MaxValue)), Declared, 1e-7, 1e-6, options).Is(outcome, "at this sampler's pace", words);
    }

    [Fact]
    public void Limit_MustBePositive() => Assert.Throws<ArgumentOutOfRangeException>(() => new McmcOptions { TimeLimit = TimeSpan.Zero });

    private static Chain<double> Known(Chain<double> chain) => chain.Reversible().WithSpectralGap(1).StartsStationary();

    private Chain<double> Hanging(long after)
    {
        long steps = 0;
        return Chain.Create(rng => rng.NextGaussian(), (_, rng) =>
        {
            if (Interlocked.Increment(ref steps) > after)
            {
                released.Task.Wait();
            }

            return rng.NextGaussian();
        });
    }
}
