namespace McmcAssert.Draws;

internal enum ColumnRole
{
    Variable,

    /// <summary>Says which chain a row belongs to.</summary>
    Chain,

    /// <summary>Says which walker of an ensemble a row belongs to.</summary>
    Walker,

    /// <summary>Counts iterations.</summary>
    Counter,

    /// <summary>Flags the rows of warm-up.</summary>
    WarmUp,

    /// <summary>The row numbers that R and pandas add.</summary>
    RowNumber,

    /// <summary>Words, such as categories or row names.</summary>
    Text,

    /// <summary>Left out at the user's wish, and so not even parsed.</summary>
    Excluded,
}

/// <summary>
/// Which program wrote a table, and what each of its columns is for, as far as its first rows show. Counters and
/// walkers are settled once every row is read.
/// </summary>
internal sealed class TableLayout
{
    private static readonly string[] ChainNames =
        ["chain", "chainid", "chainindex", "chainidx", "chainno", "chainnum", "chainnumber", "replicateid"];
    private static readonly string[] WalkerNames = ["walker", "walkerid", "walkerindex"];

    // In order of preference. From "state" on they are everyday names for a variable too.
    private static readonly string[] CounterNames =
        ["iteration", "iter", "draw", "gen", "generation", "timestep", "state", "sample", "step", "index", "cycle"];

    private readonly DrawReadOptions options;

    // Stan writes its own columns first, so that from there on every name is the model's.
    private readonly int firstOfStanModel;

    public TableLayout(TableHeader header, char separator, Comments comments, DrawReadOptions options)
    {
        (Header, this.options) = (header, options);
        var isStan = comments["stan_version_major"] is not null || comments.AdaptationLine is not null
            || (Names.Contains("lp__") && (comments["save_warmup"] ?? comments["method"]) is not null);
        firstOfStanModel = isStan ? Array.IndexOf(Names, "lp__") + 1 : int.MaxValue;
        var columns = Enumerable.Range(0, Names.Length).ToList();
        HasChainDrawPairs = Names is ["" or "sample" or "Unnamed: 0", ..] && !Has(ChainNames)
            && header.Data.Count > 0 && ChainDrawPairs.IsPair(header.Data[0][0]);
        HasChainDrawIndex = Names is ["", "", not "", ..] && !Has(ChainNames) && options.Layout is null
            && HoldsIntegers(0) && HoldsIntegers(1);
        Roles = [.. columns.Select(RoleOf)];
        var counters = columns.Where(column => Roles[column] is ColumnRole.Counter or ColumnRole.RowNumber);
        CounterCandidates = [.. counters.OrderBy(CounterRank)];
        WalkerCandidate = columns.FindIndex(column =>
            Roles[column] == ColumnRole.Variable && MayBeBookkeeping(column) && WalkerNames.Contains(Plain(column)));

        KeepOne(
            ColumnRole.Chain, columns.Where(column => Roles[column] == ColumnRole.Chain).OrderByDescending(IsReserved));
        KeepOne(
            ColumnRole.Counter,
            CounterCandidates.Where(
                column => Roles[column] == ColumnRole.Counter && (SampleRises(column) || !HasEverydayName(column)))
                .OrderByDescending(SampleRises));
        Format = isStan ? DrawFormat.Stan : FormatOf(separator);
    }

    public TableHeader Header { get; }

    public string[] Names => Header.Names;

    public ColumnRole[] Roles { get; }

    public DrawFormat Format { get; }

    /// <summary>Whether the first column holds <see cref="ChainDrawPairs"/>.</summary>
    public bool HasChainDrawPairs { get; }

    /// <summary>Whether two unnamed columns give the chain and the draw, as after pandas' concat with keys.</summary>
    public bool HasChainDrawIndex { get; }

    /// <summary>The columns whose names and first values would suit a counter, the likeliest first.</summary>
    public IReadOnlyList<int> CounterCandidates { get; }

    /// <summary>The column that is named as if it told walkers apart, or -1.</summary>
    public int WalkerCandidate { get; }

    /// <summary>Whether the format has a counter of its own, which steps back where a run was resumed.</summary>
    public bool IsLog => Format is DrawFormat.Beast or DrawFormat.MrBayes or DrawFormat.RevBayes;

    /// <summary>One value a row, beside a column that says which variable it belongs to.</summary>
    public bool IsLongForm =>
        Has("value")
            && Names.Where((_, column) => Roles[column] == ColumnRole.Text)
                .Any(name => VariableNames.Plain(name) is "parameter" or "variable");

