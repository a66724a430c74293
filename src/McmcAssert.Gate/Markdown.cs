using System.Text.RegularExpressions;

namespace McmcAssert.Gate;

/// <summary>Puts a user's text on a page so that it stays text.</summary>
internal static partial class Markdown
{
    /// <summary>For a heading, a paragraph or a table cell.</summary>
    public static string Escape(string text) => Markup().Replace(LabelledLines.OneLine(text), @"\$0")
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal);

    /// <summary>A code block whose fence is longer than any run of backticks within it.</summary>
    public static string Fence(string text)
    {
        var fence = new string('`', Backticks().Matches(text).Select(run => run.Length + 1).Append(3).Max());
        return $"{fence}text\n{text}\n{fence}";
    }

    // The last two alternatives keep a bare address from becoming a link.
    [GeneratedRegex(@"[\\`*_\[\]|~$#@]|:(?=//)|(?<=www)\.")]
    private static partial Regex Markup();

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}
