using Xunit.Sdk;

namespace McmcAssert.Tests.Papers;

public sealed class PaperTableTests
{
    private readonly PaperTable table = new("title", "setting");

    [Theory]
    [InlineData("1.00", 1.2)]
    [InlineData("1.20", 1.0)]
    [InlineData("1.00", double.NaN)]
    public void Reproduces_OursOrPrintedOutOfRange_Fails(string printed, double ours)
    {
        table.Reproduces("x", printed, ours, Within(0.1), exact: 1);

        Assert.Throws<TrueException>(table.AssertRows);
        Assert.EndsWith("FAILED", table.ToString());
    }

    [Theory]
    [InlineData("1.05", 1.0)]
    [InlineData("2.00", 1.5)]
    public void DoesNotReproduce_PrintedIsRightOrOursIsWrong_Fails(string printed, double ours)
    {
        table.DoesNotReproduce("x", printed, ours, Within(0.1), exact: 1);

        Assert.Throws<TrueException>(table.AssertRows);
    }

    [Theory]
    [InlineData(1.03, "rescaled")]
    [InlineData(1.00, "FAILED")]
    public void Rescales_MovesTheRangeAndDoesNotWidenIt(double ours, string status)
    {
        table.Rescales("x", "1.00", ours, factor: 1.03, Within(0.01), "rescaled");

        Assert.EndsWith(status, table.ToString());
    }

    [Fact]
    public void Holds_NothingToCompareWith_Fails()
    {
        table.Holds("x", 1, Within(0.1));

        Assert.Throws<TrueException>(table.AssertRows);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1.0)]
    [InlineData(1.9042731)]
    public void Show_IgnoresTheLastBits(double value) =>
        Assert.Equal(Figure.Show(Math.BitDecrement(value), Math.BitDecrement(0.01)), Figure.Show(Math.BitIncrement(value), Math.BitIncrement(0.01)));

    [Fact]
    public void Share_LargeCounts_IsFourStandardErrors()
    {
        var (min, max) = Share(10_000, 10_000).Around(0.5);

        Assert.Equal(0.5 - 4 * Math.Sqrt(0.25 * 2e-4), min, 2e-4);
        Assert.Equal(0.5 + 4 * Math.Sqrt(0.25 * 2e-4), max, 2e-4);
    }
}
