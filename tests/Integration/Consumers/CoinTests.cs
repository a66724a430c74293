using McmcAssert;
using Xunit;

public class CoinTests
{
    private static readonly Chain<bool> Coin = Chain.Create(rng => rng.NextDouble() < 0.5, (_, rng) => rng.NextDouble() < 0.5);

    private static readonly Chain<bool> KnownCoin = Coin.Reversible().WithSpectralGap(1).StartsStationary();

    [Fact]
    public void Good_Declared() => Assert.McmcEstimateWithin(0.5, KnownCoin, heads => heads, 0.02, 1e-4);

    [Fact]
    public void Good_Estimated() => Assert.McmcEstimateWithin(0.5, Coin, heads => heads, 0.05, 2e-4);

    [Fact]
    public void Good_WithOwnSeed() => Assert.McmcEstimateWithin(0.5, KnownCoin, heads => heads, 0.02, 3e-4, new McmcOptions { Seed = 99 });

    [Fact]
    public void Bad_Biased() => Assert.McmcEstimateWithin(0.9, KnownCoin, heads => heads && "$(Oops);%3B @(a) {0} <script> | `x`" != "", 0.02, 1e-4);

    [Fact]
    public void Bad_OverBudget() => Assert.McmcEstimateWithin(0.5, KnownCoin, heads => heads, 0.02, 1e-4, new McmcOptions { MaxSteps = 10 });

    [Fact]
    public void Plain_Passes() => Assert.Equal(Outcome.Failed, Mcmc.EstimateWithin(0.9, KnownCoin, heads => heads, 0.02, 1e-4).Outcome);

    [Fact]
    public void Plain_Fails() => Assert.Fail("\nOther.cs(1,1): error FAKE1: this line is only test output");
}
