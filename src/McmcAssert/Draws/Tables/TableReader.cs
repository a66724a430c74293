namespace McmcAssert.Draws;

/// <summary>Reads every format with a header and a row for each draw: Stan, BEAST, MrBayes, RevBayes and plain tables.</summary>
internal static class TableReader
{
    public static FileDraws Read(LineReader lines, ReadSession session)
    {
        using var rows = new RowReader(lines, session.Limits);
        var header = TableHeader.Find(rows.Peek(), rows.Separator, lines.Comments, lines.Path);
        var layout = new TableLayout(header, rows.Separator, lines.Comments);
        var stan = new StanRun(lines.Comments);
        stan.RefuseUnlessMarkovChain(layout, lines.Path);
        RefuseOtherTables(layout, lines.Path);

        var table = new Table(lines.Path, layout, session);
        if (header.Above.Count > 0 && layout.Format != DrawFormat.MrBayes)
        {
            table.Notes.Add($"skipped {Counted.Of(header.Above.Count, "line")} above the header on line {header.Line}.");
        }

        table.Fill(rows, lines, layout.Format == DrawFormat.Stan ? stan.ExpectedRows : null);
        var chains = ChainRows.Of(table, stan);
        return chains.Count > 0
            ? new(lines.Path, layout.Format, Variables(table, chains), table.Notes)
            : throw new DrawFileException(lines.Path, header.Line, "there are no draws below this header.");
    }

    private static void RefuseOtherTables(TableLayout layout, string path)
    {
        if (layout.Header.Data.Count > 0 && !layout.Roles.Contains(ColumnRole.Variable))
        {
            throw new DrawFileException(
                path, layout.Header.Line,
                "no column below this line holds draws. The formats are Stan CSV, CODA, BEAST, MrBayes, RevBayes, posteriordb, CSV and TSV.");
        }

        if (layout.IsLongForm)
        {
            throw new DrawFileException(
                path, layout.Header.Line, "the table is in long form, with one value a row. Pivot it to one column for each variable.");
        }
    }

    private static List<(string, double[][])> Variables(Table table, List<List<int>> chains)
    {
        var (layout, variables) = (table.Layout, new List<(string, double[][])>());
        var (text, empty, renamed) = (new List<string>(), new List<string>(), new List<string>());
        var (taken, repeats) = (layout.Names.ToHashSet(), new Dictionary<string, int>());
        var rows = chains.ConvertAll(chain => chain.ToArray());
        for (var column = 0; column < layout.Names.Length; column++)
        {
            var name = layout.Names[column];
            if (layout.Roles[column] == ColumnRole.Variable && !table.IsEmpty(column))
            {
                variables.Add((Unique(name == "" ? $"column {column + 1}" : name), [.. rows.Select(chain => table.Columns[column]!.Gather(chain))]));
                table.Columns[column] = null;
            }
            else if (name != "" && layout.Roles[column] is ColumnRole.Text or ColumnRole.Variable)
            {
                (layout.Roles[column] == ColumnRole.Text ? text : empty).Add(name);
            }
        }

        Note("left out columns that hold text", text);
        Note("left out columns that are empty", empty);
        Note("renamed columns that repeat a name", renamed);
        return variables;

        string Unique(string name)
        {
            if (repeats.TryAdd(name, 1))
            {
                taken.Add(name);
                return name;
            }

            string numbered;
            while (!taken.Add(numbered = $"{name} ({++repeats[name]})"))
            {
            }

            renamed.Add(numbered);
            return numbered;
        }

        void Note(string what, List<string> names)
        {
            if (names.Count > 0)
            {
                table.Notes.Add($"{what}: {VariableNames.List(names)}.");
            }
        }
    }
}
