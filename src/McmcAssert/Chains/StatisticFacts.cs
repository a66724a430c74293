namespace McmcAssert;

/// <summary>
/// What is declared about a statistic. Spreads are deviations, since a variance underflows at small scales.
/// </summary>
internal sealed record StatisticFacts
{
    public static StatisticFacts Indicator { get; } = new() { Range = (0, 1), IsIndicator = true };

    public (double Min, double Max)? Range { get; init; }

    public bool IsIndicator { get; init; }

    public double? StandardDeviation { get; init; }

    public double? AsymptoticDeviation { get; init; }

    /// <summary>The B of Jiang et al.: a bound on √(n·Var(average of n draws)) at every n.</summary>
    public double? RunDeviation { get; init; }

    public StatisticFacts WithRange(double min, double max)
    {
        Require.Finite(min);
        Require.That(max > min && double.IsFinite(max - min), max, $"finite and above min ({Text.Number(min)})");
        return this with { Range = (min, max) };
    }
}
