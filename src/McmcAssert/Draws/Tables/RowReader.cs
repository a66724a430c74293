using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace McmcAssert.Draws;

/// <summary>A row of trimmed cells, and the line that it starts on.</summary>
internal sealed record Row(string[] Cells, long Line)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells, without empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;
}

/// <summary>The rows of a delimited file, with the separator told from its first lines.</summary>
internal sealed partial class RowReader : IDisposable
{
    // Commas come late because they also serve as decimal marks.
    private const string Separators = "\t;,| ";
    private const int DecidingLines = 5;

    private readonly string path;
    private readonly CsvFeed feed;
    private readonly CsvDataReader csv;
    private readonly Queue<Row> peeked = new();
    private Row? replayed;

    /// <param name="separator">The format's own, if it has one. A space stands for any run of spaces and tabs.</param>
    public RowReader(LineReader lines, DrawLimits limits, char? separator)
    {
        path = lines.Path;
        Separator = separator ?? SeparatorOf(lines.Peek());
        feed = new CsvFeed(lines, Separator, limits);
        var options = new CsvDataReaderOptions
        {
            Delimiter = Separator,
            HasHeaders = false,
            CsvStyle = CsvStyle.Lax,
            Comment = '\0',
            BufferSize = 1 << 16,
            MaxBufferSize = Math.Max(1 << 17, 2 * limits.LineLength),
        };
        try
        {
            csv = CsvDataReader.Create(feed, options);
        }
        catch (CsvFormatException)
        {
            throw UnclosedQuote(feed.Numbers.Peek());
        }
    }

    public char Separator { get; }

    public long Line { get; private set; }

    public int Count => replayed?.Cells.Length ?? csv.RowFieldCount;

    public ReadOnlySpan<char> this[int column] => replayed is null ? csv.GetFieldSpan(column) : replayed.Cells[column];

    /// <summary>The first rows, which <see cref="Read"/> will still return.</summary>
    public IReadOnlyList<Row> Peek()
    {
        for (long length = 0; Sample.HasRoom(peeked.Count, length) && Parse(); length += csv.GetRawRecordSpan().Length)
        {
            peeked.Enqueue(new([.. Enumerable.Range(0, Count).Select(column => Clean(this[column]))], Line));
        }

        return [.. peeked];
    }

    public bool Read()
    {
        if (!peeked.TryDequeue(out replayed))
        {
            return Parse();
        }

        Line = replayed.Line;
        return true;
    }

    /// <summary>The parser leaves quotes in place when a space comes before them.</summary>
    public static string Clean(ReadOnlySpan<char> cell) =>
        (cell.Trim() is ['"', .. var inside, '"'] ? inside : cell).Trim().ToString();

    public void Dispose()
    {
        csv.Dispose();
        feed.Dispose();
    }

    // The last lines of the sample are data even when a title comes first.
    private static char SeparatorOf(IReadOnlyList<string> sample)
    {
        var lines = sample.TakeLast(DecidingLines).Select(line => Quoted().Replace(line, "q").Trim()).ToList();
        return Separators.FirstOrDefault(
            separator => 2 * lines.Count(line => line.Contains(separator)) >= lines.Count, ',');
    }

    private bool Parse()
    {
        try
        {
            if (!csv.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException)
        {
            throw UnclosedQuote(feed.Numbers.Peek());
        }

        var raw = csv.GetRawRecordSpan().TrimEnd('\n');
        Line = feed.Numbers.Dequeue();
        var furtherLines = raw.Count('\n');
        if (furtherLines > 0 && raw.Count('"') % 2 == 1)
        {
            throw UnclosedQuote(Line);
        }

        for (var i = 0; i < furtherLines; i++)
        {
            feed.Numbers.Dequeue();
        }

        return true;
    }

    private DrawFileException UnclosedQuote(long line) => new(path, line, "a quote opens here and is not closed.");

    [GeneratedRegex("\"[^\"]*\"", RegexOptions.NonBacktracking)]
    private static partial Regex Quoted();
}
