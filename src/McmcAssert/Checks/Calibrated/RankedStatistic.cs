using MathNet.Numerics.Distributions;
using McmcAssert.Execution;

namespace McmcAssert.Checks;

/// <summary>One statistic's ranks over all data sets, and their meaning in words. Sizes are those that would give them in a normal posterior.</summary>
internal sealed class RankedStatistic(string name, BoundedMeanTest location, BoundedMeanTest spread)
{
    // Ranks nearer than this to 0 or 1 no longer tell sizes apart.
    private const double Saturation = 0.01;

    public string Name { get; } = name;

    public BoundedMeanTest Location { get; } = location;

    public BoundedMeanTest Spread { get; } = spread;

    public bool Varies { get; private set; }

    public bool UsesData { get; private set; }

    public void Add(FitRank rank)
    {
        Location.Add(rank.Location);
        Spread.Add(rank.Spread);
        Varies |= rank.Varies;
        UsesData |= rank.UsesData;
    }

    /// <summary>A bias also puts the truth far from the centre, so a width is named beside it only if the bias does not explain it.</summary>
    public IEnumerable<string> Faults(Func<BoundedMeanTest, Outcome> outcomeOf)
    {
        var isBiased = outcomeOf(Location) == Outcome.Failed;
        if (isBiased)
        {
            yield return Bias(Location.Mean);
        }

        if (outcomeOf(Spread) == Outcome.Failed && (!isBiased || Spread.Mean < 0.5 || Spread.Bounds.Lower > 0.5 + 2 * Math.Pow(Location.Mean - 0.5, 2)))
        {
            yield return Width(Spread.Mean);
        }
    }

    /// <summary>Draws shifted by b deviations give the location a mean rank U = Φ(−b/√2), and the spread one of ½ + 2(U − ½)².</summary>
    private string Bias(double meanRank)
    {
        var shift = Math.Sqrt(2) * Math.Abs(Normal.InvCDF(0, 1, Math.Clamp(meanRank, Saturation, 1 - Saturation)));
        var roughly = Math.Abs(meanRank - 0.5) > 0.5 - Saturation ? "more than" : "about";
        return $"{Name} is biased {(meanRank > 0.5 ? "low" : "high")}, by {roughly} {Text.Number(shift, 2)} posterior deviations";
    }

    /// <summary>Draws r times as wide as they should be give a mean rank of (2/π)·atan(1/r).</summary>
    private string Width(double meanRank)
    {
        var ratio = 1 / Math.Tan(Math.PI / 2 * Math.Clamp(meanRank, Saturation, 1 - Saturation));
        var roughly = meanRank < Saturation ? "more than" : meanRank > 1 - Saturation ? "less than" : "about";
        return $"{Name} is too {(meanRank > 0.5 ? "narrow" : "wide")}, at {roughly} {Text.Number(ratio, 2)} times its right width";
    }
}
