using McmcAssert.Draws;

namespace McmcAssert;

/// <summary>
/// The means of a posterior as a trusted run or calculation gave them, each with its standard error. It is what
/// <c>MatchesReference</c> holds a sampler to. Immutable.
/// </summary>
public sealed class ReferencePosterior
{
    internal ReferencePosterior(
        IReadOnlyList<ReferenceVariable> variables, IReadOnlyList<string> notes, IReadOnlyList<string>? allNames = null)
    {
        (Variables, Notes) = (variables, notes);
        Names = [.. variables.Select(variable => variable.Name)];
        AllNames = allNames ?? Names;
    }

    /// <summary>The variables that a check looks for, in order.</summary>
    public IReadOnlyList<string> Names { get; }

    internal IReadOnlyList<ReferenceVariable> Variables { get; }

    /// <summary>The names before <see cref="Only"/>, which show where each array's indices start.</summary>
    internal IReadOnlyList<string> AllNames { get; }

    /// <summary>What was noticed while reading, for verdicts to repeat.</summary>
    internal IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// Reads posteriordb's summaries, a table of names, means and standard errors, or draws in any format of
    /// <see cref="DrawSet"/>. The kind is told from the content.
    /// </summary>
    /// <remarks>
    /// Given posteriordb's <c>mean_value</c> file alone, it also reads the <c>mean_squared_value</c> file of the same
    /// name, if there is one.
    /// </remarks>
    /// <exception cref="DrawFileException">
    /// A file is missing or damaged, or the files are not one reference.
    /// </exception>
    public static ReferencePosterior Read(params IEnumerable<string> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        List<string> given = [.. paths];
        return given.Count > 0 && !given.Exists(string.IsNullOrWhiteSpace)
            ? ReferenceFiles.Read(given, DrawSet.Read)
            : throw new ArgumentException("There must be at least one path, and none may be empty.", nameof(paths));
    }

    /// <summary>The means and variances of some draws, with their Monte Carlo standard errors.</summary>
    /// <remarks>A check is inconclusive if a variable has an R-hat above 1.05, or under 100 effective draws.</remarks>
    public static ReferencePosterior FromDraws(DrawSet draws)
    {
        ArgumentNullException.ThrowIfNull(draws);
        return new(
            [.. draws.Variables.Select(ReferenceDraws.Summarize)],
            [.. draws.Notes.Select(note => $"Of the reference: {note}")]);
    }

    /// <summary>Means that are already in memory. A standard error of 0 says that a mean is exact.</summary>
    /// <exception cref="ArgumentException">
    /// There are none, a name is blank or repeated, a number is not finite, or an error is negative.
    /// </exception>
    public static ReferencePosterior FromMeans(
        params IEnumerable<(string Name, double Mean, double StandardError)> means)
    {
        ArgumentNullException.ThrowIfNull(means);
        List<ReferenceVariable> variables =
        [
            .. means.Select(one => new ReferenceVariable(
                one.Name, new(Require.Finite(one.Mean), Require.NonNegative(one.StandardError), Deviation: null))),
        ];
        return Complaint(variables) is { } complaint
            ? throw new ArgumentException(Objections.AsSentence(complaint), nameof(means))
            : new(variables, []);
    }

    /// <summary>Keeps these variables alone. A name such as <c>theta</c> stands for all its elements.</summary>
    /// <exception cref="ArgumentException">There is no name, or one is not in the reference.</exception>
    public ReferencePosterior Only(params IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        List<string> patterns = [.. names];
        if (patterns.Count == 0 || patterns.Exists(string.IsNullOrWhiteSpace))
        {
            throw new ArgumentException("There must be at least one name, and none may be blank.", nameof(names));
        }

        return patterns.Find(pattern => !Names.Any(name => VariableNames.Selects(pattern, name))) is { } unknown
            ? throw new ArgumentException($"In the reference: {VariableNames.Unknown(unknown, Names)}", nameof(names))
            : Where(name => patterns.Exists(pattern => VariableNames.Selects(pattern, name)));
    }

    internal ReferencePosterior Where(Func<string, bool> isKept) =>
        new([.. Variables.Where(variable => isKept(variable.Name))], Notes, AllNames);

    /// <summary>Why these variables make no reference; null if they do.</summary>
    internal static string? Complaint(IReadOnlyList<ReferenceVariable> variables)
    {
        if (variables.Count == 0 || variables.Any(variable => string.IsNullOrWhiteSpace(variable.Name)))
        {
            return "a reference needs at least one variable, and each needs a name.";
        }

        var repeated = variables.GroupBy(variable => VariableNames.Key(variable.Name))
            .FirstOrDefault(same => same.Count() > 1);
        return repeated is null ? null : $"the name '{Excerpt.Of(repeated.First().Name)}' is given twice.";
    }
}
