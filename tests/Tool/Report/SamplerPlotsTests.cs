using System.Text.RegularExpressions;

namespace McmcAssert.Tests.Report;

public class SamplerPlotsTests : Scratch
{
    private const string RedDots = """<path class="dots" stroke="#e00000"[^>]* d="([^"]*)""";

    [Fact]
    public void Divergences_AreMarkedAndPairedWithTheVariableInWhichTheyCluster()
    {
        // The scale is log-normal, and the transitions diverge where it is least.
        var rng = new Rng(1);
        var rows = Enumerable.Range(0, 400).Select(i => (Chain: i / 200, Log: rng.NextGaussian())).ToList();
        var divergent = rows.Count(row => row.Log < -1.5);
        var lines = rows.Select(row => FormattableString.Invariant(
            $"{row.Chain},{(row.Log < -1.5 ? 1 : 0)},{rng.NextGaussian()},{Math.Exp(row.Log)},{rng.NextGaussian()}"));
        var page = PageOf(Write("chain,divergent__,a,<b>,c\n" + string.Join('\n', lines) + "\n"));

        Assert.Contains("They cluster most in <code>&lt;b&gt;</code>", page);
        Assert.Equal(2, Regex.Count(page, "<code>&lt;b&gt;</code> \\(up\\) against <code>[ac]<"));

        // Two pair plots and three traces.
        Assert.Equal(
            Enumerable.Repeat(divergent, 5),
            Regex.Matches(page, RedDots).Select(dots => dots.Groups[1].ValueSpan.Count('M')));
        Assert.DoesNotContain("<h2>Energy", page);
    }

    [Theory]
    [InlineData("1,2,4,3,7,5", true)]
    [InlineData("1,1,1,1,1,1", false)]
    [InlineData("1,nan,4,3,7,5", false)]
    [InlineData("-1e308,1e308,0,1,2,3", false)]
    public void Energy_IsPlottedIfItCanBe(string energies, bool isPlotted)
    {
        var lines = energies.Split(',').Select((energy, i) => $"{energy},{i % 4}\n");
        var page = PageOf(Write("energy__,x\n" + string.Concat(lines)));

        Assert.Equal(isPlotted, page.Contains("<h2>Energy", StringComparison.Ordinal));
        Assert.DoesNotContain("<h2>Divergences", page);
    }

    [ExternalDataFact]
    public void CentredEightSchools_ShowsItsFunnel()
    {
        var page = PageOf(ExternalData.PathOf("data/arviz/centered_eight.nc"));

        Assert.Contains("19 divergent transitions", page);
        Assert.Contains("<code>tau</code> (up) against <code>theta[", page);
        Assert.Contains("E-BFMI by chain: 0.287, 0.378, 0.346", page);
        Assert.DoesNotContain("<script", page);
    }

    private string PageOf(string draws)
    {
        Assert.Empty(ToolRun.Of("report", draws, "-o", PathOf("page.html")).Error);
        return File.ReadAllText(PathOf("page.html"));
    }
}
