namespace McmcAssert.Draws;

internal enum ColumnRole
{
    Variable,

    /// <summary>Says which chain a row belongs to.</summary>
    Chain,

    /// <summary>Counts iterations.</summary>
    Counter,

    /// <summary>Flags the rows of warm-up.</summary>
    WarmUp,

    /// <summary>Row numbers, which must be numbers but are not kept.</summary>
    RowNumber,

    /// <summary>Words, such as categories or row names.</summary>
    Text,
}

/// <summary>Which program wrote a table, and what each of its columns is for.</summary>
internal sealed class TableLayout
{
    private static readonly string[] ChainNames = ["chain", "chainid", "chainindex", "replicateid"];

    // In order of preference: the posterior package's .iteration counts within a chain, and its .draw across chains.
    private static readonly string[] CounterNames = ["iteration", "iter", "draw", "gen", "generation"];

    // These could as well name a variable, so their values must count upwards too.
    private static readonly string[] PossibleCounterNames = ["state", "sample", "step", "index"];

    public TableLayout(TableHeader header, char separator, Comments comments)
    {
        Header = header;
        Roles = [.. Enumerable.Range(0, Names.Length).Select(RoleOf)];
        KeepOne(ColumnRole.Chain, ColumnRole.Variable, _ => 0);
        KeepOne(ColumnRole.Counter, ColumnRole.RowNumber, column => (uint)Array.IndexOf(CounterNames, Plain(Names[column])));
        Format = FormatOf(separator, comments);
    }

    public TableHeader Header { get; }

    public string[] Names => Header.Names;

    public ColumnRole[] Roles { get; }

    public DrawFormat Format { get; }

    /// <summary>One value a row, beside a column that says which variable it belongs to.</summary>
    public bool IsLongForm =>
        Has("value") && Names.Where((_, column) => Roles[column] == ColumnRole.Text).Any(name => Plain(name) is "parameter" or "variable");

    /// <summary>The first column with this role, or -1.</summary>
    public int IndexOf(ColumnRole role) => Array.IndexOf(Roles, role);

    private static string Plain(string name) => string.Concat(name.Where(c => c is not ('.' or '_' or ' '))).ToLowerInvariant();

    private bool Has(params string[] names) => Names.Any(name => names.Contains(Plain(name)));

    private ColumnRole RoleOf(int column)
    {
        var name = Plain(Names[column]);
        var cells = Header.Data.Select(row => row[column]).Where(cell => !CellParser.IsMissing(cell));
        if (ChainNames.Contains(name))
        {
            return ColumnRole.Chain;
        }

        if (!cells.Any(CellParser.LooksNumeric))
        {
            return cells.Any() ? ColumnRole.Text : ColumnRole.Variable;
        }

        // Damaged cells are left for the reader to report.
        var values = cells.Select(CellParser.ValueOf).OfType<double>().Where(double.IsFinite);
        return name is "warmup" or "iswarmup" or "tune" && values.All(value => value is 0 or 1) ? ColumnRole.WarmUp
            : Names.Length == 1 || !values.Any() ? ColumnRole.Variable
            : CounterNames.Contains(name) && values.All(double.IsInteger) ? ColumnRole.Counter
            : PossibleCounterNames.Contains(name) && CountsUp([.. values]) ? ColumnRole.Counter
            : Names[column] is "" or "Unnamed: 0" or "...1" && values.All(double.IsInteger) ? ColumnRole.RowNumber
            : column == 0 && Names[0] == "X" && values.Select((value, i) => value == i + 1).All(counts => counts) ? ColumnRole.RowNumber
            : ColumnRole.Variable;
    }

    // A counter may step back now and then, where a run was resumed or the next chain starts.
    private static bool CountsUp(double[] values) =>
        values.All(double.IsInteger) && 4 * values.Skip(1).Where((value, i) => value <= values[i]).Count() < values.Length;

    private void KeepOne(ColumnRole role, ColumnRole others, Func<int, uint> rank)
    {
        foreach (var column in Enumerable.Range(0, Roles.Length).Where(column => Roles[column] == role).OrderBy(rank).Skip(1))
        {
            Roles[column] = others;
        }
    }

    private DrawFormat FormatOf(char separator, Comments comments)
    {
        if (comments["stan_version_major"] is not null || (Names.Contains("lp__") && (comments["save_warmup"] ?? comments["method"]) is not null)
            || comments.AdaptationLine is not null)
        {
            return DrawFormat.Stan;
        }

        var counter = IndexOf(ColumnRole.Counter) is >= 0 and var column ? Names[column] : "";
        var startsLikeBeast = separator == '\t' && counter == Names[0] && counter is "state" or "Sample" && Header.Data[0][0] == "0";
        return Plain(counter) switch
        {
            "gen" when Has("lnl", "lnlike") || Header.Above.Any(row => row[0].StartsWith("[ID:", StringComparison.Ordinal)) => DrawFormat.MrBayes,
            "state" or "sample" when startsLikeBeast || Has("posterior", "joint", "likelihood") => DrawFormat.Beast,
            "iteration" when Has("posterior") && Has("likelihood") && Has("prior") => DrawFormat.RevBayes,
            _ => DrawFormat.Table,
        };
    }
}
