using System.Numerics.Tensors;
using McmcAssert.Draws;

namespace McmcAssert.Commands;

/// <summary>
/// Notices columns that are constant or not finite. A pilot has to pass over them, though either can be the only sign
/// of a broken sampler. Safe for many threads.
/// </summary>
internal sealed class IdleColumns
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, (double Min, double Max)> ranges = [];

    public void Add(DrawSet draws, IEnumerable<string> variables)
    {
        foreach (var name in variables)
        {
            foreach (var chain in draws[name].Values)
            {
                // NaN carries through each of these.
                var (min, max) = (TensorPrimitives.Min<double>(chain), TensorPrimitives.Max<double>(chain));
                lock (gate)
                {
                    var known = ranges.GetValueOrDefault(name, (min, max));
                    ranges[name] = (Math.Min(known.Item1, min), Math.Max(known.Item2, max));
                }
            }
        }
    }

    public IReadOnlyList<string> Notes()
    {
        lock (gate)
        {
            var isFinite = ranges.ToLookup(one => double.IsFinite(one.Value.Min) && double.IsFinite(one.Value.Max));
            var constant = isFinite[true].Where(one => one.Value.Min == one.Value.Max);
            return
            [
                .. Note("The command wrote NaN or infinity for", isFinite[false].Select(one => one.Key)),
                .. Note("In every run, every draw was the same for", constant.Select(one => one.Key)),
            ];
        }
    }

    private static IEnumerable<string> Note(string symptom, IEnumerable<string> names)
    {
        if (names.Order(StringComparer.Ordinal).ToList() is [_, ..] sorted)
        {
            yield return $"{symptom} {VariableNames.List(sorted)}. If that is meant, "
                + $"leave {(sorted.Count > 1 ? "them" : "it")} out with {Vocabulary.Current.Exclude}.";
        }
    }
}
