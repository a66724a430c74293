namespace McmcAssert.Draws;

/// <summary>
/// What <c>stepsize__</c> shows where Stan's comments do not: it changes at every step of warm-up, and then holds a
/// value of each chain's own.
/// </summary>
internal static class StepSizes
{
    // A step size that holds for fewer rows may be a coincidence of rounding.
    private const int SettledRows = 10;

    /// <summary>The chains in these rows, without their warm-up.</summary>
    /// <param name="mayHoldSeveral">False if the rows are known to be one chain.</param>
    public static List<List<int>> Chains(Table table, List<int> rows, bool mayHoldSeveral)
    {
        var stretches = Stretches(table, rows);
        if (stretches.Count == 1)
        {
            return stretches;
        }

        if (stretches[^1].Count < SettledRows)
        {
            throw new DrawFileException(
                table.Path, null,
                "stepsize__ never settles, so these rows may be warm-up. Use Stan's own file with its comments, or "
                + $"leave that column out with {Vocabulary.Current.Exclude} if it is jittered.");
        }

        var chains = mayHoldSeveral ? stretches.FindAll(stretch => stretch.Count >= SettledRows) : [stretches[^1]];
        if (chains.Count > 1)
        {
            table.Notes.Add(
                $"stepsize__ holds a new value from line {table.Lines[chains[1][0]]}, so the rows were read as "
                + $"{Counted.Of(chains.Count, "chain")}.");
        }

        if (rows.Count - chains.Sum(chain => chain.Count) is > 0 and var adapting)
        {
            table.Notes.Add($"dropped {Counted.Of(adapting, "row")} as warm-up, since stepsize__ was still adapting.");
        }

        return chains;
    }

    public static bool SettlesMoreThanOnce(Table table, List<int> rows) =>
        Stretches(table, rows).Count(stretch => stretch.Count >= SettledRows) > 1;

    // Without its underscores, the name is Stan's only beside another of Stan's.
    private static int Column(string[] names) => Array.IndexOf(names, "stepsize__") is >= 0 and var exact ? exact
        : names.Any(name => VariableNames.Plain(name) == "acceptstat")
            ? Array.FindIndex(names, name => VariableNames.Plain(name) == "stepsize")
        : -1;

    private static List<List<int>> Stretches(Table table, List<int> rows)
    {
        var column = Column(table.Layout.Names);
        if (column < 0 || table.Columns[column] is not { } stepSize)
        {
            return [rows];
        }

        List<List<int>> stretches = [];
        for (int start = 0, end = 1; end <= rows.Count; end++)
        {
            if (end == rows.Count || !stepSize[rows[end]].Equals(stepSize[rows[start]]))
            {
                stretches.Add(rows[start..end]);
                start = end;
            }
        }

        return stretches;
    }
}
