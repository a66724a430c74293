using McmcAssert.Calibration;

namespace McmcAssert.Tests;

/// <summary>A quick slice of benchmarks/Calibration.</summary>
public class CalibrationTests
{
    public static TheoryData<string> SamplerNames => [.. Cases.All.Select(sampler => sampler.Name)];

    [Theory]
    [MemberData(nameof(SamplerNames))]
    public void MainCheck_KeepsAlpha(string name)
    {
        var main = ChainAssertion.All.Single(assertion => assertion.Name == ChainAssertion.Main);
        var sampler = Cases.All.Single(one => one.Name == name);
        AssertKeepAlpha(Enum.GetValues<Facts>().Select(facts => Cell.Measure(main, sampler, facts, 0.05, seeds: 10)));
    }

    [Fact]
    public void EveryAssertion_KeepsAlpha()
    {
        var baselines = Directory.CreateTempSubdirectory();
        try
        {
            AssertKeepAlpha(
                from assertion in Cell.Assertions(baselines.FullName)
                from facts in Enum.GetValues<Facts>()
                select Cell.Measure(assertion, Cases.All[0], facts, 0.05, seeds: 30));
        }
        finally
        {
            baselines.Delete(recursive: true);
        }
    }

    private static void AssertKeepAlpha(IEnumerable<Cell?> cells)
    {
        var measured = cells.OfType<Cell>().ToList();
        Assert.NotEmpty(measured);
        Assert.All(measured, cell => Assert.False(cell.ExceedsAlpha, cell.ToString()));
    }
}
