using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>Matches the names that people type with those in files.</summary>
internal static partial class VariableNames
{
    private const int MaxListed = 12;

    /// <summary>
    /// The same for Stan's y.2.3, for y[2,3] or y[2, 3], and for y.2.3. or y.2..3., as R makes of those.
    /// </summary>
    public static string Key(string name) => Indices().Replace(
        name.Trim().Replace(", ", ",", StringComparison.Ordinal),
        match => string.Concat(match.Groups["index"].Captures.Select(index => "." + index.Value)));

    /// <summary>
    /// For each of the names, its spelling among the others: itself if it is there, or else the only one with its
    /// <see cref="Key"/>. A name stays as it is if either list has that key twice.
    /// </summary>
    public static string[] SpeltAsIn(IReadOnlyList<string> names, IReadOnlyList<string> others)
    {
        var (own, theirs) = (names.ToLookup(Key), others.ToLookup(Key));
        return [.. names.Select(name => (Name: name, Key: Key(name))).Select(one =>
            own[one.Key].Count() == 1 && theirs[one.Key].ToList() is [var only] ? only : one.Name)];
    }

    /// <summary>Without case, dots, underscores and spaces, for telling what a column is for.</summary>
    public static string Plain(string name) =>
        string.Concat(name.Where(c => c is not ('.' or '_' or ' '))).ToLowerInvariant();

    /// <summary>
    /// Whether a name is the given variable, or a part of it: y selects y.2.3, y[2,3], y[Choate] and y.real.
    /// </summary>
    public static bool Selects(string pattern, string name)
    {
        var (prefix, key) = (Key(pattern), Key(name));
        return key.StartsWith(prefix, StringComparison.Ordinal)
            && (key.Length == prefix.Length || Element().IsMatch(key.AsSpan(prefix.Length)));
    }

    public static string Unknown(string name, IReadOnlyList<string> known)
    {
        var key = Key(name);
        var close = known.Where(other => Key(other).StartsWith(key, StringComparison.OrdinalIgnoreCase)).ToList();
        return $"There is no variable named '{Excerpt.Of(name)}'. "
            + (close.Count > 0 ? $"Did you mean {List(close)}?" : $"The variables are {List(known)}.")
            + IndexBases.Hint(name, known);
    }

    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MaxListed).Select(Excerpt.Of))
        + (names.Count > MaxListed ? $" and {Text.Count(names.Count - MaxListed)} more" : "");

    [GeneratedRegex(@"\[ *(?<index>[0-9]+) *(, *(?<index>[0-9]+) *)*\]|(\.\.?(?<index>[0-9]+)){1,32}\.$")]
    private static partial Regex Indices();

    [GeneratedRegex(@"^([.:][0-9]|\[|\.(real|imag)$)")]
    private static partial Regex Element();
}
