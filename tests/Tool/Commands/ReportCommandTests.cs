using System.Text.RegularExpressions;
using McmcAssert.Configuration;
using McmcAssert.Results;

namespace McmcAssert.Tests.Commands;

public class ReportCommandTests : Scratch
{
    private const string Script = "<script>alert(\"&\")</script>";
    private const string Escaped = "&lt;script&gt;alert(&quot;&amp;&quot;)&lt;/script&gt;";

    private string Page => File.ReadAllText(PathOf("page.html"));

    [Fact]
    public void Draws_GiveVerdictsThenPlotsInOneFile()
    {
        Report(Write(Fixtures.Chains(2000, 1, ("a", _ => 0), ("b", _ => 1))), "--expect", "a=0", "--expect", "b=0", "--tol", "0.2", "--asymptotic").Exits(1, "1 failed, 2 passed");
        Assert.Matches("(?s)<h2>Verdicts.*<article class=\"failed\">.*<article class=\"passed\">.*Trace.*Ranks.*Autocorrelation.*<h2>Summary", Page);
        Assert.Equal(2 + 2 * 3, Page.AsSpan().Count("<svg"));
        Assert.DoesNotMatch(@"<script|<link|src=|href=|url\(|@import", Page);
    }

    [Fact]
    public void NameThatIsMarkup_StaysText()
    {
        Report(Write(Fixtures.Chains(100, 1, (Script, chain => 3 * chain)), "a&b.csv"), "--expect", Script + "=0", "--tol", "1").Exits(1);
        Assert.Contains(Escaped, Page);
        Assert.Contains("<h1>a&amp;b.csv</h1>", Page);
        Assert.DoesNotContain("<script", Page);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("1e-200,3e-200,2e-200,4e-200")]
    [InlineData("5e-324,1e-323,0,5e-324")]
    [InlineData("1000000000.1,1000000000.3,1000000000.2")]
    [InlineData("-8e307,8e307,0,1")]
    public void AwkwardDraws_AreStillPlotted(string values)
    {
        Report(Write($"x\n{values.Replace(',', '\n')}\n")).Exits(3);
        var plots = Regex.Matches(Page, "(?s)<svg.*?</svg>");
        Assert.Equal(3, plots.Count);
        Assert.All(plots, plot => Assert.DoesNotMatch("NaN|Infinity|Exception", plot.Value));
    }

    [Theory]
    [InlineData("x\n1\ninf\n2\n", "a draw is NaN or infinite")]
    [InlineData("x\n7\n7\n7\n", "every draw is the same")]
    public void DrawsWithNothingToShow_AreExplained(string text, string reason)
    {
        Report(Write(text)).Exits(3);
        Assert.Contains($"Not drawn, since {reason}.", Page);
    }

    [Fact]
    public void ManyVariables_PlotsTheWorstAndSaysSo()
    {
        Report(
            Write(
                Fixtures.Chains(
                    12, 1,
                    [.. Enumerable.Range(0, 31).Select(i => ($"v{i}", (Func<int, double>)(chain => i == 30 ? 50 * chain : 0)))]))).Exits(1);
        Assert.Contains("worst 30 of 31", Page);
        Assert.Equal("v30", Regex.Match(Page, "<section>\\s*<h3><code>(.*?)<").Groups[1].Value);
    }

    [Fact]
    public void ResultsDirectory_ShowsEachAssertion()
    {
        var coin = Chain.FromMatrix(new[,] { { 0.5, 0.5 }, { 0.5, 0.5 } });
        var settings = new Settings { Project = "Coins", ResultsDirectory = PathOf("results") };
        Recorder.Record(Mcmc.EstimateWithin(0.5, coin, x => x == 1, 0.05, 1e-6), settings);
        Recorder.Record(Mcmc.EstimateWithin(0.8, coin, x => x == 1, 0.05, 1e-6, expression: Script), settings);
        Report(PathOf("results")).Exits(1, "1 failed, 1 passed");
        Assert.Equal(2, Page.AsSpan().Count("<svg"));
        Assert.Contains("ReportCommandTests.cs:", Page);
        Assert.Contains(Escaped, Page);
        Assert.DoesNotContain("<script", Page);
        Report(PathOf("results"), "--tol", "1").Exits(2, "--tol applies to draw files");
    }

    [Fact]
    public void ResultsDirectory_AfterARunThatLeftNothing_DoesNotShowTheRunBefore()
    {
        var coin = Chain.FromMatrix(new[,] { { 0.5, 0.5 }, { 0.5, 0.5 } });
        var settings = new Settings { Project = "Coins", ResultsDirectory = PathOf("results") };
        Recorder.Record(Mcmc.EstimateWithin(0.5, coin, x => x == 1, 0.05, 1e-6), settings);
        ResultsDirectory.AddAbsence(PathOf("results"), "later", "Coins", "No assertion left a record.");

        Report(PathOf("results")).Exits(3, "No assertion left a record.");

        Assert.Contains("0 assertions from the latest test run", Page);
        Assert.DoesNotContain("EstimateWithin", Page);
    }

    [Fact]
    public void ResultsDirectory_EmptyOrDamaged_IsBadInput()
    {
        Report(Folder).Exits(2, "no records");
        Write("{", "run.1.verdict.json");
        Report(Folder).Exits(2, "run.1.verdict.json");
        Assert.False(File.Exists(PathOf("page.html")));
    }

    [Fact]
    public void Output_NeverReplacesDraws()
    {
        ToolRun.Of("report", "-o", Write(Fixtures.Table, "1.csv"), Write(Fixtures.Table, "2.csv")).Exits(2, "left as it is");
        Assert.Equal(Fixtures.Table, File.ReadAllText(PathOf("1.csv")));
    }

    private ToolRun Report(params string[] args) => ToolRun.Of(["report", .. args, "--output", PathOf("page.html")]);
}
