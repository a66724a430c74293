using McmcAssert.Draws;
using McmcAssert.Tool.Formats;

namespace McmcAssert.Tests.Draws;

public class ParquetFileTests : Scratch
{
    [Fact]
    public void Table_HasTheMeanThatPandasFinds()
    {
        var draws = AllFormats.Read([Fixtures.File("table.parquet")], new());
        var mu = Assert.Single(draws.Variables);
        Assert.Equal((DrawFormat.Parquet, "mu", 4), (draws.Format, mu.Name, mu.Chains.Count));
        Assert.Equal(0.9912274581, mu.Values.SelectMany(chain => chain).Average(), 1e-10);
    }

    [Fact]
    public void Columns_MeanWhatTheyDoInCsv()
    {
        var draws = AllFormats.Read([Fixtures.File("conventions-columns.parquet")], new());
        AssertDraws(Assert.Single(draws.Variables), Chain(5), Chain(1005));
        Assert.Equal(2, draws.Divergences);
        AssertNote(draws, "hold text: label, day");

        static double[] Chain(int start) => [.. Enumerable.Range(start, 15).Select(draw => (double)draw)];
    }

    [Fact]
    public void Lists_MustBeLeftOutByName()
    {
        var path = Fixtures.File("conventions-lists.parquet");
        ToolRun.Of("summary", path).Exits(2, "column 'theta' holds lists");
        ToolRun.Of("summary", path, "--exclude", "theta").Exits(0, "Parquet: 2 chains, 40 draws in all, 1 variable");
    }

    [Fact]
    public void Limits_Hold()
    {
        AssertLimit(new() { Values = 2399 }, "2,399 values");
        AssertLimit(new() { Columns = 2 }, "2 variables");
        AssertLimit(new() { Chains = 3 }, "3 chains");
        AssertLimit(new() { FileBytes = 1000 }, "1,000 bytes");

        static void AssertLimit(DrawLimits limits, string words) => Assert.Contains(
            words,
            Assert.Throws<DrawFileException>(
                () => AllFormats.Read([Fixtures.File("table.parquet")], new() { Limits = limits })).Message);
    }

    [Fact]
    public void Library_PointsToTheTool() => Assert.Contains(
        "a Parquet file. Check it with the mcmc-assert tool",
        Assert.Throws<DrawFileException>(() => DrawSet.Read(Fixtures.File("table.parquet"))).Message);
}
