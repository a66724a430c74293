namespace McmcAssert.Tests.Papers;

/// <summary>The truths attached to the models, against values that were computed independently.</summary>
public sealed class JiangExamplesTests
{
    [Fact]
    public void Means_AndVariances()
    {
        Assert.Equal(1.90427296, JiangExamples.Cyclical().Mean, 1e-8);
        Assert.Equal(3.078376, JiangExamples.Cyclical().AsymptoticVariance.Value, 1e-6);
        Assert.Equal(0.01182604, JiangExamples.Diffusive().Mean, 1e-8);
        Assert.Equal(1.0369, JiangExamples.PolynomialTail(6).AsymptoticVariance.Value, 1e-4);
        Assert.Equal(double.PositiveInfinity, JiangExamples.PolynomialTail(5).AsymptoticVariance);
        Assert.Equal(33.596046, JiangExamples.Langevin().Mean, 1e-6);
    }

    [Theory]
    [InlineData(JumpRepair.NormaliseFromTwo, 1.727217, 1.614653)]
    [InlineData(JumpRepair.NormaliseFromOne, 1.055313, 1.021889)]
    [InlineData(JumpRepair.StayWithRemainder, 1.057267, 1.022262)]
    public void PolynomialTail_Mean(JumpRepair repair, double atFive, double atSix)
    {
        Assert.Equal(atFive, JiangExamples.PolynomialTail(5, repair).Mean, 1e-6);
        Assert.Equal(atSix, JiangExamples.PolynomialTail(6, repair).Mean, 1e-6);
    }

    [Theory]
    [InlineData(10, 0.4322509)]
    [InlineData(100, 0.1768911)]
    [InlineData(10_000, 0.01975546)]
    public void AbsorbedBias_IsExact(int steps, double bias) => Assert.Equal(bias, JiangExamples.AbsorbedBias(steps), 1e-7);

    [Fact]
    public void BadParameters_AreRefused()
    {
        Assert.Throws<ArgumentException>("r", () => JiangExamples.Cyclical(1));
        Assert.Throws<ArgumentException>("s", () => JiangExamples.PolynomialTail(double.NaN));
    }
}
