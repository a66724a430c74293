using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>The numbers of a delimited file, row by row as written, before they are cut into chains.</summary>
internal sealed partial class Table
{
    // With fewer rows, a last cell is too often the shortest by chance.
    private const int RowsToJudgeLength = 20;

    private readonly ReadSession session;
    private readonly CellParser parser = new();
    private readonly Dictionary<string, int> chainsByLabel = new(StringComparer.Ordinal);
    private readonly Dictionary<double, int> chainsByNumber = [];
    private readonly ChainDrawPairs pairs = new();
    private readonly double[] row;
    private readonly List<int> missingInRow = [];
    private readonly (int Count, long FirstLine)[] missing;
    private int shortestLastCell = int.MaxValue;
    private bool rowsEndInSeparator;

    public Table(string path, TableLayout layout, ReadSession session)
    {
        (Path, Layout, this.session) = (path, layout, session);
        Columns = Array.ConvertAll(
            layout.Roles,
            role => role is ColumnRole.Text or ColumnRole.Excluded ? null : new ColumnBuffer(layout.Roles.Length));
        (row, missing) = (new double[Columns.Length], new (int, long)[Columns.Length]);
    }

    public string Path { get; }

    public TableLayout Layout { get; }

    /// <summary>
    /// Null for a column that is not kept. The chain column holds 0, 1, … in order of first appearance.
    /// </summary>
    public ColumnBuffer?[] Columns { get; }

    /// <summary>The line of each row.</summary>
    public List<long> Lines { get; } = [];

    public List<string> Notes { get; } = [];

    public bool IsEmpty(int column) => missing[column].Count == Lines.Count;

    /// <param name="expectedRows">The rows that the run was set to write, if the file says.</param>
    public void Fill(RowReader rows, LineReader lines, long? expectedRows)
    {
        while (rows.Read())
        {
            var line = rows.Line;
            if (line <= Layout.Header.Line)
            {
                continue;
            }

            var isUnended = line == lines.UnendedLine;
            var isShort = rows.Count < row.Length;
            var fault = Parse(rows);
            if ((isUnended && (fault is not null ? CouldBeCut(rows) : LooksCut(rows, expectedRows)))
                || (isShort && Lines.Count > 0 && !rows.Read()))
            {
                Notes.Add($"dropped line {line}, the last, which stops in mid-row as when a run is killed.");
                break;
            }

            Keep(fault is null ? line : throw new DrawFileException(Path, line, fault));
            shortestLastCell = Lines.Count > 1
                ? Math.Min(shortestLastCell, rows[row.Length - 1].Length)
                : shortestLastCell;
            rowsEndInSeparator = rows.Count > row.Length;
            if (isUnended && rows.Count == row.Length && Columns[^1] is not null)
            {
                Notes.Add(
                    $"line {line} has no line end. It was kept, but if the run was killed, its last value may be cut "
                    + "short.");
            }
        }

        parser.RefuseAmbiguousCommas(Path);
        var gaps = Enumerable.Range(0, row.Length).Where(column => missing[column].Count > 0 && !IsEmpty(column))
            .ToList();
        if (gaps.Count > 0)
        {
            var names = VariableNames.List([.. gaps.Select(column => Layout.Names[column])]);
            Notes.Add(
                $"cells without a value were read as NaN in {names}, first on line "
                + $"{gaps.Min(column => missing[column].FirstLine)}.");
        }
    }

    private bool CouldBeCut(RowReader rows) =>
        rows.Count < row.Length || (rows.Count == row.Length && Unfinished().IsMatch(rows[row.Length - 1]));

    // A number cut short is still a number, so only the circumstances can tell.
    private bool LooksCut(RowReader rows, long? expectedRows) => rows.Count == row.Length && (
        rowsEndInSeparator
        || Lines.Count + 1 < expectedRows
        || (rows[row.Length - 1].Length < shortestLastCell
            && (Lines.Count >= RowsToJudgeLength || rows[row.Length - 1].IsEmpty)));

