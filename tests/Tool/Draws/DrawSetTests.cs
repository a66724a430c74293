using System.IO.Compression;
using McmcAssert.Draws;

namespace McmcAssert.Tests.Draws;

public class DrawSetTests : Scratch
{
    [Fact]
    public void Read_SeveralFiles_MatchesColumnsByName() => AssertDraws(Read("a,b\n1,2\n3,4\n", "b,a\n5,6\n")["a"], [1, 3], [6]);

    [Fact]
    public void Read_SeveralFiles_SaysASharedNoteOnce() =>
        Assert.Equal("file1 and 2 more files, each: dropped 2 rows of saved warm-up.", Read(Fixtures.Stan, Fixtures.Stan, Fixtures.Stan).Notes[0]);

    [Fact]
    public void Read_Wildcard_TakesFilesInNumberOrder()
    {
        Write("x\n10\n", "c10.csv");
        Write("x\n2\n", "c2.csv");
        AssertDraws(DrawSet.Read(PathOf("c*.csv"))["x"], [2], [10]);
    }

    [Fact]
    public void Read_FilesOfDifferentRuns_AreRefused()
    {
        Assert.Contains("Only one of the two has b, c", Assert.Throws<DrawFileException>(() => Read("a,b\n1,2\n", "a,c\n1,2\n")).Message);
        Assert.Contains("format is Table", Assert.Throws<DrawFileException>(() => Read(Fixtures.Stan, Fixtures.Table)).Message);
    }

    [Fact]
    public void Read_OneChainTwice_IsRefusedOrNoted()
    {
        var text = "x\n" + string.Join('\n', Enumerable.Range(0, 60)) + "\n";
        var path = Write(text);
        Assert.Contains("named twice", Assert.Throws<DrawFileException>(() => DrawSet.Read(path, path)).Message);
        AssertNote(Read(text, text), "Chains 1 and 2 are identical");
    }

    [Fact]
    public void Read_NoSuchFile()
    {
        Assert.Contains("no such file", Assert.Throws<DrawFileException>(() => DrawSet.Read(PathOf("absent/*.csv"))).Message);
        Assert.Contains("is a folder", Assert.Throws<DrawFileException>(() => DrawSet.Read(Folder)).Message);
        Assert.Throws<ArgumentException>(() => DrawSet.Read());
    }

    [Fact]
    public void Read_Cancelled() =>
        Assert.Throws<OperationCanceledException>(() => DrawSet.Read([Write(Fixtures.Table)], new() { CancellationToken = new(canceled: true) }));

    [Fact]
    public void Read_PastEachLimit_IsRefused()
    {
        AssertLimit(Fixtures.Table, n => new() { FileBytes = n }, Fixtures.Table.Length, "bytes");
        AssertLimit(Fixtures.Table, n => new() { LineLength = n }, 12, "characters");
        AssertLimit(Fixtures.Table, n => new() { Columns = n }, 3, "columns");
        AssertLimit(Fixtures.Table, n => new() { Chains = n }, 2, "chains");
        AssertLimit(Fixtures.Table, n => new() { Values = n }, 12, "values");
        AssertLimit(Fixtures.PosteriorDb, n => new() { JsonLength = n }, Fixtures.PosteriorDb.Length, "bytes");
    }

    [Fact]
    public void Read_SmallFileThatUnpacksPastTheLimit_IsRefused()
    {
        using (var gzip = new GZipStream(File.Create(PathOf("packed")), CompressionLevel.Optimal))
        {
            gzip.Write(Enumerable.Repeat((byte)'\n', 200_000).ToArray());
        }

        var error = Assert.Throws<DrawFileException>(() => DrawSet.Read([PathOf("packed")], new() { Limits = new() { FileBytes = 100_000 } }));
        Assert.Contains("limit of 100,000 bytes", error.Message);
    }

    [Fact]
    public void Read_LinesLongerThanTheBuffers()
    {
        var columns = Enumerable.Range(0, 30_000).ToList();
        var draws = Read(
            $"{string.Join(',', columns.Select(i => $"v{i}"))}\n{string.Join(',', columns)}\n{string.Join(',', columns.Select(i => -i))}\n");
        AssertDraws(draws["v29999"], [29_999, -29_999]);
    }

    [Fact]
    public void Indexer_UnknownName_Suggests() =>
        Assert.Contains("Did you mean y.1.2?", Assert.Throws<KeyNotFoundException>(() => Read(Fixtures.Stan)["y"]).Message);

    private void AssertLimit(string text, Func<int, DrawLimits> limits, int needed, string unit)
    {
        string[] paths = [Write(text)];
        Assert.Equal(2, DrawSet.Read(paths, new() { Limits = limits(needed) }).Variables.Count);
        var error = Assert.Throws<DrawFileException>(() => DrawSet.Read(paths, new() { Limits = limits(needed - 1) }));
        Assert.Contains($"limit of {needed - 1} {unit}", error.Message);
    }
}
