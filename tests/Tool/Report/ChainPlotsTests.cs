using McmcAssert.Tool.Report;

namespace McmcAssert.Tests.Report;

public class ChainPlotsTests
{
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
