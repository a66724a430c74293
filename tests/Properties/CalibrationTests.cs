using MathNet.Numerics.Distributions;
using McmcAssert.Calibration;

namespace McmcAssert.Tests;

/// <summary>A quick slice of benchmarks/Calibration. A cell of it is too small to show much, so the cells are pooled.</summary>
/// <remarks>The bounds' slack hides an overspent alpha from these counts. <see cref="AlphaSpendingTests"/> sees it.</remarks>
public class CalibrationTests
{
    private const double Alpha = 0.05;

    [Theory]
    [InlineData("EstimateWithin")]
    [InlineData("EstimateWithin, bias of 2·tol, StopEarly")]
    public void MainCheck_KeepsAlphaOverAllSamplers(string name)
    {
        var assertion = ChainAssertion.All.Single(one => one.Name == name);
        AssertKeepAlpha(
            from sampler in Cases.All
            from facts in new[] { Facts.Declared, Facts.Nothing }
            select Cell.Measure(assertion, sampler, facts, Alpha, seeds: sampler.IsSlow ? 2 : 20));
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
                select Cell.Measure(assertion, assertion.Samplers[0], facts, Alpha, seeds: 24));
        }
        finally
        {
            baselines.Delete(recursive: true);
        }
    }

    private static void AssertKeepAlpha(IEnumerable<Cell?> cells)
    {
        var measured = cells.OfType<Cell>().ToList();
        var (runs, wrong) = (measured.Sum(cell => cell.Runs), measured.Sum(cell => cell.Wrong));
        var allowed = Cell.MostByChance(Alpha, runs);

        Assert.True(Binomial.CDF(2 * Alpha, runs, allowed) < 0.01, $"{runs} runs would miss a doubled error rate more than 1 time in 100.");
        Assert.True(wrong <= allowed, $"{wrong} of {runs} runs erred, and chance allows {allowed}.");
        Assert.All(measured, cell => Assert.False(cell.ExceedsAlpha, cell.ToString()));
    }
}
