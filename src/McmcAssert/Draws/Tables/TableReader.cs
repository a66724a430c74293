namespace McmcAssert.Draws;

/// <summary>
/// Reads every format with a row for each draw: Stan, BEAST, MrBayes, RevBayes, GetDist and plain tables.
/// </summary>
internal static class TableReader
{
    public static FileDraws Read(LineReader lines, ReadSession session)
    {
        var namesBeside = ParamNames.For(lines, session);
        using var rows = new RowReader(lines, session.Limits, namesBeside is null ? null : ' ');
        if (lines.Comments.HasBlocksOfRows)
        {
            throw new DrawFileException(
                lines.Path, null,
                "this LAMMPS output has a block of rows for each time step. Write it with one row a step, as mode "
                + "scalar does.");
        }

        var header = namesBeside is null
            ? TableHeader.Find(rows.Peek(), rows.Separator, lines.Comments, lines.Path)
            : new(namesBeside, 0, [], rows.Peek());
        var layout = new TableLayout(header, rows.Separator, lines.Comments, session.Options);
        RefuseOtherTables(layout, lines.Comments, lines.Path, session.Options);

        var table = new Table(lines.Path, layout, session);
        if (header.Above.Count > 0 && layout.Format != DrawFormat.MrBayes)
        {
            table.Notes.Add(
                $"skipped {Counted.Of(header.Above.Count, "line")} above the header on line {header.Line}.");
        }

        table.Fill(rows, lines, layout.Format == DrawFormat.Stan ? new StanRun(lines.Comments).ExpectedRows : null);
        return Interpret(table, lines.Comments, session.Options);
    }

    /// <summary>Cuts a full table into chains and variables.</summary>
    public static FileDraws Interpret(Table table, Comments comments, DrawReadOptions options)
    {
        var layout = table.Layout;
        var chains = ChainRows.Of(table, comments, options);
        if (chains.Count == 0)
        {
            throw new DrawFileException(table.Path, layout.Header.LineInFile, "there are no draws below this header.");
        }

        if (layout.HasChainDrawIndex)
        {
            // The other way round, a chain that is far off would be one odd draw in every chain.
            table.Notes.Add(chains.Count <= chains.Max(rows => rows.Count)
                ? "took the two unnamed columns for the chain and the draw, as pandas writes them."
                : throw new DrawFileException(
                    table.Path, layout.Header.LineInFile,
                    "as the chain and the draw, the two unnamed columns would give more chains than draws. Name them, "
                    + "as to_csv does with index_label=[\"draw\", \"chain\"] if the draw comes first."));
        }

        var file = new FileDraws(table.Path, layout.Format, new TableColumns(table).Gather(chains), table.Notes)
        {
            AreWalkers = layout.Roles.Contains(ColumnRole.Walker),
            Excluded = [.. layout.Names.Where((_, column) => layout.Roles[column] == ColumnRole.Excluded)],
        };
        file = layout.HasChainDrawPairs ? ChainDrawPairs.Explain(file, options) : file;
        var isFromR = layout.Roles[0] == ColumnRole.RowNumber && layout.Header.Data[0][0] == "1";
        return SamplerColumns.SetApart(ColumnChains.Settle(file, isFromR, options), layout.Names, options);
    }

    /// <summary>Refuses a table whose first rows show that it does not hold a chain on the target.</summary>
    public static void RefuseOtherTables(TableLayout layout, Comments comments, string path, DrawReadOptions options)
    {
        new StanRun(comments).RefuseUnlessMarkovChain(layout, path);
        if (layout.Format == DrawFormat.GetDist)
        {
            CobayaTemperature.RefuseIfHeated(layout.Header, path, options);
        }

        var mayHoldDraws =
            layout.Roles.Any(role => role is ColumnRole.Variable or ColumnRole.Counter or ColumnRole.Excluded);
        if (layout.Header.Data.Count > 0 && !mayHoldDraws)
        {
            throw new DrawFileException(
                path, layout.Header.LineInFile,
                "no column below this line holds draws. The formats are Stan CSV, CODA, BEAST, MrBayes, RevBayes, "
                + "GetDist, posteriordb, NumPy, CSV and TSV.");
        }

        if (layout.IsLongForm)
        {
            throw new DrawFileException(
                path, layout.Header.LineInFile,
                "the table is in long form, with one value a row. Pivot it to one column for each variable.");
        }
    }
}
