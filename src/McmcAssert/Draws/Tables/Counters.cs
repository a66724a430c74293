namespace McmcAssert.Draws;

/// <summary>
/// Decides from all its values whether a column that is named like a counter is one. A model may have a <c>draw</c> or
/// a <c>gen</c>.
/// </summary>
internal static class Counters
{
    // With fewer, equal stretches of one value could as well be a variable that is stuck.
    private const int FewestRepeatedSteps = 5;

    /// <summary>The column that orders the rows of each group, if any does.</summary>
    public static int? Leading(Table table, List<List<int>> groups, bool useRowNumbers)
    {
        var layout = table.Layout;
        if (layout.IsLog)
        {
            return layout.IndexOf(ColumnRole.Counter);
        }

        var candidates = layout.CounterCandidates
            .Where(column => useRowNumbers || layout.Roles[column] != ColumnRole.RowNumber).ToList();
        return First(column => All(column, values => Rises(values) || Restarts(values) || RowsPerStep(values) > 1))
            ?? First(
                column => layout.IsReserved(column) || (!layout.HasEverydayName(column) && All(column, IsShuffled)));

        int? First(Func<int, bool> holds) => candidates.Where(holds).Select(column => (int?)column).FirstOrDefault();

        bool All(int column, Func<double[], bool> holds) =>
            groups.Select(rows => table.Columns[column]!.Gather([.. rows]))
                .All(values => values.All(double.IsInteger) && holds(values));
    }

    /// <summary>Gives the other candidates their roles, now that the chains are known.</summary>
    public static void SettleRoles(Table table, int? leading, List<List<int>> chains)
    {
        var layout = table.Layout;
        foreach (var column in layout.CounterCandidates)
        {
            var counts = column == leading || layout.IsReserved(column)
                || chains.All(rows => AlwaysRises(table.Columns[column]!, rows));
            var isRowNumber = layout.Roles[column] == ColumnRole.RowNumber;
            var numbersRows = isRowNumber
                && (counts || chains.All(rows => IsShuffled(table.Columns[column]!.Gather([.. rows]))));
            layout.Roles[column] = numbersRows ? ColumnRole.RowNumber
                : counts ? ColumnRole.Counter
                : ColumnRole.Variable;
        }
    }

    /// <summary>A counter may step back now and then, where a run was resumed or the next chain starts.</summary>
    public static bool Rises(double[] values) =>
        4 * values.Skip(1).Where((value, i) => value <= values[i]).Count() < values.Length;

    /// <summary>
    /// Above 1 if the counter stays for that many rows at each step, as when chains take turns. The last step may be
    /// unfinished.
    /// </summary>
    public static int RowsPerStep(double[] values)
    {
        var rows = values.AsSpan().IndexOfAnyExcept(values[0]);
        if (rows < 2 || values.Length / rows < FewestRepeatedSteps || values[rows] < values[0])
        {
            return 1;
        }

        var step = values[rows] - values[0];
        return values.Index().All(row => row.Item == values[0] + row.Index / rows * step) ? rows : 1;
    }

    private static bool AlwaysRises(ColumnBuffer column, List<int> rows) =>
        Enumerable.Range(0, rows.Count)
            .All(i => double.IsInteger(column[rows[i]]) && (i == 0 || column[rows[i]] > column[rows[i - 1]]));

    // Chains of two or three draws start again too often to count as rising.
    private static bool Restarts(double[] values)
    {
        var length = Array.IndexOf(values, values[0], 1);
        return length > 1 && values.Length % length == 0 && Rises(values[..length])
            && values.AsSpan(length).SequenceEqual(values.AsSpan(..^length));
    }

    // Out of order, a counter still has few repeats, or the same number of each.
    private static bool IsShuffled(double[] values)
    {
        var repeats = values.CountBy(value => value).Select(same => same.Value).ToList();
        return 4 * repeats.Count > 3 * values.Length
            || (repeats.Count >= repeats[0] && repeats.All(count => count == repeats[0]));
    }
}
