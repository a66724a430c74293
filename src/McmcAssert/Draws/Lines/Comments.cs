using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>What a file's <c>#</c> lines say. Stan keeps its settings and the end of warm-up in them.</summary>
internal sealed partial class Comments
{
    private const int LongestSetting = 200;
    private const int MostSettings = 1000;

    private readonly Dictionary<string, string> settings = new(StringComparer.OrdinalIgnoreCase);
    private bool sawContent;

    /// <summary>The line of Stan's "Adaptation terminated".</summary>
    public long? AdaptationLine { get; private set; }

    /// <summary>Whether Stan wrote its closing times.</summary>
    public bool RunFinished { get; private set; }

    /// <summary>The line of MontePython's last "update proposal".</summary>
    public long? LastProposalUpdateLine { get; private set; }

    /// <summary>Whether LAMMPS announced a block of rows for each time step.</summary>
    public bool HasBlocksOfRows { get; private set; }

    /// <summary>Whether any comment stands above the table.</summary>
    public bool OpenTheFile { get; private set; }

    /// <summary>
    /// The last comment above the table, where NumPy writes the column names. One with a number among its words, such
    /// as "seed 42", is a remark and is passed over.
    /// </summary>
    public (string Text, long Line)? Heading { get; private set; }

    /// <summary>The first word of a <c>key = value</c> comment. Keys repeat, and the first counts.</summary>
    public string? this[string key] => settings.GetValueOrDefault(key);

    /// <summary>Keeps what matters of a line and returns true, if it is a comment.</summary>
    public bool Take(ReadOnlySpan<char> line, long number)
    {
        // A spreadsheet may quote a comment, and its error values start with # too.
        line = line.TrimStart(" \"\uFEFF");
        if (line is not ['#', .. var text] || SpreadsheetError().IsMatch(text))
        {
            sawContent = true;
            return false;
        }

        text = text.Trim();
        OpenTheFile |= !sawContent;
        Heading = sawContent || HasNumber(text.ToString()) ? Heading : (text.ToString(), number);
        AdaptationLine ??= text.StartsWith("Adaptation terminated", StringComparison.OrdinalIgnoreCase) ? number : null;
        RunFinished |= text.StartsWith("Elapsed Time", StringComparison.OrdinalIgnoreCase);
        HasBlocksOfRows |= text.StartsWith("TimeStep Number-of-", StringComparison.OrdinalIgnoreCase);
        LastProposalUpdateLine = text.Contains("accepted steps: update proposal", StringComparison.Ordinal)
            ? number
            : LastProposalUpdateLine;
        if (settings.Count < MostSettings
            && Setting().Match(text[..Math.Min(text.Length, LongestSetting)].ToString()) is { Success: true } match)
        {
            settings.TryAdd(match.Groups[1].Value, match.Groups[2].Value);
        }

        return true;
    }

    // The indices in a name such as b[1,2,3] are not words.
    private static bool HasNumber(string text) =>
        Indices().Replace(text, "_").Split([' ', '\t', ',', ';', '='])
            .Any(word => word is [_, ..] && !char.IsLetter(word[0]) && CellParser.ValueOf(word) is not null);

    [GeneratedRegex(@"[\[({][0-9, ]+[\])}]")]
    private static partial Regex Indices();

    [GeneratedRegex(@"^(\w+) *= *(\w+)")]
    private static partial Regex Setting();

    [GeneratedRegex(@"^(N/A|DIV/0!|VALUE!|NUM!|REF!|NAME\?|NULL!|#{2,20}[,;\t][-+0-9])")]
    private static partial Regex SpreadsheetError();
}
