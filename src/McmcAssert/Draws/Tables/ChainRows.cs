namespace McmcAssert.Draws;

/// <summary>Decides which rows of a table form which chain, and which are warm-up.</summary>
internal static class ChainRows
{
    public static List<List<int>> Of(Table table, Comments comments, DrawReadOptions options)
    {
        var rows = AfterWarmUp(table, comments);
        var label = Column(table, ColumnRole.Chain);
        var groups = ByWalker(table, [.. rows.GroupBy(row => label?[row]).Select(chain => chain.ToList())]);
        NoteOddLabels(table, label, groups);
        var isLabelled = label is not null || table.Layout.Roles.Contains(ColumnRole.Walker);
        var mayGuess = !isLabelled && options.Layout is null;
        var counter = Counters.Leading(table, groups, useRowNumbers: mayGuess);
        var chains = counter is { } column
            ? groups.SelectMany(group => ByTurn(table, column, group))
                .SelectMany(group => FollowCounter(table, column, group, !isLabelled)).ToList()
            : groups;
        options.Limits.RefuseTooManyChains(chains.Count, table.Path);
        Counters.SettleRoles(table, counter, chains);

        var stan = new StanRun(comments);
        return [.. chains.SelectMany(chain =>
            table.Layout.Format == DrawFormat.Stan
                ? stan.Chains(table, chain)
                : StepSizes.Chains(table, chain, mayHoldSeveral: label is null))];
    }

    private static ColumnBuffer? Column(Table table, ColumnRole role) =>
        table.Layout.IndexOf(role) is >= 0 and var column ? table.Columns[column] : null;

    private static string CounterName(Table table, int column) =>
        table.Layout.Roles[column] == ColumnRole.RowNumber ? "the row number" : Excerpt.Of(table.Layout.Names[column]);

    private static IEnumerable<int> AfterWarmUp(Table table, Comments comments)
    {
        var rows = Enumerable.Range(0, table.Lines.Count);
        KeepRandomFlagAsVariable(table);
        if (Column(table, ColumnRole.WarmUp) is { } flag && rows.Count(row => flag[row] != 0) is > 0 and var flagged)
        {
            rows = rows.Where(row => flag[row] == 0);
            table.Notes.Add($"dropped {Counted.Of(flagged, "row")} flagged as warm-up.");
        }

        // MontePython's own analysis drops these too, since a chain is not Markovian while its proposal is tuned.
        if (comments.LastProposalUpdateLine is { } update
            && rows.Count(row => table.Lines[row] < update) is > 0 and var tuning)
        {
            rows = rows.Where(row => table.Lines[row] > update);
            table.Notes.Add(rows.Any()
                ? $"dropped {Counted.Of(tuning, "row")} as warm-up, up to the last update of the proposal on line "
                    + $"{update}."
                : throw new DrawFileException(
                    table.Path, update, "there are no draws after this last update of the proposal."));
        }

        return rows;
    }

