using McmcAssert.Draws;

namespace McmcAssert;

/// <summary>The variables of one run of a sampler, without warm-up.</summary>
public sealed class DrawSet
{
    private readonly Dictionary<string, RecordedDraws> byName = new(StringComparer.Ordinal);

    /// <summary>Groups variables that are already in memory.</summary>
    /// <exception cref="ArgumentException">There is no variable, or two have the same name.</exception>
    public DrawSet(IEnumerable<RecordedDraws> variables)
        : this(DrawFormat.InMemory, [.. variables ?? throw new ArgumentNullException(nameof(variables))], [], [], null)
    {
        if (Variables.Count == 0)
        {
            throw new ArgumentException("There must be at least one variable.", nameof(variables));
        }
    }

    internal DrawSet(
        DrawFormat format, IReadOnlyList<RecordedDraws> variables,
        IReadOnlyList<RecordedDraws> samplerVariables, IReadOnlyList<string> notes, long? divergences)
    {
        (Format, Variables, SamplerVariables, Notes, Divergences) =
            (format, variables, samplerVariables, notes, divergences);
        foreach (var variable in All)
        {
            ArgumentNullException.ThrowIfNull(variable, nameof(variables));
            if (!byName.TryAdd(variable.Name, variable))
            {
                throw new ArgumentException(
                    $"Two variables are named '{Excerpt.Of(variable.Name)}'.", nameof(variables));
            }
        }

        // Exact names come first, so that a file with both y.1 and y[1] keeps them apart.
        foreach (var variable in All)
        {
            byName.TryAdd(VariableNames.Key(variable.Name), variable);
        }
    }

    /// <summary>The kind of file that was read.</summary>
    public DrawFormat Format { get; }

    /// <summary>The model's variables, in the order of the file.</summary>
    public IReadOnlyList<RecordedDraws> Variables { get; }

    /// <summary>
    /// The sampler's own columns, such as Stan's <c>lp__</c> and <c>stepsize__</c>. Convergence checks leave them out.
    /// </summary>
    public IReadOnlyList<RecordedDraws> SamplerVariables { get; }

    /// <summary>
    /// What was dropped or noticed while reading, one sentence each. Verdicts on these draws repeat them.
    /// </summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The number of divergent transitions after warm-up; null if the files do not record them.</summary>
    public long? Divergences { get; }

    /// <summary>The Hamiltonian of each draw, chain by chain, if the sampler recorded it.</summary>
    internal IReadOnlyList<double[]>? Energy { get; init; }

    /// <summary>Each column that flags divergent transitions, chain by chain.</summary>
    internal IReadOnlyList<IReadOnlyList<double[]>> DivergenceFlags { get; init; } = [];

    /// <inheritdoc cref="FileDraws.WeightObjection"/>
    internal string? WeightObjection { get; init; }

    private IEnumerable<RecordedDraws> All => Variables.Concat(SamplerVariables);

    /// <summary>A model or sampler variable. Stan's <c>y.2.3</c> and <c>y[2,3]</c> name the same one.</summary>
    /// <exception cref="KeyNotFoundException">
    /// There is none of that name. The message lists those there are.
    /// </exception>
    public RecordedDraws this[string name] =>
        Find(name)
            ?? throw new KeyNotFoundException(VariableNames.Unknown(name, [.. All.Select(variable => variable.Name)]));

    /// <summary>
    /// Reads the files of one run: Stan CSV, CODA, BEAST, MrBayes or RevBayes logs, GetDist chains, posteriordb JSON,
    /// NumPy arrays, or a plain table.
    /// </summary>
    /// <remarks>
    /// The format is told from the content. Warm-up is dropped, and <see cref="Notes"/> says how much.
    /// </remarks>
    /// <param name="paths">Files that each hold one or more chains. A file name may have the wildcards * and ?.</param>
    /// <exception cref="DrawFileException">
    /// A file is missing, damaged or too large, holds no draws, or is not from a Markov chain.
    /// </exception>
    public static DrawSet Read(params IEnumerable<string> paths) => Read(paths, new DrawReadOptions());

    /// <inheritdoc cref="Read(IEnumerable{string})"/>
    public static DrawSet Read(IEnumerable<string> paths, DrawReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(options);
        List<string> given = [.. paths];
        return given.Count > 0 && !given.Any(string.IsNullOrWhiteSpace)
            ? DrawFiles.Read(given, options)
            : throw new ArgumentException("There must be at least one path, and none may be empty.", nameof(paths));
    }

    /// <summary>The same run, with these as its only variables.</summary>
    internal DrawSet Only(IReadOnlyList<RecordedDraws> variables) =>
        new(Format, variables, [], Notes, Divergences) { Energy = Energy };

    internal RecordedDraws? Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return byName.GetValueOrDefault(name) ?? byName.GetValueOrDefault(VariableNames.Key(name));
    }
}
