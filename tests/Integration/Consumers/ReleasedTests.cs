using McmcAssert;
using Xunit;

// Written against release 0.1.0, which also wrote the baseline beside this file. Never edit either.
public class ReleasedTests
{
    [Fact]
    public void KeepsItsBaseline() => Assert.McmcMatchesBaseline(
        chain: GammaSampler.Create(),
        statistics: [new("below 2", x => x < 2), new("above 5", x => x > 5)],
        tol: 0.04,
        alpha: 1e-6,
        options: new McmcOptions { Seed = 3, MaxSteps = 100_000_000, StopEarly = false },
        baseline: new BaselineOptions { MaxSlowdown = 2 });
}
