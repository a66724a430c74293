namespace McmcAssert.Draws;

/// <summary>Decides which rows of a table form which chain, and which are warm-up.</summary>
internal static class ChainRows
{
    // A step size that holds for fewer rows may be a coincidence of rounding.
    private const int SettledRows = 10;

    public static List<List<int>> Of(Table table, StanRun stan)
    {
        var rows = Enumerable.Range(0, table.Lines.Count);
        if (Column(table, ColumnRole.WarmUp) is { } flag && rows.Count(row => flag[row] != 0) is > 0 and var flagged)
        {
            rows = rows.Where(row => flag[row] == 0);
            table.Notes.Add($"dropped {Counted.Of(flagged, "row")} flagged as warm-up.");
        }

        var label = Column(table, ColumnRole.Chain);
        var chains = rows.GroupBy(row => label?[row]).SelectMany(chain => FollowCounter(table, [.. chain], mayRestart: label is null)).ToList();
        foreach (var chain in chains)
        {
            if (table.Layout.Format == DrawFormat.Stan)
            {
                stan.DropWarmUp(table, chain);
            }
            else
            {
                DropAdaptation(table, chain);
            }
        }

        return chains;
    }

    private static ColumnBuffer? Column(Table table, ColumnRole role) =>
        table.Layout.IndexOf(role) is >= 0 and var column ? table.Columns[column] : null;

    private static List<List<int>> FollowCounter(Table table, List<int> rows, bool mayRestart)
    {
        if (Column(table, ColumnRole.Counter) is not { } counter)
        {
            return [rows];
        }

        var name = Excerpt.Of(table.Layout.Names[table.Layout.IndexOf(ColumnRole.Counter)]);
        var isLog = table.Layout.Format is DrawFormat.Beast or DrawFormat.MrBayes or DrawFormat.RevBayes;
        List<List<int>> chains = [[]];
        var (replaced, resumedAt) = (0, 0L);
        foreach (var row in rows)
        {
            var chain = chains[^1];
            if (mayRestart && chain.Count > 1 && counter[row] == counter[chain[0]])
            {
                chains.Add(chain = []);
            }

            // A resumed run repeats the steps since its checkpoint, and the later rows are the ones that it went on from.
            for (; chain.Count > 0 && counter[row] <= counter[chain[^1]]; replaced++)
            {
                if (!isLog)
                {
                    throw new DrawFileException(
                        table.Path,
                        table.Lines[row],
                        $"{name} goes from {Text.Number(counter[chain[^1]], 15)} to {Text.Number(counter[row], 15)}. Each chain's rows must "
                        + "be in the order drawn"
                        + (mayRestart ? ", and interleaved chains need a column named chain." : "."));
                }

                resumedAt = replaced == 0 ? table.Lines[row] : resumedAt;
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(row);
        }

        if (chains.Count > 1)
        {
            table.Notes.Add(
                $"{name} starts again on line {table.Lines[chains[1][0]]}, so the rows were read as {Counted.Of(chains.Count, "chain")}.");
        }

        if (replaced > 0)
        {
            table.Notes.Add(
                $"{name} steps back on line {resumedAt}, as when a run is resumed. Dropped {Counted.Of(replaced, "row")} that "
                + "later ones replace.");
        }

        chains.ForEach(chain => NoteGaps(table, counter, name, chain));
        return chains;
    }

    // MrBayes's first and last steps may be shorter than the rest, so they do not set the usual one.
    private static void NoteGaps(Table table, ColumnBuffer counter, string name, List<int> chain)
    {
        var steps = chain.Skip(1).Select((row, i) => counter[row] - counter[chain[i]]).ToList();
        var usual = steps.Count > 2 ? steps[1..^1].Order().ElementAt((steps.Count - 3) / 2) : double.PositiveInfinity;
        if (steps.FindIndex(step => step > usual) is >= 0 and var first)
        {
            table.Notes.Add(
                $"{name} has {Counted.Of(steps.Count(step => step > usual), "gap")}, first before line "
                + $"{table.Lines[chain[first + 1]]}: rows are missing.");
        }
    }

    /// <summary>In Stan's output without its comments, warm-up still shows as a step size that has not settled.</summary>
    private static void DropAdaptation(Table table, List<int> chain)
    {
        if (Array.IndexOf(table.Layout.Names, "stepsize__") is not (>= 0 and var column) || table.Columns[column] is not { } stepSize)
        {
            return;
        }

        var adapting = chain.FindLastIndex(row => !stepSize[row].Equals(stepSize[chain[^1]])) + 1;
        if (adapting > 0 && chain.Count - adapting < SettledRows)
        {
            throw new DrawFileException(
                table.Path, null,
                "stepsize__ never settles, so these rows may be warm-up. Use Stan's own file with its comments, or remove that column "
                + "if it is jittered.");
        }

        if (adapting > 0)
        {
            chain.RemoveRange(0, adapting);
            table.Notes.Add($"dropped {Counted.Of(adapting, "row")} as warm-up, since stepsize__ was still adapting.");
        }
    }
}
