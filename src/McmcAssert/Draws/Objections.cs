using McmcAssert.Estimators;

namespace McmcAssert.Draws;

/// <summary>Why draws that show no fault of their own still must not pass.</summary>
internal static class Objections
{
    /// <summary>An objection as a note that stands by itself.</summary>
    public static string AsSentence(string objection) => char.ToUpperInvariant(objection[0]) + objection[1..];

    public static string? ToCycle(RecordedDraws draws) => Cycles.Period(draws.Values) is { } period
        ? $"in every chain, {Excerpt.Of(draws.Name)} repeats a fixed cycle of {Counted.Of(period, "draw")}, so "
            + "agreement shows nothing about mixing. The sampler is periodic or ignores its random numbers: let a step "
            + "sometimes stay put, or choose its move at random."
        : null;

    public static string? ToCoupledChains(string name, IReadOnlyList<double[]> chains)
    {
        if (SharedRandomness.Find(chains) is not { } pair)
        {
            return null;
        }

        var how = pair.MergedAt switch
        {
            null => "rise and fall together",
            0 => "are identical, or merge before their first kept draw",
            var start => $"merge, and are identical from draw {Text.Count(start.Value + 1)} on",
        };
        var ess = Diagnostics.EssBulk(chains[pair.First]);
        var alone = ess.Undefined is null
            ? $" Chain {pair.First + 1} alone has a bulk ESS of {Text.Count((long)Math.Round(ess.Value))}."
            : "";
        return $"chains {pair.First + 1} and {pair.Second + 1} of {Excerpt.Of(name)} {how}, so they are not "
            + $"independent.{alone} Chains do that when they share a seed: give each its own random numbers.";
    }
}
