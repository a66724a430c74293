using System.Xml.Linq;
using Markdig;
using McmcAssert.Gate;
using McmcAssert.Results;
using McmcAssert.Tests.Results;

namespace McmcAssert.Tests.Gate;

public class SummaryTests
{
    private static readonly VerdictRecord Example = RecordFormatTests.Example;

    [Theory]
    [InlineData("<script>alert(1)</script> &amp;")]
    [InlineData(@"a | b \| c \")]
    [InlineData("*x* _y_ ~~z~~ `w` $v$ #")]
    [InlineData("![image](a.png) [link](b) https://example.com www.example.com")]
    [InlineData("one\n```\n# two\n````")]
    public void Write_KeepsUsersTextAsText(string text)
    {
        var plain = Render(Named("plain"));

        var page = Render(Named(text));

        Assert.Equal(plain.Descendants().Select(element => element.Name), page.Descendants().Select(element => element.Name));
        Assert.Equal(2, page.Descendants("td").Count(cell => cell.Value == text.Replace('\n', ' ')));
        Assert.Equal(text + "\n", Assert.Single(page.Descendants("code")).Value);
    }

    [Fact]
    public void Write_SaysWhatTheSumLeavesOut() =>
        Assert.Contains("which the bound leaves out: 1.", Summary.Write(new([Example, Example with { Alpha = null }], [], null)));

    [Fact]
    public void Write_OfALargeSuite_KeepsTheFailure()
    {
        var page = Render([.. Enumerable.Repeat(Example with { Outcome = Outcome.Passed }, 600), Example]);

        Assert.Equal("Failed", page.Descendants("td").First().Value);
        Assert.Contains("The other 101 ", page.Value);
    }

    [Fact]
    public void Write_TellsTheRowsOfATheoryApart()
    {
        var page = Render(Example with { Test = "Variance(step: 1)" }, Example with { Test = "Variance(step: 2)" }, Example, Example with { Steps = 1 });

        Assert.Equal(["Variance(step: 1)", "Variance(step: 2)", "Variance (run 1 of 2)", "Variance (run 2 of 2)"], Column(page, 1));
    }

    [Theory]
    [InlineData(Outcome.Passed, "near its limit (worst of 3)")]
    [InlineData(Outcome.Inconclusive, "slow (worst of 3)")]
    [InlineData(Outcome.Failed, "slow (worst of 3)")]
    public void Write_ShowsTheWorstStatistic(Outcome ofSlow, string shown)
    {
        var exact = new FindingRecord { Name = "slow", Outcome = Outcome.Passed, Estimate = 0, Expected = 0, Tolerance = 1 };
        FindingRecord[] findings =
        [
            exact with { Name = "far, with a wide tolerance", Estimate = 5, Tolerance = 10 },
            exact with { Name = "near its limit", Estimate = -0.9 },
            exact with { Outcome = ofSlow },
        ];

        Assert.Equal([shown], Column(Render(Example with { Findings = findings }), 4));
    }

    private static IEnumerable<string> Column(XElement page, int index) =>
        page.Descendants("tbody").Elements("tr").Select(row => row.Elements("td").ElementAt(index).Value);

    private static VerdictRecord Named(string text) =>
        Example with { Member = text, Message = text, Findings = [Example.Findings[0] with { Name = text }] };

    private static XElement Render(params VerdictRecord[] records)
    {
        var likeGitHub = new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().UseEmphasisExtras().UseMathematics().Build();
        return XElement.Parse($"<page>{Markdig.Markdown.ToHtml(Summary.Write(new(records, [], Budget: 0)), likeGitHub)}</page>");
    }
}
