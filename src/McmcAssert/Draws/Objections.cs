using McmcAssert.Estimators;

namespace McmcAssert.Draws;

/// <summary>Why draws that show no fault of their own still must not pass.</summary>
internal static class Objections
{
    public static string? ToCoupledChains(string name, IReadOnlyList<double[]> chains)
    {
        if (SharedRandomness.Find(chains) is not { } pair)
        {
            return null;
        }

        var how = pair.MergedAt switch
        {
            null => "rise and fall together",
            0 => "are identical",
            var start => $"merge, and are identical from draw {Text.Count(start.Value + 1)} on",
        };
        var ess = Diagnostics.EssBulk(chains[pair.First]);
        var alone = ess.Undefined is null ? $" Chain {pair.First + 1} alone has a bulk ESS of {Text.Count((long)Math.Round(ess.Value))}." : "";
        return $"chains {pair.First + 1} and {pair.Second + 1} of {Excerpt.Of(name)} {how}, so they are not independent.{alone} "
            + "Chains do that when they share a seed: give each its own random numbers.";
    }
}