    /// <summary>Parses the current row into <see cref="row"/>, and says what is wrong with it, if anything.</summary>
    private string? Parse(RowReader rows)
    {
        // A sampler leaves no cell empty, so in its files a closing separator must not make up for a missing value.
        var (count, fewest) = (rows.Count, Layout.Format == DrawFormat.Table ? row.Length : 0);
        while (count > fewest && rows[count - 1].IsWhiteSpace())
        {
            count--;
        }

        if (count != row.Length)
        {
            var hint = count > row.Length && rows.Separator == ','
                ? " If numbers have decimal commas, separate the columns with semicolons."
                : "";
            var header = Layout.Header.Line > 0
                ? $"the header on line {Layout.Header.Line}"
                : "the .paramnames file, with the first two columns,";
            return $"the row has {Counted.Of(count, "value")}, but {header} has "
                + $"{Counted.Of(row.Length, "name")}.{hint}";
        }

        if (rows[0] is [>= 'A', ..] && Totals().IsMatch(rows[0]))
        {
            return $"'{Excerpt.Of(rows[0].ToString())}' starts a row that sums up the draws. Remove it.";
        }

        for (var column = 0; column < count; column++)
        {
            var role = Layout.Roles[column];
            var isRead = role switch
            {
                ColumnRole.Text or ColumnRole.Excluded => true,
                ColumnRole.Chain when Layout.HasChainDrawPairs =>
                    pairs.Chain(rows[column]) is { } label && TryChain(label, rows.Line, out row[column]),
                ColumnRole.Chain => TryChain(rows[column], rows.Line, out row[column]),
                _ => parser.TryParse(rows[column], rows.Line, out row[column])
                    ? role == ColumnRole.Variable || double.IsFinite(row[column])
                    : role == ColumnRole.Variable && TryMissing(rows[column], column),
            };
            if (!isRead)
            {
                return Objection(RowReader.Clean(rows[column]), column);
            }
        }

        return null;
    }

    private string Objection(string cell, int column)
    {
        var name = Layout.Names[column] == "" ? $"column {column + 1}" : $"column '{Excerpt.Of(Layout.Names[column])}'";
        if (Layout.Roles[column] == ColumnRole.Chain && Layout.HasChainDrawPairs)
        {
            return pairs.AreInOrder
                ? $"'{Excerpt.Of(cell)}' in {name} is not a pair of a chain and a draw."
                : $"{Excerpt.Of(cell)} follows a later draw of its chain. Each chain's rows must be in the order "
                    + "drawn.";
        }

        return cell == "" || CellParser.ValueOf(cell) is { } value && !double.IsFinite(value) ? $"{name} needs a value."
            : cell.TrimStart('\uFEFF') == Layout.Names[column]
                ? "the header is repeated, as when files are joined. Name each file by itself."
            : $"'{Excerpt.Of(cell)}' in {name} {parser.Objection(cell)}.";
    }

    private bool TryMissing(ReadOnlySpan<char> cell, int column)
    {
        row[column] = double.NaN;
        missingInRow.Add(column);
        return CellParser.IsMissing(cell);
    }

    private bool TryChain(ReadOnlySpan<char> label, long line, out double index)
    {
        if (!chainsByLabel.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out var known))
        {
            if (chainsByLabel.Count >= session.Limits.Chains)
            {
                throw new DrawFileException(
                    Path, line,
                    $"the chain column names more than the limit of {Text.Count(session.Limits.Chains)} chains.");
            }

            // Garbled letters all look alike, so labels that only they tell apart would merge into one chain.
            if (!label.ContainsAnyInRange('0', '9'))
            {
                TextFile.RefuseIfGarbled(label.ToString(), Path, line);
            }

            // 1 and 1.0 are the same chain.
            known = chainsByLabel.Count;
            known = CellParser.ValueOf(label.ToString()) is { } number && !chainsByNumber.TryAdd(number, known)
                ? chainsByNumber[number]
                : known;
            chainsByLabel[label.ToString()] = known;
        }

        index = known;
        return !label.IsWhiteSpace();
    }

    private void Keep(long line)
    {
        session.Reserve(row.Length, Path, line);
        Lines.Add(line);
        for (var column = 0; column < row.Length; column++)
        {
            Columns[column]?.Add(row[column]);
        }

        foreach (var column in missingInRow)
        {
            missing[column] =
                (missing[column].Count + 1, missing[column].Count == 0 ? line : missing[column].FirstLine);
        }

        missingInRow.Clear();
    }

    [GeneratedRegex(
        @"^(grand )?(totals?|sum|mean|average)\s*:?\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Totals();

    [GeneratedRegex(
        @"^\s*[-+]?([0-9.,]+e[-+]?|\.|n|i|in|infi[a-z]*)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unfinished();
}
