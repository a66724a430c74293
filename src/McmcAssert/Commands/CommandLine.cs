using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace McmcAssert.Commands;

/// <summary>The words and the environment of one start of a command.</summary>
internal sealed partial class CommandLine
{
    /// <summary>Fills in the placeholders, in one pass, so that a path which holds one stays as it is.</summary>
    public CommandLine(IReadOnlyList<string> template, int seed, int draws, string output)
    {
        var seedText = seed.ToString(CultureInfo.InvariantCulture);
        var drawsText = draws.ToString(CultureInfo.InvariantCulture);
        Variables =
        [
            (SeedVariables.Run, seedText),
            (SeedVariables.Shared, seedText),
            ("MCMC_DRAWS", drawsText),
            ("MCMC_OUTPUT", output),
        ];
        Words = [.. template.Select(word => Placeholder().Replace(word, Fill))];

        string Fill(Match placeholder) => placeholder.Value switch
        {
            "{seed}" => seedText,
            "{draws}" => drawsText,
            _ => output,
        };
    }

    /// <summary>For a start that belongs to no one run.</summary>
    public CommandLine(IReadOnlyList<string> words) => (Words, Variables) = (words, []);

    /// <summary>The program, then its arguments.</summary>
    public IReadOnlyList<string> Words { get; }

    public IReadOnlyList<(string Name, string Value)> Variables { get; }

    public static bool HasPlaceholder(string word) => Placeholder().IsMatch(word);

    /// <summary>Words as they would be typed into this system's shell.</summary>
    public static string Show(IEnumerable<string> words) =>
        string.Join(
            ' ', words.Select(word => OperatingSystem.IsWindows() ? QuoteForPowerShell(word) : QuoteForPosix(word)));

    /// <summary>
    /// One line that repeats this start when it is pasted into bash or zsh, or on Windows into PowerShell.
    /// </summary>
    public string ToShellLine(string? folder)
    {
        if (OperatingSystem.IsWindows())
        {
            var settings = string.Concat(
                Variables.Select(variable => $"$env:{variable.Name}={QuoteForPowerShell(variable.Value)}; "));
            return $"{(folder is null ? "" : $"cd {Show([folder])}; ")}{settings}& {Show(Words)}";
        }

        var assignments = string.Concat(
            Variables.Select(variable => $"{variable.Name}={QuoteForPosix(variable.Value)} "));
        return $"{(folder is null ? "" : $"cd {Show([folder])} && ")}{assignments}{Show(Words)}";
    }

    // A verdict flattens line breaks and runs of spaces, so a word that has them is spelled with escapes.
    private static string QuoteForPosix(string word)
    {
        if (PlainWord().IsMatch(word))
        {
            return word;
        }

        if (!Flattened().IsMatch(word))
        {
            return $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        }

        var escaped = word.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\'", StringComparison.Ordinal);
        return $"$'{Flattened().Replace(escaped, match => AsHex(match.Value))}'";

        static string AsHex(string text) => string.Concat(Encoding.UTF8.GetBytes(text).Select(unit => $@"\x{unit:x2}"));
    }

    private static string QuoteForPowerShell(string word)
    {
        var escaped = SpecialToPowerShell().Replace(word, "`$0");
        return $"\"{Flattened().Replace(escaped, match => $"`u{{{(int)match.Value[0]:x}}}")}\"";
    }

    [GeneratedRegex(@"\{(?:seed|draws|output)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\A[A-Za-z0-9_./:,@%+-][A-Za-z0-9_./:,@%+=-]*\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"\p{Cc}|[^\S ]| (?= )")]
    private static partial Regex Flattened();

    [GeneratedRegex("[`$\"\u201C-\u201E]")]
    private static partial Regex SpecialToPowerShell();
}
