using System.Globalization;
using System.Text.RegularExpressions;

namespace McmcAssert.Draws;

/// <summary>
/// Pairs the names of two sources, of which one may count elements from 0, as Python does, and the other from 1, as
/// Stan and R do. An array is shifted only if all its elements then pair up, so that nothing is guessed.
/// </summary>
internal sealed partial class IndexBases
{
    private readonly Dictionary<string, string> otherByKey = new(StringComparer.Ordinal);
    private readonly HashSet<string> others;
    private readonly Dictionary<string, int> shifts = new(StringComparer.Ordinal);
    private readonly List<string> shifted = [];
    private readonly List<string> doubtful = [];

    /// <param name="names">The names to find partners for.</param>
    /// <param name="others">The names among which to find them.</param>
    public IndexBases(IReadOnlyList<string> names, IReadOnlyList<string> others)
    {
        this.others = [.. others];
        foreach (var other in others)
        {
            otherByKey.TryAdd(VariableNames.Key(other), other);
        }

        var otherArrays = Arrays(others);
        foreach (var array in Arrays(names).Where(array => otherArrays.Contains(array.Key)))
        {
            var partners = otherArrays[array.Key].ToList();
            var shift = partners.Min(element => element.Indices.Min()) - array.Min(element => element.Indices.Min());
            var oneStartsAtZero = array.Concat(partners).Any(element => element.Indices.Contains(0));
            if (shift == 0 || !oneStartsAtZero)
            {
                continue;
            }

            var pairsUp = Math.Abs(shift) == 1 && partners.Count == array.Count()
                && array.All(element => otherByKey.ContainsKey(element.Key(shift)));
            shifts[array.Key] = pairsUp ? shift : 0;
            (pairsUp ? shifted : doubtful).Add(array.Key);
        }
    }

    /// <summary>What was shifted, and what may need to be.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            if (shifted.Count > 0)
            {
                yield return $"The elements of {VariableNames.List(shifted)} are counted from 0 on one side and from 1 "
                    + "on the other, and were matched in order.";
            }

            if (doubtful.Count > 0)
            {
                yield return $"Only one side has an element 0 of {VariableNames.List(doubtful)}, and the elements do "
                    + "not pair up, so they were matched by name. If one side counts from 0 and the other from 1, "
                    + "that is off by one: give every element on both sides, or rename them.";
            }
        }
    }

    /// <summary>A sentence, with a space before it, for a name that is missing but is one off a known one.</summary>
    public static string Hint(string missing, IReadOnlyList<string> known)
    {
        if (Element.Parse(missing) is not { } element || Arrays(known)[element.Array].ToList() is not [_, ..] elements)
        {
            return "";
        }

        var first = elements.Min(one => one.Indices.Min());
        var isOneOff = first <= 1 && elements.Exists(one => one.Key(0) == element.Key(first == 0 ? -1 : 1));
        return isOneOff
            ? $" The elements of {Excerpt.Of(element.Array)} are counted from {first} here, so other indices may be "
                + "off by one too."
            : "";
    }

    /// <summary>The other source's name for a variable; null if it has none.</summary>
    public string? PartnerOf(string name) =>
        Element.Parse(name) is { } element && shifts.GetValueOrDefault(element.Array) is not 0 and var shift
            ? otherByKey.GetValueOrDefault(element.Key(shift))
            : others.Contains(name) ? name : otherByKey.GetValueOrDefault(VariableNames.Key(name));

    private static ILookup<string, Element> Arrays(IEnumerable<string> names) =>
        names.Select(Element.Parse).OfType<Element>().ToLookup(element => element.Array, StringComparer.Ordinal);

    [GeneratedRegex(@"^(.+?)(?:\.([0-9]{1,9}))+$")]
    private static partial Regex Indexed();

    private sealed record Element(string Array, int[] Indices)
    {
        public static Element? Parse(string name) => Indexed().Match(VariableNames.Key(name)) is { Success: true } match
            ? new(
                match.Groups[1].Value,
                [.. match.Groups[2].Captures.Select(index => int.Parse(index.Value, CultureInfo.InvariantCulture))])
            : null;

        public string Key(int shift) =>
            Array + string.Concat(Indices.Select(index => FormattableString.Invariant($".{index + shift}")));
    }
}
