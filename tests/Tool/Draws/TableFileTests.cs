using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace McmcAssert.Tests.Draws;

public class TableFileTests : Scratch
{
    private const string Clean = Fixtures.Table;

    private static readonly Dictionary<string, string> Saved = new()
    {
        ["clean"] = Clean,
        ["CRLF"] = Clean.Replace("\n", "\r\n"),
        ["CR"] = Clean.Replace('\n', '\r'),
        ["no last line end"] = Clean.TrimEnd(),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["aligned with spaces"] = Clean.Replace(",", "   ").Replace("\n", " \n "),
        ["decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["quoted decimal commas"] = EachLine((line, _) => $"\"{line.Replace(",", "\",\"").Replace('.', ',')}\""),
        ["space before quotes"] = EachLine((line, _) => $"\"{line.Replace(",", "\", \"")}\""),
        ["title"] = "Run 3, second try\n\n" + Clean,
        ["padded title"] = "Results,,\nSeed,42,\n,,\n" + Clean,
        ["separator hint"] = "sep=;\n" + Clean.Replace(',', ';'),
        ["empty rows"] = "\n" + Clean.Replace("\n", "\n \n,,\n"),
        ["closing separators"] = Clean.Replace("\n", ",\n"),
        ["empty first column"] = EachLine((line, _) => "," + line),
        ["R write.csv"] = EachLine((line, i) => $"\"{(i == 0 ? "" : i)}\",{line}"),
        ["R write.table"] = EachLine((line, i) => (i == 0 ? "" : $"\"{i}\" ") + line.Replace(',', ' ')),
        ["R round trip"] = EachLine((line, i) => $"{(i == 0 ? "X" : i)},{line}"),
        ["pandas"] = EachLine((line, i) => $"{(i == 0 ? "" : i - 1)},{line}"),
        ["row numbers moved to the end"] = EachLine((line, i) => $"{line},{(i == 0 ? "" : i)}"),
        ["NumPy"] = "# " + Clean,
        ["NumPy with a remark"] = "# " + EachLine((line, i) => i == 0 ? line + "\n# seed,is,42" : line),
        ["pandas with keys"] = EachLine((line, i) => (i == 0 ? "," : $"{(i - 1) / 2},{(i - 1) % 2}") + line[line.IndexOf(',')..]),
        ["posterior"] = EachLine((line, i) => i == 0 ? $".{line},.iteration,.draw" : $"{line},{2 - i % 2},{i}"),
        ["text over two lines"] = EachLine((line, i) => line + (i == 0 ? ",remark" : ",\"a,\nb\"")),
        ["typographic minus"] = Clean.Replace('-', '\u2212'),
        ["killed in mid-row"] = Clean + "2,0.",
        ["killed after a separator"] = Clean + "2,0.5,",
        ["killed in an exponent"] = Clean + "2,0.5,1.5e-",
        ["killed, then saved"] = Clean + "2,0.\n\n",
    };

    public static TheoryData<string> Ways => [.. Saved.Keys];

    [Theory]
    [MemberData(nameof(Ways))]
    public void Read_AsPeopleSaveIt_GivesTheCleanResult(string way) => AssertClean(Read(Saved[way]));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void Read_WithByteOrderMark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        AssertClean(DrawSet.Read(Write([.. encoding.GetPreamble(), .. encoding.GetBytes(Clean)])));
    }

    [Fact]
    public void Read_Gzipped()
    {
        using (var gzip = new GZipStream(File.Create(PathOf("packed")), CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Clean));
        }

        AssertClean(DrawSet.Read(PathOf("packed")));
    }

    [Fact]
    public void Read_InAnotherCulture()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            AssertClean(Read(Clean));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("a,b\n1,2\n\n# remark\n3,oops\n5,6\n", 5, "'oops' in column 'b' is not a number")]
    [InlineData("a,b\noops,2\n3,4\n5,6\n", 2, "'oops' in column 'a' is not a number")]
    [InlineData("a,b\n1,2\n#DIV/0!,4\n5,6\n", 3, "'#DIV/0!' in column 'a'")]
    [InlineData("a,b\n1,2\n3\n5,6\n", 3, "1 value, but the header on line 1 has 2 names")]
    [InlineData("a,b\n1,2\n3,4,5\n", 3, "3 values")]
    [InlineData("a\n1,5\n2,5\n", 2, "decimal commas")]
    [InlineData("a;b\n1,5;2\n2.5;3\n", 3, "earlier numbers have a decimal comma")]
    [InlineData("a;b\n1;2\n1,234;3\n", 3, "decimals or thousands")]
    [InlineData("a;b\n1.234,5;2\n2.234,5;3\n", 2, "thousands separators")]
    [InlineData("a,b\n1,2.5 kg\n3,4.5 kg\n", 2, "or units")]
    [InlineData("a,b\nm,kg\n1,2\n3,4\n", 2, "'m' in column 'a'")]
    [InlineData("a,b\n1,2\na,b\n3,4\n", 3, "header is repeated")]
    [InlineData(",b\nr1,2\nr2,4\nTotal,6\n", 4, "sums up the draws")]
    [InlineData("a,b\n1,x\n2,\"y\n3,z\n", 3, "quote opens here")]
    [InlineData("1.5,2\n3,4\n", 1, "Add a header row")]
    [InlineData("# seed 42\n1.5 2\n3 4\n", 2, "Add a header row")]
    [InlineData(",,a\n0,0,.1\n0,1,.2\n1,0,.3\n1,1,.4\n2,0,.5\n2,1,.6\n", 1, "more chains than draws")]
    [InlineData("a,b\n", 1, "no draws")]
    [InlineData("", null, "empty")]
    [InlineData("a,b\n1,\0\n", 2, "NUL")]
    [InlineData("chain,b\n1,2\n,3\n1,4\n", 3, "column 'chain' needs a value")]
    [InlineData("iter,b\n1,2\n1,3\n2,4\n2,5\n", 3, "need a column named chain")]
    [InlineData("chain,iter,b\n1,2,0\n1,1,0\n", 3, "order drawn")]
    [InlineData("Parameter,value\nmu,1\ntau,2\n", 1, "long form")]
    [InlineData("Dear reader\nThese are\nnot draws\n", 1, "no column below this line holds draws")]
    public void Read_DamagedOrAmbiguous_NamesLineAndCause(string text, int? line, string cause) => AssertRefused(text, line, cause);

    [Fact]
    public void Read_FaultFarIntoTheFile_NamesItsLine() =>
        AssertRefused("a,b\r\n" + string.Concat(Enumerable.Repeat("1.25,2.5\r\n\r\n", 30_000)) + "1,x\r\n", 60_002, "'x'");

    [Fact]
    public void Read_NameInALegacyCodePage_IsRefused() =>
        Assert.Contains("line 1", Assert.Throws<DrawFileException>(() => DrawSet.Read(Write(Encoding.Latin1.GetBytes("höhe\n1\n2\n")))).Message);

    [Fact]
    public void Read_MissingCells_AreNaNAndNoted()
    {
        var draws = Read("a,b,c\n1,2,\nNA,3,\n,4,\n");
        AssertDraws(draws["a"], [1, double.NaN, double.NaN]);
        AssertNote(draws, "NaN in a, first on line 3");
        AssertNote(draws, "empty: c");
    }

    [Fact]
    public void Read_LastNumberCutShort_IsDroppedOrFlagged()
    {
        var rows = "a\n" + string.Concat(Enumerable.Repeat("-160.25\n", 30));
        AssertDraws(Read(rows + "-16")["a"], [.. Enumerable.Repeat(-160.25, 30)]);
        AssertNote(Read(rows + "-160.25"), "line 32 has no line end");
    }

    [Fact]
    public void Read_InterleavedNamedChains() => AssertDraws(Read("x,Chain\n1,left\n2,right\n3,left\n")["x"], [1, 3], [2]);

    [Fact]
    public void Read_StackedChains_AreSplitWhereTheCounterRestarts() => AssertDraws(Read("iteration,x\n1,5\n2,6\n1,7\n2,8\n")["x"], [5, 6], [7, 8]);

    [Fact]
    public void Read_FlaggedWarmUpAndDivergences()
    {
        var draws = Read("warmup,x,diverging\nTRUE,9,True\nFALSE,1,False\nFALSE,2,True\n");
        AssertDraws(Assert.Single(draws.Variables), [1, 2]);
        Assert.Equal(1, draws.Divergences);
    }

    [Fact]
    public void Read_VariablesNamedLikeCounters_StayVariables() =>
        AssertNames(
            Read("state\tsample\tdraw\tx\n0\t0.5\t0.1\t1\n1\t0.7\t0.2\t2\n0\t0.9\t0.3\t3\n0\t1.1\t0.4\t4\n").Variables,
            "state", "sample", "draw", "x");

    [Fact]
    public void Read_CommentedHeader_MayHaveIndices() =>
        AssertNames(Read("# b[1,2,3] inf\n# seed 42\n1.5 2\n3.5 4\n").Variables, "b[1,2,3]", "inf");

    [Fact]
    public void Read_AwkwardNames_StayText() =>
        AssertNames(Read("<script>,b[1,2],\"say \"\"a,b\"\"\",μ\n1,2,3,4\n5,6,7,8\n").Variables, "<script>", "b[1,2]", "say \"a,b\"", "μ");

    private static string EachLine(Func<string, int, string> change) => string.Join('\n', Clean.TrimEnd().Split('\n').Select(change)) + "\n";

    private static void AssertClean(DrawSet draws)
    {
        Assert.Equal(DrawFormat.Table, draws.Format);
        AssertNames(draws.Variables, "mu", "tau");
        AssertDraws(draws["mu"], [0.5, 1.5], [-2.5, 4.5]);
        AssertDraws(draws["tau"], [-1.25, 2e-5], [3, 1000.5]);
    }
}
