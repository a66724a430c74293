using McmcAssert.Tool.Report;

namespace McmcAssert.Tests.Report;

public class ChainPlotsTests
{
    [Fact]
    public void RankShares_SeparatedChains_FillTheirOwnBins() =>
        Assert.Equal([[2, 2, 0, 0], [0, 0, 2, 2]], ChainPlots.RankShares([[4, 2, 3, 1], [5, 8, 7, 6]], 4));

    [Fact]
    public void RankShares_TiedDrawsInEqualShares_AreLevel() =>
        Assert.All(
            ChainPlots.RankShares([[0, 0, 0, 1], [0, 1, 0, 0, 0, 0, 1, 0]], 5).SelectMany(chain => chain),
            share => Assert.Equal(1, share, 1e-12));

    [Fact]
    public void Extremes_KeepSingleSpikes()
    {
        var chain = new double[100_000];
        (chain[12_345], chain[99_999]) = (9, -9);
        var kept = ChainPlots.Extremes(chain).ToList();
        Assert.Superset(new HashSet<int> { 12_345, 99_999 }, kept.ToHashSet());
        Assert.InRange(kept.Count, 2, 600);
    }
}
