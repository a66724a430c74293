using McmcAssert.Draws;

namespace McmcAssert.Tests.Draws;

public class ReferenceFileTests : Scratch
{
    private const string Means = """{"names": ["y[1]", "s"], "mean_value": [3, 1000], "mcse_mean": [0.04, 0.001]}""";
    private const string Squares =
        """{"names": ["y[1]", "s"], "mean_squared_value": [25, 1000000], "mcse_mean": [0.3, 2]}""";

    [Theory]
    [InlineData("name,value,se\nL[1,2],1.5,0.25\n")]
    [InlineData("# by quadrature\r\nL[1,2]  1.5   0.25\r\n")]
    [InlineData("\"L[1,2]\";1.5;0.25")]
    [InlineData("variable\tmean\tmcse_mean\nL[1, 2]\t1.5\t0.25\n")]
    [InlineData("name,Mean,MCSE\n\"lp__\",-7,0.1\n\"L[1,2]\",1.5,0.25\n")]
    [InlineData(",mean,hdi_3%,mcse_mean,mcse_sd\n\"L[1, 2]\",1.5,0,0.25,9\n")]
    [InlineData("\"\",\"variable\",\"mean\",\"mcse_mean\"\n\"1\",\"L[1,2]\",1.5,0.25\n")]
    [InlineData("\"mean\" \"se_mean\"\n\"L[1,2]\" 1.5 0.25\n")]
    [InlineData("""{"names": "L[1,2]", "mean": 1.5, "mcse_mean": 0.25}""")]
    public void Table_IsReadInItsUsualSpellings(string text)
    {
        var variable = Assert.Single(ReferencePosterior.Read(Write(text)).Variables);
        Assert.Equal(new ReferenceVariable("L[1,2]", new(1.5, 0.25, null)), variable);
    }

    [Theory]
    [InlineData("name,mean\nx,1\n", "no column of standard errors")]
    [InlineData("x,1\n", "a name, a value and its standard error")]
    [InlineData("name,mean,se\nx,1,-2\n", "line 2: the standard error of x must be a number, 0 or more")]
    [InlineData("name,mean,se\nx,1,0\ny,NA,0\n", "line 3: the value of y must be a number")]
    [InlineData("name,mean,se\nx[1],1,0\nx.1,1,0\n", "given twice")]
    [InlineData("""{"names": ["x"], "mean_value": [1, 2], "mcse_mean": [0]}""", "1 name, 2 values")]
    [InlineData("""{"names": ["x"], "mean_value": [1]}""", "no \"mcse_mean\"")]
    [InlineData("""{"names": ["x"], "mean_value": [1""", "damaged")]
    [InlineData(Squares, "only the means of squares")]
    [InlineData("", "empty")]
    public void BadFile_IsRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<DrawFileException>(() => ReferencePosterior.Read(Write(text))).Message);

    [Theory]
    [InlineData("m.mean_value.json", "m.mean_squared_value.json")]
    [InlineData("mean_value/mean_value/m.json", "mean_squared_value/mean_squared_value/m.json")]
    public void Squares_AreFoundBesideTheMeans(string means, string squares)
    {
        Array.ForEach([means, squares], name => Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!));
        string[] paths = [Write(Squares, squares), Write(Means, means)];

        var variables = ReferencePosterior.Read(paths[1]).Variables;

        Assert.Equal(new ReferenceValue(3, 0.04, 4), variables[0].Mean);
        Assert.Equal(30, variables[0].Square!.Deviation!.Value, 9);
        Assert.Equal(variables, ReferencePosterior.Read(paths).Variables);

        // The variance of s is lost in the rounding of its square.
        Assert.Equal(new ReferenceVariable("s", new(1000, 0.001, null)), variables[1]);
    }

    [Fact]
    public void DrawsWithAColumnNamedMean_AreDraws()
    {
        var rng = new Rng(1);
        var rows = Enumerable.Range(0, 400).Select(_ => FormattableString.Invariant($"{rng.NextGaussian()},2"));

        var variables = ReferencePosterior.Read(Write($"mean,se\n{string.Join('\n', rows)}\n")).Variables;

        Assert.Equal([("mean", false), ("se", true)], variables.Select(one => (one.Name, one.IsConstant)));
    }

    [ExternalDataFact]
    public void PosteriorDbDraws_GiveItsPublishedMeansAndErrors()
    {
        var stem = ExternalData.PathOf("draws/posteriordb/kidiq-kidscore_momhs");
        var published = ReferencePosterior.Read($"{stem}.mean_value.json").Variables;

        var computed = ReferencePosterior.Read($"{stem}.json.zip").Variables;

        Assert.Equal(published.Select(one => one.Name), computed.Select(one => one.Name));
        Assert.All(published.Zip(computed), pair =>
        {
            Assert.Equal(pair.First.Mean.Value, pair.Second.Mean.Value, 1e-6);
            Assert.Equal(pair.First.Mean.StandardError, pair.Second.Mean.StandardError, 1e-6);
        });
    }
}
