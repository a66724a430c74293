using System.Globalization;

namespace McmcAssert.Draws;

/// <summary>A column of a binary table.</summary>
/// <param name="Values">For a column of text, a number that is the same for the same text.</param>
internal sealed record StoredColumn(string Name, double[] Values, bool IsText = false);

/// <summary>
/// Gives the columns of a binary table the meanings that they have in a text file. Rows count as lines.
/// </summary>
internal static class StoredTable
{
    // About what a number takes as text, so that a wide table is sampled as its CSV would be.
    private const int CharactersPerCell = 10;

    /// <param name="columns">
    /// Of equal length, and held to the limits. The list is emptied, to free them one by one.
    /// </param>
    public static FileDraws Read(string path, List<StoredColumn> columns, ReadSession session)
    {
        if (columns is [] or [{ Values: [] }, ..])
        {
            throw new DrawFileException(path, null, "there are no draws: the table is empty.");
        }

        var header = new TableHeader([.. columns.Select(column => column.Name)], 0, [], FirstRows(columns));
        var comments = new Comments();
        var layout = new TableLayout(header, separator: ',', comments, session.Options);
        TableReader.RefuseOtherTables(layout, comments, path, session.Options);

        var table = new Table(path, layout, session);
        table.Lines.AddRange(Enumerable.Range(1, columns[0].Values.Length).Select(row => (long)row));
        for (var column = 0; column < columns.Count; column++)
        {
            Adopt(table, column, columns[column].Values);
        }

        columns.Clear();
        return TableReader.Interpret(table, comments, session.Options);
    }

    private static List<Row> FirstRows(List<StoredColumn> columns)
    {
        List<Row> rows = [];
        var rowLength = (long)columns.Count * CharactersPerCell;
        for (var row = 0; row < columns[0].Values.Length && Sample.HasRoom(row, row * rowLength); row++)
        {
            rows.Add(new([.. columns.Select(column => Cell(column, row))], row + 1));
        }

        return rows;

        static string Cell(StoredColumn column, int row) =>
            column.IsText ? "text" : column.Values[row].ToString(CultureInfo.InvariantCulture);
    }

    private static void Adopt(Table table, int column, double[] values)
    {
        var role = table.Layout.Roles[column];
        if (role is ColumnRole.Text or ColumnRole.Excluded)
        {
            return;
        }

        if (role != ColumnRole.Variable
            && Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var row)
        {
            throw new DrawFileException(
                table.Path, row + 1, $"column '{Excerpt.Of(table.Layout.Names[column])}' needs a value.");
        }

        table.Columns[column] = new ColumnBuffer(values);
    }
}
