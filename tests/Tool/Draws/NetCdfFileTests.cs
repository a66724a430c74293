using McmcAssert.Tool.Formats;

namespace McmcAssert.Tests.Draws;

/// <summary>Means are NumPy's. In the files that write_conventions.py writes, a draw is 1000 * chain + draw.</summary>
public class NetCdfFileTests : Scratch
{
    [Theory]
    [InlineData("spare-room.nc")]
    [InlineData("growable.nc")]
    public void ArrayWithRoomToGrow_ReadsAsThePlainOne(string file)
    {
        var mu = ReadFile(file)["mu"];
        Assert.Equal(0.3649459877, Mean(mu), 1e-10);
        AssertDraws(mu, [.. ReadFile("plain.nc")["mu"].Values]);
    }

    [Fact]
    public void DefaultFill_AtTheEndsOfChains_IsDropped()
    {
        var draws = ReadFile("unwritten.nc");
        Assert.Equal(-0.0039907529, Mean(draws["mu"]), 1e-10);
        AssertNote(draws, "Dropped 40 of its 4,000 draws");
    }

    [Fact]
    public void FillValues_WithinAChain_BecomeNaN()
    {
        var draws = ReadFile("conventions-fills.nc");
        AssertDraws(draws["count"], Chain(0, 20), Chain(1000, 15));
        AssertDraws(draws["flagged"], [0, double.NaN, .. Chain(2, 18)], Chain(1000, 15));
        AssertDraws(draws["single"], [0, 1, double.NaN, .. Chain(3, 17)], Chain(1000, 15));
        AssertNote(draws, "read as NaN in: single, flagged");
    }

    [Fact]
    public void UnwrittenChunk_WithoutAFillValue_IsRefused() =>
        ToolRun.Of("summary", Fixtures.File("conventions-zeros.h5")).Exits(2, "a part of 'chain' was never written");

    [Fact]
    public void Coordinate_IsNoVariable_UnlessTheUserSaysSo()
    {
        var draws = ReadFile("extra-coordinate.nc");
        AssertNames(draws.Variables, "mu", "th[a]", "th[b]");
        AssertNote(draws, "only label the draws: iteration");
        Assert.Equal(800, ReadFile("extra-coordinate.nc", new() { AsVariables = ["iteration"] })["iteration"].Count);
    }

    [Fact]
    public void ChildGroup_IsNamed() =>
        AssertNote(ReadFile("child-group.nc"), "no check covers their variables: posterior/sub");

    [Fact]
    public void Dates_StayDatesInLabels() => AssertNames(
        ReadFile("conventions-dates.nc").Variables,
        "y[2020-02-28]", "y[2020-03-01]", "z[2020-01-01T06:00:00]", "z[2020-01-01T06:00:01.5]");

    [Fact]
    public void SampleStats_WithWarmUp_CountOnlyTheDraws()
    {
        var draws = ReadFile("conventions-warm-up.nc");
        Assert.Equal(2, draws.Divergences);
        AssertDraws(draws["energy"], [.. draws["mu"].Values]);
        AssertNote(draws, "taking the rest for warm-up. The others hold 4 divergences.");
    }

    [Fact]
    public void SampleStats_OfASlicedPosterior_ArePairedByLabel()
    {
        var draws = ReadFile("conventions-sliced.nc");
        Assert.Equal(1, draws.Divergences);
        AssertDraws(draws["energy"], Chain(1003, 20));
    }

    [Fact]
    public void Zstandard_IsRead() => Assert.Equal(1.0033585723, Mean(ReadFile("zstd.nc")["mu"]), 1e-10);

    [Theory]
    [InlineData("emcee-latest.h5", "newer format than that of HDF5 1.10", "h5repack -f NONE")]
    [InlineData("bilby.hdf5", "do not name their axes", "numpy.savez(")]
    public void SoundFileThatIsNotRead_GetsItsTrueCause(string file, string cause, string remedy)
    {
        var run = ToolRun.Of("summary", Fixtures.File(file)).Exits(2, cause);
        Assert.Contains(remedy, run.Error);
        Assert.DoesNotContain("damaged", run.Error);
    }

    private static DrawSet ReadFile(string name, DrawReadOptions? options = null) =>
        AllFormats.Read([Fixtures.File(name)], options ?? new());

    private static double Mean(RecordedDraws draws) => draws.Values.SelectMany(chain => chain).Average();

    private static double[] Chain(int start, int count) =>
        [.. Enumerable.Range(start, count).Select(draw => (double)draw)];
}
