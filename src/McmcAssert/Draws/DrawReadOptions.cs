using McmcAssert.Draws;

namespace McmcAssert;

/// <summary>How draw files are read.</summary>
public sealed record DrawReadOptions
{
    /// <summary>
    /// The share of each chain to drop from its start, after any warm-up that the file marks. By default it is 0.1 for
    /// BEAST and 0.25 for MrBayes and RevBayes, whose logs hold unmarked burn-in, and 0 for the rest.
    /// </summary>
    public double? BurnInFraction
    {
        get;
        init => field = value is { } share
            ? Require.That(share is >= 0 and < 1, share, "at least 0 and below 1", nameof(BurnInFraction))
            : null;
    }

    /// <summary>
    /// How the chains lie in each file. By default they are read as the file marks them, and if it seems to hide more,
    /// no check passes.
    /// </summary>
    public ChainLayout? Layout { get; init; }

    /// <summary>
    /// What the leading axes of the arrays in a NumPy file count. Any further axes count the elements of a variable.
    /// By default they are told from the shapes, and a file whose shapes leave them open is refused.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There is not exactly one axis of draws, or several are of chains.
    /// </exception>
    public IReadOnlyList<ArrayAxis>? Axes
    {
        get;
        init => field = value is not null && ArrayAxes.Unmet(value) is { } rule
            ? throw new ArgumentException($"{nameof(Axes)} must name {rule}.", nameof(Axes))
            : value?.ToArray();
    }

    /// <summary>Columns to leave out. <c>y</c> also names its elements, such as <c>y[1]</c>.</summary>
    public IReadOnlyList<string> Exclude { get; init => field = Names(value, nameof(Exclude)); } = [];

    /// <summary>
    /// Columns that are the model's variables, though named like a weight, a counter or a sampler's own column.
    /// </summary>
    public IReadOnlyList<string> AsVariables { get; init => field = Names(value, nameof(AsVariables)); } = [];

    /// <summary>
    /// The column that says how many draws each row stands for. GetDist's <c>weight</c> is known without it.
    /// </summary>
    public string? RepeatCounts { get; init; }

    /// <summary>Stops the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives the share of all bytes read so far, from the threads that read the files.</summary>
    public IProgress<double>? Progress { get; init; }

    internal DrawLimits Limits { get; init; } = new();

    /// <summary>Reads the file at a path. Only the tool supplies it.</summary>
    internal Func<ToolFormat, string, ReadSession, FileDraws>? ToolReader { get; init; }

    internal bool IsExcluded(string column) => Exclude.Any(pattern => VariableNames.Selects(pattern, column));

    internal bool IsVariable(string column) => AsVariables.Any(pattern => VariableNames.Selects(pattern, column));

    private static string[] Names(IReadOnlyList<string>? names, string property) =>
        names?.Any(string.IsNullOrWhiteSpace) == false
            ? [.. names]
            : throw new ArgumentException($"{property} must be a list of names, none of them blank.", property);
}
