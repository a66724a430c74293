using McmcAssert.Baselines;
using McmcAssert.Draws;

namespace McmcAssert.Checks;

/// <summary>
/// Lets a baseline that was recorded with b[1] serve for a run that writes b.1, and the other way round.
/// </summary>
internal static class BaselineNames
{
    /// <summary>The stored entries, under the spelling that the present statistics have.</summary>
    public static BaselineEntry[] Respell(BaselineEntry[] stored, IReadOnlyList<string> names)
    {
        var spellings = VariableNames.SpeltAsIn(Array.ConvertAll(stored, entry => entry.Name), names);
        return [.. stored.Zip(spellings, (entry, name) => entry with { Name = name })];
    }
}
