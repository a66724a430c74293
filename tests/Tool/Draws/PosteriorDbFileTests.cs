using System.IO.Compression;

namespace McmcAssert.Tests.Draws;

public class PosteriorDbFileTests : Scratch
{
    [Fact]
    public void Read_PlainOrZipped()
    {
        using (var zip = ZipFile.Open(PathOf("zipped"), ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(Write(Fixtures.PosteriorDb, "plain"), "draws.json");
        }

        Assert.All(["plain", "zipped"], name =>
        {
            var draws = DrawSet.Read(PathOf(name));
            Assert.Equal(DrawFormat.PosteriorDb, draws.Format);
            AssertDraws(draws["beta.1"], [1.5, 2], [5, 6]);
        });
    }

    [Theory]
    [InlineData("[{\"x\": [1,\n2", 2, "damaged or cut short")]
    [InlineData("[{\"x\": [1]}]\n[]", 2, "damaged or cut short")]
    [InlineData("[{\"x\": [1]},\n{\"y\": [1]}]", 2, "only one of chains 1 and 2 has 'y'")]
    [InlineData("[{\"x\":\n[1, \"two\"]}]", 2, "draw 2 of 'x' is not a number")]
    [InlineData("[{\"x\": 1}]", 1, "not an array of draws")]
    [InlineData("[{\"x\": [1, NaN]}]", 1, "must be in quotes")]
    [InlineData("[]", 1, "no draws")]
    [InlineData("{\"names\": [\"x\"], \"mean_value\": [1], \"mcse_mean\": [0.1]}", null, "summary, not draws")]
    public void Read_OtherJson_IsRefused(string text, int? line, string cause) => AssertRefused(text, line, cause);
}