    /// <summary>
    /// Warm-up is a stretch of much the same length in each chain. A flag that comes and goes at random is the model's.
    /// </summary>
    private static void KeepRandomFlagAsVariable(Table table)
    {
        const int MostLengths = 3;
        if (Column(table, ColumnRole.WarmUp) is not { } flag)
        {
            return;
        }

        var label = Column(table, ColumnRole.Chain);
        var chains = Enumerable.Range(0, flag.Count).GroupBy(row => label?[row], row => flag[row] != 0 ? '1' : ' ');
        var stretches = chains.Select(flags => string.Concat(flags).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        if (stretches.Any(ofChain => ofChain.Distinct().Count() > MostLengths))
        {
            table.Layout.Roles[table.Layout.IndexOf(ColumnRole.WarmUp)] = ColumnRole.Variable;
        }
    }

    // Threads that share a file may write in any order, so this cannot be decided.
    private static void NoteOddLabels(Table table, ColumnBuffer? label, List<List<int>> groups)
    {
        if (label is not null && groups.Count > 1 && groups.Max(rows => rows.Count) > groups.Min(rows => rows.Count) + 1
            && Enumerable.Range(1, label.Count - 1).Count(row => label[row] != label[row - 1]) > 2 * groups.Count)
        {
            table.Notes.Add(
                $"read {Excerpt.Of(table.Layout.Names[table.Layout.IndexOf(ColumnRole.Chain)])} as each row's chain, "
                + "though the chains take uneven turns. If it is a model variable, name it with "
                + $"{Vocabulary.Current.AsVariable}.");
        }
    }

    /// <summary>Every walker takes every step, which tells a walker column from a variable of that name.</summary>
    private static List<List<int>> ByWalker(Table table, List<List<int>> ensembles)
    {
        if (table.Layout.WalkerCandidate is not (>= 0 and var column) || table.Columns[column] is not { } walker)
        {
            return ensembles;
        }

        var walkers = ensembles.SelectMany(rows => rows.GroupBy(row => walker[row]).Select(same => same.ToList()))
            .ToList();
        var steps = walkers.Select(rows => rows.Count).DefaultIfEmpty().Min();
        if (steps < 2 || walkers.Any(rows => rows.Count > steps + 1 || !double.IsInteger(walker[rows[0]])))
        {
            return ensembles;
        }

        table.Layout.Roles[column] = ColumnRole.Walker;
        return EvenedOut(table, walkers);
    }

    private static List<List<int>> ByTurn(Table table, int column, List<int> rows)
    {
        var count = table.Layout.IsLog ? 1 : Counters.RowsPerStep(table.Columns[column]!.Gather([.. rows]));
        if (count == 1)
        {
            return [rows];
        }

        // The chains are already told apart, so the rows of one step are something else, such as the elements of an
        // xarray variable.
        if (table.Layout.Roles.Contains(ColumnRole.Chain))
        {
            throw new DrawFileException(
                table.Path, table.Lines[rows[1]],
                $"within one chain, {CounterName(table, column)} stays for {Counted.Of(count, "row")} at each step, as "
                + "in a table in long form. Pivot it to one column for each variable. If the rows are an ensemble's "
                + "walkers, add a column named walker.");
        }

        table.Notes.Add(
            $"{CounterName(table, column)} stays for {Counted.Of(count, "row")} at each step, so they were read as "
            + "interleaved chains. If they are the walkers of an ensemble, use "
            + $"{Vocabulary.Current.Layout(ChainLayout.Walkers(count))}.");
        return EvenedOut(
            table,
            [.. rows.Index().GroupBy(row => row.Index % count, row => row.Item).Select(chain => chain.ToList())]);
    }

    private static List<List<int>> EvenedOut(Table table, List<List<int>> chains)
    {
        var steps = chains.Min(chain => chain.Count);
        if (chains.Count(chain => chain.Count > steps) is > 0 and var spare)
        {
            table.Notes.Add($"dropped the last {Counted.Of(spare, "row")}, a step that not every chain finished.");
        }

        return chains.ConvertAll(chain => chain[..steps]);
    }

    private static List<List<int>> FollowCounter(Table table, int column, List<int> rows, bool mayRestart)
    {
        var (counter, name) = (table.Columns[column]!, CounterName(table, column));
        List<List<int>> chains = [[]];
        var (replaced, resumedAt) = (0, 0L);
        foreach (var row in rows)
        {
            var chain = chains[^1];
            if (mayRestart && chain.Count > 1 && counter[row] == counter[chain[0]])
            {
                chains.Add(chain = []);
            }

            // A resumed run repeats the steps since its checkpoint, and the later rows are the ones that it went on
            // from.
            for (; chain.Count > 0 && counter[row] <= counter[chain[^1]]; replaced++)
            {
                if (!table.Layout.IsLog)
                {
                    throw new DrawFileException(
                        table.Path,
                        table.Lines[row],
                        $"{name} goes from {Text.Number(counter[chain[^1]], 15)} to {Text.Number(counter[row], 15)}. "
                        + "Each chain's rows must be in the order "
                        + $"drawn{(mayRestart ? ", and interleaved chains need a column named chain" : "")}. "
                        + (table.Layout.Roles[column] == ColumnRole.RowNumber
                            ? $"If they are, use {Vocabulary.Current.Layout(ChainLayout.AsIs)}."
                            : $"If it is a model variable, name it with {Vocabulary.Current.AsVariable}."));
                }

                resumedAt = replaced == 0 ? table.Lines[row] : resumedAt;
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(row);
        }

        if (chains.Count > 1)
        {
            table.Notes.Add(
                $"{name} starts again on line {table.Lines[chains[1][0]]}, so the rows were read as "
                + $"{Counted.Of(chains.Count, "chain")}.");
        }

        if (replaced > 0)
        {
            table.Notes.Add(
                $"{name} steps back on line {resumedAt}, as when a run is resumed. Dropped "
                + $"{Counted.Of(replaced, "row")} that later ones replace.");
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
}
