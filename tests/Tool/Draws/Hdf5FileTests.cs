using McmcAssert.Draws;
using McmcAssert.Tool.Formats;

namespace McmcAssert.Tests.Draws;

public class Hdf5FileTests : Scratch
{
    // centered_eight.nc is from arviz-devs/arviz_example_data at e56f5b5d7a. The values were computed from its arrays with xarray.
    [ExternalDataFact]
    public void ArviZ_RealFile_HasTheValuesThatXarrayFinds()
    {
        var run = ToolRun.Of("summary", "--json", ExternalData.PathOf("data/arviz/centered_eight.nc")).Exits(0, "E-BFMI is below 0.3 in chain 1 (0.287)");
        var means = run.Json.GetProperty("variables").EnumerateArray()
            .ToDictionary(variable => variable.GetProperty("name").GetString()!, variable => variable.GetProperty("mean").GetDouble());
        Assert.Equal((10, 4, 19), (means.Count, run.Json.GetProperty("chains").GetInt32(), run.Json.GetProperty("divergences").GetInt32()));
        Assert.Equal([4.1713724290, 4.3211658262, 6.4204425542], [means["mu"], means["tau"], means["theta[Choate]"]], Within(1e-9));
        Assert.Equal(
            [0.28671974, 0.37830054, 0.34555751, 0.32426828],
            run.Json.GetProperty("ebfmi").EnumerateArray().Select(chain => chain.GetDouble()), Within(1e-8));
    }

    [Theory]
    [InlineData("arviz-h5netcdf.nc")]
    [InlineData("arviz-netcdf4.nc")]
    public void ArviZ_AnyTypeAndOrderOfAxes(string file)
    {
        var draws = ReadFile(file);
        Dictionary<string, double> offsets = new()
        {
            ["mu"] = 0,
            ["count"] = 0,
            ["sample_stats.energy"] = 0,
            ["theta[St. Paul's]"] = 0.1,
            ["theta[Zürich]"] = 0.2,
            ["m[1999,2]"] = 0.3,
            ["m[2024, 0]"] = 0.4,
        };
        Assert.All(offsets, offset => AssertDraws(draws[offset.Key], Chain(0, offset.Value), Chain(1000, offset.Value)));
        Assert.Equal((DrawFormat.ArviZ, 11, 4), (draws.Format, draws.Variables.Count, draws.Divergences));
        AssertNote(draws, "not the posterior: warmup_posterior");
        AssertNote(draws, "each chain and draw: fixed");

        static double[] Chain(int start, double offset) => [.. Enumerable.Range(start, 20).Select(draw => draw + offset)];
    }

    [Fact]
    public void ArviZ_NamesSelectAndExcludeElements()
    {
        var run = ToolRun.Of("summary", Fixtures.File("arviz-netcdf4.nc"), "-v", "theta", "--exclude", "theta[Zürich]", "--exclude", "m", "--json");
        Assert.Equal("theta[St. Paul's]", Assert.Single(run.Exits(0).Json.GetProperty("variables").EnumerateArray()).GetProperty("name").GetString());
    }

    [Fact]
    public void Emcee_InAllThreeForms_GivesTheSameWalkers()
    {
        var backend = ReadFile("emcee.h5");
        AssertNote(backend, "unfinished, with 100 of its 120 steps");

        // NumPy's means of the fourth walker, which write-hdf5.py prints.
        Assert.Equal([0.4845155931201964, -2.074775278523515], backend.Variables.Select(x => x.Values[3].Average()), Within(1e-12));
        Assert.Contains("8 chains look interleaved", ReadFile("emcee-flat.txt")["x[0]"].Objection);
        Assert.All([backend, ReadFile("emcee-by-walker.csv"), ReadFile("emcee-flat.txt", new() { Layout = ChainLayout.Walkers(8) })], draws =>
        {
            AssertNames(draws.Variables, "x[0]", "x[1]");
            AssertNote(draws, "walkers are not independent");
            Assert.Equal((true, 8, null), (draws["x[1]"].AreWalkers, draws["x[1]"].Chains.Count, draws["x[1]"].Objection));
            Assert.Equal(backend["x[1]"].Values.SelectMany(walker => walker), draws["x[1]"].Values.SelectMany(walker => walker), Within(1e-7));
        });
    }

    [Fact]
    public void Limits_HoldBeforeAnythingIsAllocated()
    {
        ToolRun.Of("summary", Fixtures.File("emcee-huge.h5")).Exits(2, "limit of 500,000,000 values");
        AssertLimit(new() { Chains = 7 }, "7 chains");
        AssertLimit(new() { Columns = 1 }, "1 variables");
        AssertLimit(new() { FileBytes = 1000 }, "1,000 bytes");

        static void AssertLimit(DrawLimits limits, string words) =>
            Assert.Contains(words, Assert.Throws<DrawFileException>(() => ReadFile("emcee.h5", new() { Limits = limits })).Message);
    }

    [Fact]
    public void ArviZ_ChainsAndDrawsStackedIntoOne_AreRefused() =>
        ToolRun.Of("summary", Fixtures.File("arviz-stacked.nc")).Exits(2, "unstack them");

    [Fact]
    public void Library_PointsToTheTool() =>
        Assert.Contains("mcmc-assert tool", Assert.Throws<DrawFileException>(() => DrawSet.Read(Fixtures.File("emcee.h5"))).Message);

    [Fact]
    public void OtherLayout_IsRefusedWithItsGroups()
    {
        new PureHDF.H5File { ["prior"] = new PureHDF.H5Group() }.Write(PathOf("other"));
        ToolRun.Of("summary", PathOf("other")).Exits(2, "neither ArviZ's posterior group nor an emcee backend. Its groups are prior.");
    }

    [Theory]
    [InlineData("emcee.h5")]
    [InlineData("arviz-h5netcdf.nc")]
    [InlineData("arviz-netcdf4.nc")]
    [InlineData("grid/h5py-earliest-ragged-draws-shuffle-lzf.h5")]
    [InlineData("grid/h5py-v110-cell-last-plain.h5")]
    public void DamagedFile_GivesDrawsOrOneLine(string file)
    {
        var (bytes, rng) = (File.ReadAllBytes(Fixtures.File(file)), new Rng(4));
        for (var i = 0; i < 40; i++)
        {
            ToolRun.Of("summary", Write(bytes[..rng.Next(8, bytes.Length)], "cut")).Exits(2, "cut short");

            var damaged = bytes.ToArray();
            rng.NextBytes(damaged.AsSpan(rng.Next(8, bytes.Length - 8), rng.Next(1, 8)));
            var run = ToolRun.Of("summary", Write(damaged, "damaged"));
            run.Exits(run.Code == 0 ? 0 : 2);
        }
    }

    private static DrawSet ReadFile(string name, DrawReadOptions? options = null) => AllFormats.Read([Fixtures.File(name)], options ?? new());

    private static EqualityComparer<double> Within(double tolerance) => EqualityComparer<double>.Create((a, b) => Math.Abs(a - b) <= tolerance, _ => 0);
}
