using McmcAssert.Bounds;

namespace McmcAssert.Tests.Bounds;

/// <summary>The stored values are the worked examples of Jiang et al., evaluated to more digits apart from this library.</summary>
public class CltFreeIntervalTests
{
    [Fact]
    public void AsymptoticHalfWidth_CheckValues()
    {
        Assert.Equal(4.476608, CltFreeInterval.AsymptoticHalfWidth(1, 1, 0.05), 5e-7);
        Assert.Equal(2.284, CltFreeInterval.AsymptoticHalfWidth(1, 1, 0.05) / NormalApproximation.HalfWidth(1, 1, 0.05), 5e-4);
        Assert.Equal(Math.Ceiling(1.001 * 1.001 * 5 / (0.05 * 0.013 * 0.013)), CltFreeInterval.AsymptoticSteps(5, 0.013, 0.05));
    }

    [Fact]
    public void FromAnyStart_HasTheorem1AsACase() => Assert.Equal(
        CltFreeInterval.AsymptoticHalfWidth(4, 100, 0.05),
        CltFreeInterval.FromAnyStart(CltFreeInterval.HalfWidth(4, 100, 0.05), 100, c: 0.001 * 2 / Math.Sqrt(0.05), r: 0.5),
        1e-12);

    [Fact]
    public void HalfWidth_WorkedBiasExample()
    {
        var bias = CltFreeInterval.PolynomialBiasClosedForm(5, 0.75, 2, 100);
        Assert.Equal(2.529822, bias, 5e-7);
        Assert.Equal(3.424249, CltFreeInterval.HalfWidth(4, 100, 0.05, bias), 5e-7);
        Assert.Equal(1.844723, CltFreeInterval.PolynomialBias(5, 0.75, 2, 100), 5e-7);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2.5)]
    public void PolynomialBias_LongRun_IsJustAboveTheSum(double order)
    {
        var sum = Enumerable.Range(1, 100_000).Sum(i => Math.Pow(i, -order)) / 100_000;
        Assert.InRange(CltFreeInterval.PolynomialBias(0.5, order, 1, 100_000) / sum, 1 - 1e-13, 1 + 1e-7);
    }
}
