using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>
/// Finds chains that lie side by side, as R writes an array or a list of chains, from the names of the columns.
/// </summary>
internal static partial class ColumnChains
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <param name="isFromR">Whether the table has R's row numbers.</param>
    public static FileDraws Settle(FileDraws file, bool isFromR, DrawReadOptions options)
    {
        var isTold = options.Layout == ChainLayout.Columns;
        if (file.ChainCount != 1 || !(isTold || (options.Layout is null && file.Format == DrawFormat.Table)))
        {
            return file;
        }

        Regex[] patterns =
            [ChainFirst(), ChainLast(), NumberFirst(), Repeated(), .. isTold ? [NumberLast()] : Array.Empty<Regex>()];
        var grids = patterns.Select(pattern => Grid(file.Columns, pattern));
        if (grids.FirstOrDefault(grid => grid is not null) is { } columns)
        {
            var example = VariableNames.List([.. file.Columns.Take(3).Select(column => column.Name)]);
            var doubt = isTold ? "" : $" If they are variables, use {Vocabulary.Current.Layout(ChainLayout.AsIs)}.";
            var areWalkers =
                file.Columns.All(column => column.Name.Contains("walker", StringComparison.OrdinalIgnoreCase));
            return (file with { Columns = columns, AreWalkers = areWalkers })
                .Noting(
                    $"read columns such as {example} as {Text.Count(columns[0].Chains.Length)} chains side by "
                    + $"side.{doubt}");
        }

        return isTold
            ? throw new DrawFileException(
                file.Path, null,
                $"{Vocabulary.Current.Layout(ChainLayout.Columns)} needs a column for each variable and chain, named "
                + "as in mu_1, mu_2, tau_1, tau_2.")
            : DoubtNumberedColumns(ObjectToPartialGrid(file, patterns[..^1]), isFromR);
    }

    /// <summary>
    /// R writes coda's array of chains as mu.1, tau.1, mu.2, tau.2, which could be the elements of vectors too. Those
    /// are seldom in this order, and R would write them as mu[1] or mu.1. with a last dot. Its V1, V2 are more often
    /// variables, so they only get a note.
    /// </summary>
    private static FileDraws DoubtNumberedColumns(FileDraws file, bool isFromR)
    {
        var (words, names) = (Vocabulary.Current, file.Columns.Select(column => column.Name).ToList());
        if (names.Count > 1 && names.All(name => Unnamed().IsMatch(name)))
        {
            return file.Noting(
                $"read {VariableNames.List(names)} as variables. If they are chains, use "
                + $"{words.Layout(ChainLayout.Columns)}.");
        }

        return Grid(file.Columns, DottedNumberLast()) is { } grid && (isFromR || TakeTurns(grid, file))
            ? file.Objecting(
                $"{VariableNames.List(names)} may be {Text.Count(grid[0].Chains.Length)} chains side by side, as R "
                + $"writes an array. Use {words.Layout(ChainLayout.Columns)} if they are, or "
                + $"{words.Layout(ChainLayout.AsIs)} if they are variables.")
            : file;
    }

    // The elements of Stan's matrices take turns as well: m.1.1, m.2.1, m.1.2, m.2.2.
    private static bool TakeTurns(List<DrawColumn> grid, FileDraws file) =>
        grid.Count > 1 && grid[1].Chains[0] == file.Columns[1].Chains[0]
            && !grid.All(variable => DottedNumberLast().IsMatch(variable.Name));

    private static FileDraws ObjectToPartialGrid(FileDraws file, Regex[] patterns)
    {
        var alike = patterns
            .SelectMany(pattern => file.Model.Select(column => pattern.Match(column.Name)).Where(match => match.Success)
                .GroupBy(match => match.Groups["name"].Value, match => match.Value))
            .FirstOrDefault(same => same.Count() > 1);
        return alike is null ? file : file.Objecting(
            $"{VariableNames.List([.. alike])} look like chains side by side, but not every column fits that. Leave "
            + $"the others out with {Vocabulary.Current.Exclude}, or use {Vocabulary.Current.Layout(ChainLayout.AsIs)} "
            + "if all are variables.");
    }

    /// <summary>
    /// The variables, if the pattern gives every column a variable and a chain, and every variable each of two or more
    /// chains.
    /// </summary>
    private static List<DrawColumn>? Grid(IReadOnlyList<DrawColumn> columns, Regex pattern)
    {
        if (!columns.All(column => pattern.IsMatch(column.Name)))
        {
            return null;
        }

        var variables = columns.Select(column => (pattern.Match(column.Name).Groups, Draws: column.Chains[0]))
            .GroupBy(cell => cell.Groups["name"].Value, cell => (Label: cell.Groups["chain"].Value, cell.Draws))
            .ToList();
        var labels = variables[0].Select(cell => cell.Label).Distinct().ToList();
        var chains = variables.ConvertAll(variable => variable.ToLookup(cell => cell.Label, cell => cell.Draws));

        // Repeated names have no label on their first copy. With a label on each, they are the elements of a vector.
        var isGrid = labels.Count > 1 && (pattern != Repeated() || labels[0] == "")
            && variables.All(variable => variable.Count() == labels.Count)
            && chains.All(byLabel => labels.All(byLabel.Contains));
        return isGrid
            ? [.. variables.Select((variable, i) =>
                new DrawColumn(
                    variable.Key == "" ? "value" : variable.Key,
                    [.. labels.Select(label => chains[i][label].Single())]))]
            : null;
    }

    [GeneratedRegex(@"^(chain|walker)[ ._:]?(?<chain>[0-9]+)([ ._:](?<name>.+))?$", AnyCase)]
    private static partial Regex ChainFirst();

    [GeneratedRegex(@"^(?<name>.+)[ ._:](chain|walker)[ ._:]?(?<chain>[0-9]+)$", AnyCase)]
    private static partial Regex ChainLast();

    // R puts an X before a name that starts with a digit. X1.real is a part of Stan's complex X1.
    [GeneratedRegex(@"^X?(?<chain>[0-9]+)\.(?!(real|imag)$)(?<name>\p{L}.*)$")]
    private static partial Regex NumberFirst();

    // As R and pandas rename a repeated column, and as the table reader does.
    [GeneratedRegex(@"^(?<name>.+?)(\.(?<chain>[0-9]+)| \((?<chain>[0-9]+)\))?$")]
    private static partial Regex Repeated();

    [GeneratedRegex(@"^(?<name>.+)\.(?<chain>[0-9]+)$")]
    private static partial Regex DottedNumberLast();

    [GeneratedRegex("^[VX][0-9]+$")]
    private static partial Regex Unnamed();

    [GeneratedRegex(@"^(?<name>.*?)[ ._:\[]?(?<chain>[0-9]+)\]?$")]
    private static partial Regex NumberLast();
}
