using McmcAssert.Draws;

namespace McmcAssert.Tool.Output;

internal static class Wording
{
    /// <summary>Such as "Stan CSV: 4 chains, 4,000 draws, 10 variables, 0 divergences".</summary>
    public static string Describe(DrawSet draws)
    {
        var format = draws.Format switch
        {
            DrawFormat.Stan => "Stan CSV",
            DrawFormat.Coda => "CODA",
            DrawFormat.Beast => "BEAST",
            DrawFormat.PosteriorDb => "posteriordb",
            DrawFormat.Emcee => "emcee",
            var other => other.ToString(),
        };
        return $"{format}: {Counted.Of(draws.Variables[0].Chains.Count, draws.Variables[0].AreWalkers ? "walker" : "chain")}, "
            + $"{Counted.Of(draws.Variables.Max(variable => variable.Count), "draw")} in all, "
            + Counted.Of(draws.Variables.Count, "variable")
            + (draws.Divergences is { } count ? $", {Counted.Of(count, "divergence")}" : "");
    }
}
