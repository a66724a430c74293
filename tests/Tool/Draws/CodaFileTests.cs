namespace McmcAssert.Tests.Draws;

public class CodaFileTests : Scratch
{
    [Fact]
    public void Read_AnyNamesInAnyOrder()
    {
        var draws = Read(Fixtures.CodaChain, Fixtures.CodaIndex, Fixtures.CodaChain.Replace("\t3", "\t4"));
        Assert.Equal(DrawFormat.Coda, draws.Format);
        AssertDraws(draws["b[1,2]"], [7, 6.5, 0.673], [7, 6.5, 0.673]);
        AssertDraws(draws["tau.y"], [1, 2, 3], [1, 2, 4]);
        AssertNote(draws, "start at iteration 101");
    }

    [Theory]
    [InlineData("CODAindex.txt", "CODAchain1.txt")]
    [InlineData("codaIndex.txt", "coda1.txt")]
    [InlineData("x.ind", "x.out")]
    public void Read_EitherHalf_FindsTheOther(string index, string chain)
    {
        Write("1 5\n", "other.out");
        string[] paths = [Write(Fixtures.CodaIndex, index), Write(Fixtures.CodaChain, chain)];
        Assert.All(paths, path => AssertDraws(DrawSet.Read(path)["tau.y"], [1, 2, 3]));
    }

    [Fact]
    public void Read_EachChainWithItsOwnIndex() => AssertDraws(
        DrawSet.Read(
            Write("x 1 1\ny 2 3\n", "a.ind"), Write("y 1 2\nx 3 3\n", "b.ind"),
            Write("2 9\n1 1\n2 2\n", "a.out"), Write("1 3\n2 4\n2 9\n", "b.out"))["y"],
        [1, 2],
        [3, 4]);

    [Fact]
    public void Read_BlocksOfDifferentLengths_AreKeptWholeAndNoted()
    {
        var draws = Read("x 1 3\ny 4 5\n", "1 1\n2 2\n3 3\n2 4\n3 5\n");
        AssertDraws(draws["x"], [1, 2, 3]);
        AssertDraws(draws["y"], [4, 5]);
        AssertNote(draws, "do not pair up");
    }

    [Theory]
    [InlineData("x 1 4\ny 5 8\n", "line 6: the file ends after 6 values")]
    [InlineData("x 1 4\ny 5 6\n", "line 4: the iteration steps back")]
    [InlineData("x 1 3\ny 3 6\n", "line 2: lines 3 to 6 do not follow on")]
    [InlineData("x 1 3\nx 4 6\n", "line 2: 'x' is listed twice")]
    public void Read_WrongIndex_IsRefused(string index, string cause) =>
        Assert.Contains(cause, Assert.Throws<DrawFileException>(() => Read(index, Fixtures.CodaChain)).Message);

    [Fact]
    public void Read_HalfMissing_SaysWhich()
    {
        AssertRefused(Fixtures.CodaIndex, null, "no value file goes with it");
        AssertRefused(Fixtures.CodaChain, null, "no index goes with it");
    }
}
