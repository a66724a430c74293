using McmcAssert.AssertGenerator;
using McmcAssert.Configuration;

namespace McmcAssert.Tests.Packaging;

public class AssertSourceTests
{
    private static readonly Chain<bool> Coin = Chain.Create(rng => rng.NextDouble() < 0.5, (_, rng) => rng.NextDouble() < 0.5);

    [Fact]
    public void ShippedFile_MirrorsEveryCheck()
    {
        var shipped = File.ReadAllText(Settings.LocateSource("build/McmcAssertions.cs"));

        Assert.True(shipped == AssertSource.Generate(), $"build/McmcAssertions.cs is stale. Run: {AssertSource.Command}");
    }

    [Fact]
    public void Assertion_KeepsTheCallersExpressionAndSeed()
    {
        var asserted = Assert.McmcEstimateWithin(0.5, Coin, heads => heads, 0.1, 1e-6);
        var direct = Mcmc.EstimateWithin(0.5, Coin, heads => heads, 0.1, 1e-6);

        Assert.Equal(direct.ToString(), asserted.ToString());
        Assert.Equal(direct.Site with { Line = direct.Site.Line - 1 }, asserted.Site);
    }

    [Fact]
    public void Assertion_ThrowsFromTheCallersLine()
    {
        var failure = Assert.Throws<McmcAssertionException>(() => Assert.McmcEstimateWithin(0.9, Coin, heads => heads, 0.1, 1e-6));

        Assert.Equal(Outcome.Failed, failure.Verdict.Outcome);
        Assert.DoesNotContain("McmcAssertions", failure.StackTrace);
    }
}
