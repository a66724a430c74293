namespace McmcAssert.Draws;

/// <summary>What one file turned out to hold.</summary>
internal abstract record FileContent(string Path);

/// <summary>The draws of one file, without the warm-up that it marks.</summary>
/// <param name="Notes">Sentences that continue "file: ".</param>
internal sealed record FileDraws(
    string Path, DrawFormat Format, IReadOnlyList<DrawColumn> Columns, IReadOnlyList<string> Notes)
    : FileContent(Path)
{
    /// <summary>
    /// What the file leaves open, so that no check may pass on it. It continues "file: ", and names the option that
    /// settles it.
    /// </summary>
    public string? Objection { get; init; }

    /// <summary>
    /// The objection that the rows may not all count alike. Unlike doubt about its chains, that also spoils the file's
    /// average.
    /// </summary>
    public string? WeightObjection { get; init; }

    /// <summary>The binary format that held it, if any. <see cref="Format"/> says what its columns mean.</summary>
    public DrawFormat? StoredAs { get; init; }

    public bool AreWalkers { get; init; }

    /// <summary>The columns that were left out because the user asked for it.</summary>
    public IReadOnlyList<string> Excluded { get; init; } = [];

    public IEnumerable<DrawColumn> Model => Columns.Where(column => column.Kind == ColumnKind.Model);

    public int ChainCount => Model.FirstOrDefault()?.Chains.Length ?? 0;

    public FileDraws Noting(string note) => this with { Notes = [.. Notes, note] };

    /// <summary>
    /// For a program that writes its burn-in like any other draws, unless the user has dealt with it.
    /// </summary>
    public FileDraws NotingUnmarkedBurnIn(string program, DrawReadOptions options) => options.BurnInFraction is null
        ? Noting($"{program} does not mark burn-in, and none was dropped. Set {Vocabulary.Current.BurnIn}.")
        : this;

    public FileDraws Objecting(string objection) => this with { Objection = Objection ?? objection };

    public FileDraws ObjectingToWeights(string objection) =>
        Objecting(objection) with { WeightObjection = WeightObjection ?? objection };
}

internal enum ColumnKind
{
    Model,

    /// <summary>The sampler's own bookkeeping, such as its step size.</summary>
    Sampler,

    /// <summary>The sampler's flag for a divergent transition.</summary>
    Divergence,

    /// <summary>The sampler's Hamiltonian.</summary>
    Energy,
}

internal sealed record DrawColumn(string Name, double[][] Chains, ColumnKind Kind)
{
    /// <summary>
    /// A column whose kind is told by its name alone: Stan ends its own in two underscores, and ArviZ has
    /// <c>diverging</c>.
    /// </summary>
    public DrawColumn(string name, double[][] chains)
        : this(name, chains, IsSamplers(name) ? KindOfSamplers(name) : ColumnKind.Model)
    {
    }

    public DrawColumn AsSamplers() => this with { Kind = KindOfSamplers(Name) };

    private static bool IsSamplers(string name) =>
        name.EndsWith("__", StringComparison.Ordinal) || name.Equals("diverging", StringComparison.OrdinalIgnoreCase);

    private static ColumnKind KindOfSamplers(string name) => VariableNames.Plain(name.Split('[')[0]) switch
    {
        "ndivergent" or "divergent" or "diverging" or "numericalerror" => ColumnKind.Divergence,
        "energy" or "hamiltonianenergy" => ColumnKind.Energy,
        _ => ColumnKind.Sampler,
    };
}
