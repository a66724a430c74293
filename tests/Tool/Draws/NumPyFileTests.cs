using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using McmcAssert.Draws;

namespace McmcAssert.Tests.Draws;

public class NumPyFileTests : Scratch
{
    // The means are NumPy's.
    [Fact]
    public void Archive_IsReadByChainAndDraw()
    {
        var draws = DrawSet.Read(Fixtures.File("arrays.npz"));
        AssertNames(draws.Variables, "mu", "theta[0]", "theta[1]");
        Assert.Equal((DrawFormat.NumPy, 4), (draws.Format, draws["mu"].Chains.Count));
        Assert.Equal(0.9912274581, draws["mu"].Values.SelectMany(chain => chain).Average(), 1e-10);
        AssertNote(draws, "mu (4, 200) for (chain, draw)");
    }

    [Fact]
    public void OneArray_IsReadByDrawAndVariable()
    {
        var draws = DrawSet.Read(Fixtures.File("one-array.npy"));
        AssertNames(draws.Variables, "x[0]", "x[1]");
        Assert.Equal(2.12899922, draws["x[0]"].Values.Single().Average(), 1e-8);
    }

    [Theory]
    [InlineData("100", false, "(draw)")]
    [InlineData("4,100,3", false, "(chain, draw)")]
    [InlineData("4,100", false, null)]
    [InlineData("100,32", false, null)]
    [InlineData("1000,32,3", false, null)]
    [InlineData("4,50,1000", false, null)]
    [InlineData("4,100", true, "(chain, draw)")]
    [InlineData("4,50,1000", true, "(chain, draw)")]
    [InlineData("100 100,8", true, "(draw)")]
    [InlineData("100,3 100,8", true, "(draw)")]
    [InlineData("100,4 100,4", true, null)]
    [InlineData("4 4,100", true, null)]
    [InlineData("4,100 8", true, null)]
    [InlineData("128,20 128,20", true, null)]
    public void Axes_AreGuessedOnlyWhereOneReadingIsLikely(string shapes, bool areNamed, string? expected)
    {
        var guess = ArrayAxes.Guess(
            [.. shapes.Split(' ').Select(shape => shape.Split(',').Select(ulong.Parse).ToArray())], areNamed);
        Assert.Equal(expected, guess is null ? null : ArrayAxes.Describe(guess));
    }

    [Fact]
    public void AmbiguousAxes_AreRefusedWithTheOptionThatSettlesThem()
    {
        var path = Write(Npy("3, 2, 2", Count(12)));
        Assert.Contains(
            "DrawReadOptions.Axes = [ArrayAxis.Draw, ArrayAxis.Chain]",
            Assert.Throws<DrawFileException>(() => DrawSet.Read(path)).Message);
        ToolRun.Of("summary", path).Exits(2, "x (3, 2, 2). Say so with --axes chain,draw, --axes draw,chain");
        ToolRun.Of("summary", path, "--axes", "draw,walker").Exits(0, "NumPy: 2 walkers, 6 draws in all, 2 variables");

        AssertDraws(Read(ArrayAxis.Draw, ArrayAxis.Chain)["x[1]"], [1, 5, 9], [3, 7, 11]);
        AssertDraws(Read(ArrayAxis.Chain, ArrayAxis.Draw)["x[1]"], [1, 3], [5, 7], [9, 11]);
        AssertDraws(Read(ArrayAxis.Variable, ArrayAxis.Chain, ArrayAxis.Draw)["x[1]"], [4, 5], [6, 7]);

        DrawSet Read(params ArrayAxis[] axes) => DrawSet.Read([path], new() { Axes = axes });
    }

    [Theory]
    [InlineData("chain", "one axis of draws")]
    [InlineData("chain,walker,draw", "at most one of chains or walkers")]
    [InlineData("draw,step", "each axis as chain, walker, draw or variable")]
    public void AxesOption_RefusesWhatCannotBe(string axes, string words) =>
        ToolRun.Of("summary", Fixtures.File("arrays.npz"), "--axes", axes).Exits(2, words);

