using System.Globalization;
using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>
/// Reads one file's numbers. The first decimal mark that it meets, point or comma, must hold for the whole file.
/// </summary>
internal sealed partial class CellParser
{
    private static readonly NumberFormatInfo DecimalComma =
        new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    private char mark;
    private bool commaIsCertain;
    private (string Cell, long Line)? firstComma;

    /// <summary>An empty cell, or one of the usual words for it.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing().IsMatch(cell.Trim());

    /// <summary>The value of a cell with either decimal mark; null if it has none.</summary>
    public static double? ValueOf(string cell) => new CellParser().TryParse(cell, 0, out var value) ? value : null;

    /// <summary>
    /// Also true for a number in a form that is refused, such as 1,234.5, so that its column is not passed over as
    /// text.
    /// </summary>
    public static bool LooksNumeric(string cell) => ValueOf(cell) is not null || Formatted().IsMatch(cell);

    public bool TryParse(ReadOnlySpan<char> cell, long line, out double value)
    {
        if (ShortDecimal.TryParse(cell, out value)
            || double.TryParse(cell, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out value))
        {
            return mark == '.' || !cell.Contains('.') || Adopt('.');
        }

        if (double.TryParse(cell, NumberStyles.Float, DecimalComma, out value))
        {
            firstComma ??= (cell.ToString(), line);
            commaIsCertain = commaIsCertain || !Thousands().IsMatch(cell.Trim());
            return Adopt(',');
        }

        var word = cell.Trim().Trim('"').ToString().Replace('\u2212', '-');
        if (word.Length > 0 && !cell.SequenceEqual(word))
        {
            return TryParse(word, line, out value);
        }

        var known = Word(word.ToLowerInvariant());
        value = known ?? double.NaN;
        return known is not null;
    }

    /// <summary>Why <see cref="TryParse"/> refused a cell.</summary>
    public string Objection(string cell) =>
        ValueOf(cell) is not null
            ? $"has a decimal {(mark == '.' ? "comma" : "point")} or a thousands separator, but earlier numbers have a "
            + $"decimal {(mark == '.' ? "point" : "comma")}"
        : Formatted().IsMatch(cell) ? "is not a plain number. Save it without thousands separators, brackets or units"
        : "is not a number";

    /// <summary>Call at the end of the file: only then is it clear that no number settles what 1,234 means.</summary>
    public void RefuseAmbiguousCommas(string path)
    {
        if (firstComma is var (cell, line) && !commaIsCertain)
        {
            throw new DrawFileException(
                path, line,
                $"the comma in '{Excerpt.Of(cell)}' could mark decimals or thousands. Save the file with decimal "
                + "points.");
        }
    }

    // C, R, Julia, old Windows runtimes and spreadsheets each have their own spelling.
    private static double? Word(string word) => word switch
    {
        "inf" or "+inf" or "1.#inf" or "∞" => double.PositiveInfinity,
        "-inf" or "-1.#inf" or "-∞" => double.NegativeInfinity,
        "nan(ind)" or "-nan(ind)" or "1.#qnan" or "-1.#qnan" or "1.#ind" or "-1.#ind" or "1.#snan" => double.NaN,
        "true" => 1,
        "false" => 0,
        _ => null,
    };

    private bool Adopt(char found) => (mark = mark == default ? found : mark) == found;

    [GeneratedRegex("^(|na|n/a|#n/a|null|none|missing)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[-+(]?\p{Sc}?\d[\d.,'\s]{0,40}([-)%\p{Sc}]|\s\p{L}{1,3})?$")]
    private static partial Regex Formatted();
}
