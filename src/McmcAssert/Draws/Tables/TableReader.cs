namespace McmcAssert.Draws;

/// <summary>Reads every format with a row for each draw: Stan, BEAST, MrBayes, RevBayes, GetDist and plain tables.</summary>
internal static class TableReader
{
    public static FileDraws Read(LineReader lines, ReadSession session)
    {
        var namesBeside = ParamNames.For(lines, session);
        using var rows = new RowReader(lines, session.Limits, namesBeside is null ? null : ' ');
        if (lines.Comments.HasBlocksOfRows)
        {
            throw new DrawFileException(
                lines.Path, null, "this LAMMPS output has a block of rows for each time step. Write it with one row a step, as mode scalar does.");
        }

        var header = namesBeside is null
            ? TableHeader.Find(rows.Peek(), rows.Separator, lines.Comments, lines.Path)
            : new(namesBeside, 0, [], rows.Peek());
        var layout = new TableLayout(header, rows.Separator, lines.Comments, session.Options);
        var stan = new StanRun(lines.Comments);
        stan.RefuseUnlessMarkovChain(layout, lines.Path);
        RefuseOtherTables(layout, lines.Path);

        var table = new Table(lines.Path, layout, session);
        if (header.Above.Count > 0 && layout.Format != DrawFormat.MrBayes)
        {
            table.Notes.Add($"skipped {Counted.Of(header.Above.Count, "line")} above the header on line {header.Line}.");
        }

        table.Fill(rows, lines, layout.Format == DrawFormat.Stan ? stan.ExpectedRows : null);
        var chains = ChainRows.Of(table, lines.Comments, session.Options);
        if (chains.Count == 0)
        {
            throw new DrawFileException(lines.Path, header.Line > 0 ? header.Line : null, "there are no draws below this header.");
        }

        var file = new FileDraws(lines.Path, layout.Format, new TableColumns(table).Gather(chains), table.Notes)
        {
            AreWalkers = layout.Roles.Contains(ColumnRole.Walker),
            Excluded = [.. layout.Names.Where((_, column) => layout.Roles[column] == ColumnRole.Excluded)],
        };
        var isFromR = layout.Roles[0] == ColumnRole.RowNumber && header.Data[0][0] == "1";
        return SamplerColumns.SetApart(ColumnChains.Settle(file, isFromR, session.Options), layout.Names, session.Options);
    }

    private static void RefuseOtherTables(TableLayout layout, string path)
    {
        if (layout.Header.Data.Count > 0 && !layout.Roles.Any(role => role is ColumnRole.Variable or ColumnRole.Counter or ColumnRole.Excluded))
        {
            throw new DrawFileException(
                path, layout.Header.Line,
                "no column below this line holds draws. The formats are Stan CSV, CODA, BEAST, MrBayes, RevBayes, GetDist, posteriordb, CSV and TSV.");
        }

        if (layout.IsLongForm)
        {
            throw new DrawFileException(
                path, layout.Header.Line, "the table is in long form, with one value a row. Pivot it to one column for each variable.");
        }
    }
}
