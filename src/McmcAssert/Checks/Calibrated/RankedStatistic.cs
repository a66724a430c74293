using MathNet.Numerics.Distributions;
using McmcAssert.Execution;

namespace McmcAssert.Checks;

/// <summary>
/// One statistic's ranks over all data sets, and their meaning in words. Sizes are those that would give the ranks in a
/// normal posterior.
/// </summary>
internal sealed class RankedStatistic(string name, Func<BoundedMeanTest> newTest)
{
    /// <summary>The number of <see cref="Tests"/>.</summary>
    public const int TestCount = 3;

    // Ranks nearer than this to 0 or 1 no longer tell sizes apart.
    private const double Saturation = 0.01;

    private readonly BoundedMeanTest location = newTest();
    private readonly BoundedMeanTest spread = newTest();
    private readonly BoundedMeanTest priorDistance = newTest();

    public string Name { get; } = name;

    public IEnumerable<(string Name, BoundedMeanTest Test)> Tests =>
    [
        ($"location of {Name}", location),
        ($"spread of {Name}", spread),
        ($"distance of {Name} from its prior median", priorDistance),
    ];

    public bool Varies { get; private set; }

    public bool UsesData { get; private set; }

    public void Add(FitRank rank)
    {
        location.Add(rank.Location);
        spread.Add(rank.Spread);
        priorDistance.Add(rank.PriorDistance);
        Varies |= rank.Varies;
        UsesData |= rank.UsesData;
    }

    /// <summary>The faults that the ranks show. One that another fault would explain is left out.</summary>
    public IEnumerable<string> Faults(Func<BoundedMeanTest, Outcome> outcomeOf)
    {
        var isBiased = outcomeOf(location) == Outcome.Failed;
        if (isBiased)
        {
            yield return Bias(location.Mean);
        }

        // A bias also puts the truth far from the centre: it gives the spread a mean rank of ½ + 2(U − ½)².
        var dueToBias = spread.Mean >= 0.5 && spread.Bounds.Lower <= 0.5 + 2 * Math.Pow(location.Mean - 0.5, 2);
        var hasWrongWidth = outcomeOf(spread) == Outcome.Failed && !(isBiased && dueToBias);
        if (hasWrongWidth)
        {
            yield return Width(spread.Mean);
        }

        // Draws that are too wide also lie too far from the prior's median, and narrow ones too near.
        var dueToWidth = hasWrongWidth && (spread.Mean > 0.5) == (priorDistance.Mean > 0.5)
            && Math.Abs(spread.Mean - 0.5) >= Math.Abs(priorDistance.Mean - 0.5);
        if (outcomeOf(priorDistance) == Outcome.Failed && !isBiased && !dueToWidth)
        {
            yield return Shrinkage(isTooFar: priorDistance.Mean < 0.5);
        }
    }

    /// <summary>Draws shifted by b deviations give the location a mean rank U = Φ(−b/√2).</summary>
    private string Bias(double meanRank)
    {
        var shift = Math.Sqrt(2) * Math.Abs(Normal.InvCDF(0, 1, Math.Clamp(meanRank, Saturation, 1 - Saturation)));
        var roughly = Math.Abs(meanRank - 0.5) > 0.5 - Saturation ? "more than" : "about";
        var direction = meanRank > 0.5 ? "low" : "high";
        return $"{Name} is biased {direction}, by {roughly} {Text.Number(shift, 2)} posterior deviations";
    }

    /// <summary>Draws r times as wide as they should be give a mean rank of (2/π)·atan(1/r).</summary>
    private string Width(double meanRank)
    {
        var ratio = 1 / Math.Tan(Math.PI / 2 * Math.Clamp(meanRank, Saturation, 1 - Saturation));
        var roughly = meanRank < Saturation ? "more than" : meanRank > 1 - Saturation ? "less than" : "about";
        var direction = meanRank > 0.5 ? "narrow" : "wide";
        return $"{Name} is too {direction}, at {roughly} {Text.Number(ratio, 2)} times its right width";
    }

    /// <summary>Only for a function of the parameter alone does the direction say how the prior is wrong.</summary>
    private string Shrinkage(bool isTooFar)
    {
        var cause = UsesData ? ""
            : isTooFar ? ", as it would if the fit's prior were missing or too wide"
            : ", as it would if the fit's prior were too narrow or counted twice";
        return $"{Name} lies too {(isTooFar ? "far from" : "near")} its prior median{cause}";
    }
}
