namespace McmcAssert.Draws;

/// <summary>Turns a table's columns into named variables, and notes each column that does not become one.</summary>
internal sealed class TableColumns(Table table)
{
    private readonly TableLayout layout = table.Layout;
    private readonly HashSet<string> taken = [.. table.Layout.Names];
    private readonly Dictionary<string, int> repeats = [];
    private readonly List<(string What, string Name)> remarks = [];

    public List<DrawColumn> Gather(List<List<int>> chains)
    {
        var rows = chains.ConvertAll(chain => chain.ToArray());
        List<DrawColumn> columns = [];
        for (var column = 0; column < layout.Names.Length; column++)
        {
            var (group, name) = ArviZNames.Parse(layout.Names[column]);
            var label = name == "" ? $"column {column + 1}" : name;
            if (layout.Roles[column] != ColumnRole.Variable || table.IsEmpty(column))
            {
                Remark(WhyLeftOut(column), label);
            }
            else if (group is not (null or ArviZNames.Posterior or ArviZNames.SampleStats))
            {
                Remark("left out groups that are not the posterior", group);
            }
            else
            {
                var draws = new DrawColumn(label, [.. rows.Select(chain => table.Columns[column]!.Gather(chain))]);
                columns.Add(
                    (group == ArviZNames.SampleStats ? draws.AsSamplers() : draws) with { Name = Unique(label) });
            }

            table.Columns[column] = null;
        }

        table.Notes.AddRange(remarks.Distinct().GroupBy(remark => remark.What, remark => remark.Name)
            .Select(same => $"{same.Key}: {VariableNames.List([.. same])}."));
        return columns;
    }

    // A chain column shows in the number of chains, and a log's counter is part of its format.
    private string? WhyLeftOut(int column) => layout.Roles[column] switch
    {
        ColumnRole.Text => "left out columns that hold text",
        ColumnRole.Variable when layout.Names[column] != "" => "left out columns that are empty",
        ColumnRole.Counter when layout.IsLog && column == layout.IndexOf(ColumnRole.Counter) => null,
        ColumnRole.Counter or ColumnRole.RowNumber => "left out columns that count rows",
        ColumnRole.WarmUp => "left out columns that flag warm-up",
        _ => null,
    };

    private void Remark(string? what, string name)
    {
        if (what is not null)
        {
            remarks.Add((what, name));
        }
    }

    private string Unique(string name)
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

        repeats[numbered] = 1;
        Remark("renamed columns that repeat a name", numbered);
        return numbered;
    }
}
