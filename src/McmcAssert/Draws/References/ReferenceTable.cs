using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace McmcAssert.Draws;

/// <summary>
/// Reads a table with a row for each variable: its name, its mean, the mean's standard error and perhaps its deviation.
/// The headings are those that stansummary, ArviZ and R's posterior write, and a few that people do.
/// </summary>
internal sealed partial class ReferenceTable
{
    private static readonly string[] NameHeadings = ["name", "names", "variable", "parameter"];
    private static readonly string[] ValueHeadings = ["mean", "meanvalue", "value", "estimate"];
    private static readonly string[] ErrorHeadings =
        ["mcsemean", "mcse", "semean", "se", "standarderror", "stderror", "stderr", "error"];
    private static readonly string[] DeviationHeadings = ["sd", "stddev", "standarddeviation"];

    private readonly char? delimiter;
    private readonly bool hasHeader;
    private readonly int width;
    private readonly (int Name, int Value, int Error, int Deviation) columns;

    private ReferenceTable(IReadOnlyList<string> sample)
    {
        var bare = Brackets().Replace(sample[0], "");
        delimiter = Array.Find(['\t', ',', ';'], bare.Contains) is not '\0' and var found ? found : null;
        var headings = Split(sample[0]).ConvertAll(VariableNames.Plain);
        hasHeader = Find(ValueHeadings) >= 0;

        // R's write.table gives its column of row names no heading.
        if (hasHeader && sample.Count > 1 && Split(sample[1]).Count == headings.Count + 1 && Find(NameHeadings) < 0)
        {
            headings.Insert(0, "");
        }

        width = hasHeader ? headings.Count : 3;
        columns = hasHeader
            ? (Math.Max(0, Find(NameHeadings)), Find(ValueHeadings), Find(ErrorHeadings), Find(DeviationHeadings))
            : (0, 1, 2, -1);

        int Find(string[] known) => known.Select(one => headings.IndexOf(one)).FirstOrDefault(at => at >= 0, -1);
    }

    /// <summary>Null for a file of another kind. In a table of draws, no row has a name and then numbers.</summary>
    public static List<ReferenceVariable>? Read(LineReader lines)
    {
        var sample = lines.Peek();

        // A CODA index has rows like "x 1 5000". No block of it ends at line 0, so "x 1 0" is an exact value.
        if (sample.Count == 0 || (CodaIndex.Matches(sample) && sample[0].Split()[^1] != "0"))
        {
            return null;
        }

        var table = new ReferenceTable(sample);
        return sample.Skip(table.hasHeader ? 1 : 0).Take(1).Any(table.IsRow) ? table.ReadRows(lines) : null;
    }

    // The commas in y[1,2] do not separate cells, even without quotes.
    [GeneratedRegex(@"\[[^\]]*\]")]
    private static partial Regex Brackets();

    private bool IsRow(string line) => Split(line) is var cells
        && cells.Count > Math.Max(columns.Name, columns.Value)
        && !CellParser.LooksNumeric(cells[columns.Name])
        && CellParser.LooksNumeric(cells[columns.Value]);

    private List<ReferenceVariable> ReadRows(LineReader lines)
    {
        if (hasHeader && lines.Read(out _) && columns.Error < 0)
        {
            throw Fault("there is no column of standard errors. Add one named se, with 0 for a value that is exact.");
        }

        List<ReferenceVariable> variables = [];
        while (lines.Read(out var line))
        {
            var cells = Split(line.ToString());
            if (cells.Count != width)
            {
                throw Fault(hasHeader
                    ? $"this row has {Counted.Of(cells.Count, "cell")}, and the header has {width}."
                    : "without a header, a row must have a name, a value and its standard error, which may be 0.");
            }

            // Stan's own columns, such as lp__, are no part of the posterior.
            if (!cells[columns.Name].EndsWith("__", StringComparison.Ordinal))
            {
                variables.Add(Row(cells));
            }
        }

        return variables;

        ReferenceVariable Row(List<string> cells)
        {
            var name = cells[columns.Name] is [_, ..] given ? given : throw Fault("this row has no name.");
            double? deviation = columns.Deviation < 0 ? null : Number(columns.Deviation, "deviation", least: 0);
            var error = deviation == 0 ? 0 : Number(columns.Error, "standard error", least: 0);
            return new(name, new(Number(columns.Value, "value", double.MinValue), error, deviation));

            double Number(int column, string what, double least) =>
                CellParser.ValueOf(cells[column]) is { } value && double.IsFinite(value) && value >= least
                    ? value
                    : throw Fault(
                        $"the {what} of {Excerpt.Of(name)} must be a number{(least == 0 ? ", 0 or more" : "")}"
                        + $", but is '{Excerpt.Of(cells[column])}'.");
        }

        DrawFileException Fault(string cause) => new(lines.Path, lines.Number, cause);
    }

    private List<string> Split(string line)
    {
        const char ShieldedComma = '\u001F';
        line = Brackets().Replace(
            line, index => index.Value.Replace(", ", ",", StringComparison.Ordinal).Replace(',', ShieldedComma));
        line = delimiter is null ? string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)) : line;
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter ?? ' ',
            CsvStyle = CsvStyle.Lax,
            BufferSize = Math.Max(1024, 2 * line.Length),
        };
        using var csv = CsvDataReader.Create(new StringReader(line + "\n"), options);
        return csv.Read()
            ? [.. Enumerable.Range(0, csv.RowFieldCount).Select(
                i => csv.GetString(i).Replace(ShieldedComma, ',').Trim())]
            : [];
    }
}