    [Fact]
    public void AxesProperty_NeedsOneAxisOfDraws() =>
        Assert.Throws<ArgumentException>(() => new DrawReadOptions { Axes = [ArrayAxis.Chain] });

    [Fact]
    public void ArraysOfOneAxis_MeanWhatATablesColumnsDo()
    {
        var draws = DrawSet.Read(Npz(
            ("chain", Npy("4,", [0, 1, 0, 1])), ("mu", Npy("4,", Count(4))), ("seed", Npy("", [7])),
            ("diverging", Npy("4,", [0, 1, 0, 0]))));
        AssertDraws(Assert.Single(draws.Variables), [0, 2], [1, 3]);
        Assert.Equal(1, draws.Divergences);
        AssertNote(draws, "a number for each draw: seed");
    }

    [Fact]
    public void FlatWalkers_AreNoticed()
    {
        var flat = DrawSet.Read(Fixtures.File("emcee-flat.txt")).Variables;
        double[] rows =
            [.. flat[0].Values[0].Zip(flat[1].Values[0]).SelectMany(row => new[] { row.First, row.Second })];
        Assert.Contains("8 chains look interleaved", DrawSet.Read(Write(Npy("800, 2", rows)))["x[0]"].Objection);
    }

    [Fact]
    public void ArrayOfAnotherShape_MustBeLeftOutByName()
    {
        var path = Npz(("mu", Npy("2, 20", Count(40))), ("data", Npy("5, 3", Count(15))));
        ToolRun.Of("summary", path, "--axes", "chain,draw").Exits(2, "mu (2, 20), data (5, 3). Leave out");
        ToolRun.Of("summary", path, "--exclude", "data").Exits(0, "2 chains, 40 draws in all, 1 variable");
    }

    [Theory]
    [InlineData("'|O'", "pickled Python objects")]
    [InlineData("'<c16'", "numbers of type <c16")]
    [InlineData("[('mu', '<f8')]", "records. Save each field")]
    [InlineData("'<U2'", "no array holds numbers")]
    public void OtherTypes_AreRefusedByName(string dtype, string words) =>
        ToolRun.Of("summary", Write(Npy("2,", Count(2), dtype))).Exits(2, words);

    [Fact]
    public void SecondArrayInOneFile_IsNotPassedOver() =>
        ToolRun.Of("summary", Write([.. Npy("2,", Count(2)), .. Npy("2,", Count(2))])).Exits(2, "more bytes follow");

    [Theory]
    [InlineData("4, 100000000000", "500,000,000 values")]
    [InlineData("10001, 2", "10,000 chains")]
    [InlineData("1, 2, 1000001", "1,000,000 variables")]
    public void Limits_HoldBeforeAnythingIsAllocated(string shape, string words) =>
        ToolRun.Of("summary", Write(Npy(shape, [])), "--axes", "chain,draw").Exits(2, words);

    private static double[] Count(int count) => [.. Enumerable.Range(0, count).Select(i => (double)i)];

    private static byte[] Npy(string shape, double[] values, string dtype = "'<f8'")
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': {dtype}, 'fortran_order': False, 'shape': ({shape}), }}\n");
        var numbers = MemoryMarshal.AsBytes(values.AsSpan());
        return [.. NpyHeader.Signature, 1, 0, (byte)header.Length, 0, .. header, .. numbers];
    }

    private string Npz(params (string Name, byte[] Bytes)[] arrays)
    {
        using var zip = ZipFile.Open(PathOf("arrays"), ZipArchiveMode.Create);
        foreach (var (name, bytes) in arrays)
        {
            using var entry = zip.CreateEntry($"{name}.npy").Open();
            entry.Write(bytes);
        }

        return PathOf("arrays");
    }
}
