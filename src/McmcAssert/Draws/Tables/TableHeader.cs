namespace McmcAssert.Draws;

/// <summary>Finds the column names among a table's first rows, below any title.</summary>
/// <param name="Names">One for each column; empty where the file gives none.</param>
/// <param name="Above">The rows above the header.</param>
/// <param name="Data">The sampled rows below it.</param>
internal sealed record TableHeader(string[] Names, long Line, IReadOnlyList<Row> Above, IReadOnlyList<Row> Data)
{
    /// <summary>Null if the names are not on a line of the file.</summary>
    public long? LineInFile => Line > 0 ? Line : null;

    public static TableHeader Find(IReadOnlyList<Row> sample, char separator, Comments comments, string path)
    {
        var width = sample.Reverse().Take(9).CountBy(row => row.Width).MaxBy(group => (group.Value, group.Key)).Key;
        var numeric = Enumerable.Range(0, width)
            .Where(column => sample.TakeLast(3).Any(row => CellParser.LooksNumeric(row[column]))).ToList();
        var preamble = sample
            .TakeWhile(row => 2 * numeric.Count(column => CellParser.LooksNumeric(row[column])) <= numeric.Count)
            .ToList();
        var header = Choose(preamble, numeric.Count > 0 ? numeric.Count : width)
            ?? FromComment(comments, separator, width)
            ?? throw new DrawFileException(
                path, sample[0].Line,
                "the table starts with numbers. Add a header row that names the columns, or for a GetDist chain put "
                + "its .paramnames file beside it.");
        Array.ForEach(header.Cells, name => TextFile.RefuseIfGarbled(name, path, header.Line));

        var data = sample.Where(row => row.Line > header.Line).ToList();
        var names = header.Width > width && separator == ','
            ? RejoinIndices(header.Cells[..header.Width])
            : header.Cells[..header.Width];

        // NumPy writes header="a, b" as it is, above numbers that it parts by spaces.
        if (separator == ' ' && names is [_, _, ..] && names[..^1].All(name => name.EndsWith(',')))
        {
            names = Array.ConvertAll(names, name => name.TrimEnd(','));
        }

        // R's write.table gives its row names no heading. After a comma, the extra cell could be a number's decimals
        // instead.
        var hasRowNames = names.Length == width - 1 && header.Cells.Length < width
            && (separator != ',' || names.Length > 1)
            && data.Count > 0 && data.Select((row, i) => CellParser.ValueOf(row[0]) == i + 1).All(counts => counts);

        // Row numbers that were moved to the end leave a header that only seems to end in a spare separator.
        var endsInRowNumbers = names.Length == width - 1 && header.Cells.Length == width && CountsRows(data, width - 1);
        names = hasRowNames ? ["", .. names] : endsInRowNumbers ? [.. names, ""] : names;
        return new(names, header.Line, [.. sample.Where(row => row.Line < header.Line)], data);
    }

    /// <summary>Whether the column mostly goes up by one. It may start again for each chain.</summary>
    private static bool CountsRows(List<Row> data, int column)
    {
        var values = data.ConvertAll(row => CellParser.ValueOf(row[column]));
        return 2 * values.Zip(values.Skip(1)).Count(pair => pair.Second - pair.First == 1) >= Math.Max(1, values.Count);
    }

    // Of adjacent rows that could be the header the first is taken, so that a second is refused as data and cannot
    // rename the columns.
    private static Row? Choose(List<Row> preamble, int columns)
    {
        // Above a single column every line of a banner is as wide as the header, so only its place tells it apart.
        if (columns == 1 && preamble.FindLast(row => !CellParser.IsMissing(row[0])) is { Width: 1 } last
            && char.IsLetter(last[0][0]))
        {
            return last;
        }

        var fewestNames = Math.Max(columns - 1, Math.Min(columns, 2));
        var full = preamble.Where(row => row.Cells.Count(cell => cell != "") >= fewestNames).ToList();
        var widest = full.Count > 0 ? full.Max(row => row.Width) : 0;
        full.RemoveAll(row => row.Width < widest);
        var index = full.Count - 1;
        while (index > 0 && full[index - 1].Line == full[index].Line - 1)
        {
            index--;
        }

        return index >= 0 ? full[index] : preamble.LastOrDefault();
    }

    // The comment is free text, so its separator need not be that of the numbers.
    private static Row? FromComment(Comments comments, char separator, int width) =>
        comments.Heading is var (text, line) && !text.Contains('=') && (width > 1 || !text.Contains(' '))
        && new[] { separator, ',', ';', '\t' }
            .Select(mark => text.Split(mark, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(names => names.Length == width) is { } found
            ? new(found, line)
            : null;

    /// <summary>Mends names such as b[1,2] that were written without quotes.</summary>
    private static string[] RejoinIndices(string[] cells)
    {
        const int MostIndices = 16;
        var names = new List<string>();
        for (var i = 0; i < cells.Length; i++)
        {
            var opens = cells[i].LastIndexOf('[') > cells[i].LastIndexOf(']');
            var reach = Math.Min(MostIndices, cells.Length - i - 1);
            var last = opens ? Math.Max(i, Array.FindIndex(cells, i + 1, reach, cell => cell.Contains(']'))) : i;
            names.Add(string.Join(',', cells[i..(last + 1)]));
            i = last;
        }

        return [.. names];
    }
}
