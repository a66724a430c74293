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

    private static VerdictRecord Named(string text) =>
        Example with { Member = text, Message = text, Findings = [Example.Findings[0] with { Name = text }] };

    private static XElement Render(params VerdictRecord[] records)
    {
        var likeGitHub = new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().UseEmphasisExtras().UseMathematics().Build();
        return XElement.Parse($"<page>{Markdig.Markdown.ToHtml(Summary.Write(new(records, [], Budget: 0)), likeGitHub)}</page>");
    }
}
