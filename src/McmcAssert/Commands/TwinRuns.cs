using System.Globalization;

namespace McmcAssert.Commands;

/// <summary>
/// Notices a command that gives the same draws for some seeds but not for all, as one seeded from the clock does. Runs
/// that are all alike are left to the check, which names them in an order that does not depend on timing.
/// </summary>
internal sealed class TwinRuns
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, RunsOfOneLength> byLength = [];

    /// <summary>Continues a verdict's first line.</summary>
    public static string Describe(int seed, int otherSeed) => string.Create(
        CultureInfo.InvariantCulture,
        $"the command ignores its seed: the runs with seeds {seed} and {otherSeed} gave the same draws. "
        + $"Pass {{seed}} to its random generator.");

    /// <returns>A run, and the seed of another with the same draws; null if there is nothing to report.</returns>
    public (RunKey Run, int OtherSeed)? Add(RunKey key, RunOutput output)
    {
        if (!output.IsIrregular())
        {
            return null;
        }

        var fingerprint = output.Fingerprint();
        lock (gate)
        {
            byLength.TryAdd(key.Draws, new());
            var runs = byLength[key.Draws];
            if (!runs.SeedOf.TryAdd(fingerprint, key.Seed) && runs.SeedOf[fingerprint] != key.Seed)
            {
                runs.Twins ??= (key, runs.SeedOf[fingerprint]);
            }

            return runs.SeedOf.Count > 1 ? runs.Twins : null;
        }
    }

    private sealed class RunsOfOneLength
    {
        public Dictionary<string, int> SeedOf { get; } = [];

        public (RunKey Run, int OtherSeed)? Twins { get; set; }
    }
}
