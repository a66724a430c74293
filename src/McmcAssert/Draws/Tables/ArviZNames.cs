using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>
/// The column names of ArviZ's <c>to_dataframe</c>, which are Python tuples such as <c>('posterior', 'theta[0]',
/// 'Choate')</c>.
/// </summary>
internal static partial class ArviZNames
{
    public const string Posterior = "posterior";
    public const string SampleStats = "sample_stats";

    public static bool HasGroup(string column) => Parse(column).Group is not null;

    /// <summary>
    /// The group, if the tuple has one, and the name as ArviZ's summary shows it. Any other name comes back as it is.
    /// </summary>
    public static (string? Group, string Name) Parse(string column)
    {
        if (column is not ['(', '\'', .., ')'])
        {
            return (null, column);
        }

        var items = Item().Matches(column[1..^1]).Select(match => match.Groups["item"].Value).ToList();
        var first = items.Count > 1 ? items[0].ToLowerInvariant().Replace(' ', '_') : "";
        var group = Group().IsMatch(first) ? first : null;
        return items.Skip(group is null ? 0 : 1).ToList() switch
        {
            [] or ["", ..] => (null, column),
            [var name] => (group, name),
            [var name, .. var labels] => (group, Element(name.Split('[')[0], labels)),
        };
    }

    public static string Element(string variable, IEnumerable<string> labels) =>
        $"{variable}[{string.Join(',', labels)}]";

    // NumPy 2 writes its scalars as np.str_('a') and np.int64(3).
    [GeneratedRegex("""(np\.\w+\()?('(?<item>[^']*)'|"(?<item>[^"]*)"|(?<item>[^\s,()]+))""")]
    private static partial Regex Item();

    [GeneratedRegex(
        "^(warmup_)?((unconstrained_)?(posterior|prior)(_predictive)?"
        + "|sample_stats(_prior)?|log_likelihood|log_prior|predictions)$")]
    private static partial Regex Group();
}