    /// <summary>The first column with this role, or -1.</summary>
    public int IndexOf(ColumnRole role) => Array.IndexOf(Roles, role);

    /// <summary>Whether the name is one that no model has, as with posterior's .draw and CmdStanPy's draw__.</summary>
    public bool IsReserved(int column) => Names[column] is ['.', not '.', ..] or [.., '_', '_'];

    public bool HasEverydayName(int column) =>
        Array.IndexOf(CounterNames, Plain(column)) >= Array.IndexOf(CounterNames, "state");

    private string Plain(int column) => VariableNames.Plain(Names[column]);

    private bool Has(params string[] names) => Names.Any(name => names.Contains(VariableNames.Plain(name)));

    private bool MayBeBookkeeping(int column) =>
        (column < firstOfStanModel || IsReserved(column)) && !options.IsVariable(Names[column]);

    private IEnumerable<string> Cells(int column) =>
        Header.Data.Select(row => row[column]).Where(cell => !CellParser.IsMissing(cell));

    // Damaged cells are left for the reader to report.
    private IEnumerable<double> Values(int column) =>
        Cells(column).Select(CellParser.ValueOf).OfType<double>().Where(double.IsFinite);

    private bool HoldsIntegers(int column) => Values(column).Any() && Values(column).All(double.IsInteger);

    private bool SampleRises(int column) => Counters.Rises([.. Values(column)]);

    // The posterior package's .draw counts across chains, so it cannot show where one ends.
    private (bool, bool, int) CounterRank(int column) =>
        (Roles[column] == ColumnRole.RowNumber, Names[column] is ".draw" or "draw__",
            Array.IndexOf(CounterNames, Plain(column)));

    private ColumnRole RoleOf(int column)
    {
        var (name, values) = (Plain(column), Values(column));
        if (options.IsExcluded(Names[column]))
        {
            return ColumnRole.Excluded;
        }

        var isNamedChain = ChainNames.Contains(name) && MayBeBookkeeping(column) && values.All(double.IsInteger);
        if (isNamedChain || (column == 0 && (HasChainDrawPairs || HasChainDrawIndex)))
        {
            return ColumnRole.Chain;
        }

        if (!Cells(column).Any(CellParser.LooksNumeric))
        {
            return Cells(column).Any() ? ColumnRole.Text : ColumnRole.Variable;
        }

        return !MayBeBookkeeping(column) ? ColumnRole.Variable
            : name is "warmup" or "iswarmup" or "tune" or "isadapt" && values.All(value => value is 0 or 1)
                ? ColumnRole.WarmUp
            : Names.Length == 1 || !values.Any() || !values.All(double.IsInteger) ? ColumnRole.Variable
            : CounterNames.Contains(name) || (column == 0 && SamplerColumns.IsPhyloBayes(Names)) ? ColumnRole.Counter
            : Names[column] is "" or "Unnamed: 0" or "...1" ? ColumnRole.RowNumber
            : column == 0 && Names[0] == "X" && values.Select((value, i) => value == i + 1).All(counts => counts)
                ? ColumnRole.RowNumber
            : ColumnRole.Variable;
    }

    private void KeepOne(ColumnRole role, IEnumerable<int> byPreference)
    {
        var kept = byPreference.FirstOrDefault(-1);
        for (var column = 0; column < Roles.Length; column++)
        {
            Roles[column] = Roles[column] == role && column != kept ? ColumnRole.Variable : Roles[column];
        }
    }

    private DrawFormat FormatOf(char separator)
    {
        if (GetDistColumns.AreIn(Names))
        {
            return DrawFormat.GetDist;
        }

        var counter = IndexOf(ColumnRole.Counter) is >= 0 and var column ? Names[column] : "";
        var startsLikeBeast = separator == '\t' && counter == Names[0] && counter is "state" or "Sample"
            && Header.Data[0][0] == "0";
        return VariableNames.Plain(counter) switch
        {
            "gen" when Has("lnl", "lnlike")
                || Header.Above.Any(row => row[0].StartsWith("[ID:", StringComparison.Ordinal)) => DrawFormat.MrBayes,
            "state" or "sample" when startsLikeBeast || Has("posterior", "joint", "likelihood") => DrawFormat.Beast,
            "iteration" when Has("posterior") && Has("likelihood") && Has("prior") => DrawFormat.RevBayes,
            _ => DrawFormat.Table,
        };
    }
}
