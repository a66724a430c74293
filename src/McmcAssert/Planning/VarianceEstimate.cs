using McmcAssert.Estimators;

namespace McmcAssert.Planning;

/// <summary>A bound on n·Var(average) from a settled pilot (Jiang et al., section 3): batches of several lengths, and a margin above all.</summary>
/// <param name="Deviation">The bound's root.</param>
/// <param name="Factor">The margin on the variance.</param>
/// <param name="BatchLength">The length that it was measured at. An antithetic chain varies more over shorter stretches.</param>
internal readonly record struct VarianceEstimate(double Deviation, double Factor, long BatchLength)
{
    /// <summary>What no length of pilot takes off the margin.</summary>
    public const double LeastFactor = 1.05;

    // For the bias of batches that are only just long enough. It falls in proportion to their length.
    private const double BiasAllowance = 0.15;

    // Longer batches take over where chance gives their excess this seldom.
    private const double GrowthAlarm = 0.02;

    /// <summary>The factor on an estimated variance: an allowance for bias, and three standard errors.</summary>
    /// <param name="length">The batches' length, as a multiple of the least that is long enough.</param>
    public static double Margin(double relativeError, double length = 1) => LeastFactor + BiasAllowance / length + 3 * relativeError;

    /// <param name="leastBatch">The shortest batches that are long enough.</param>
    public static VarianceEstimate From(Pilot pilot, int channel, double leastBatch, long burnIn)
    {
        var series = pilot.Round.Channels[channel];
        var spreads = series.Spreads().Where(spread => spread.BatchLength >= leastBatch).ToList();
        var chosen = spreads.Where(spread => spread.Batches >= PilotRound.BatchesInAll).MinBy(MarginOf);
        var longer = spreads.FindAll(spread => spread.BatchLength > chosen.BatchLength);
        foreach (var spread in longer)
        {
            chosen = Mixing.ChanceOfGrowth(chosen, spread) < GrowthAlarm ? spread : chosen;
        }

        // A tenth of the plain deviation keeps a nearly periodic chain from being planned as exact.
        var deviation = Math.Max(chosen.Deviation * Math.Sqrt(MarginOf(chosen)), series.Total.Deviation / 10);
        deviation = longer.Select(spread => spread.Deviation).Append(deviation).Max();

        // The earlier windows are noisier, so they count only where they show far more: an excursion that the last round lacks.
        var earlier = EarlierSpread(pilot, channel, burnIn);
        return new(earlier > 2 * deviation ? earlier * Math.Sqrt(Margin(1)) : deviation, MarginOf(chosen), (long)chosen.BatchLength);

        double MarginOf(BatchSpread spread) => Margin(spread.RelativeError, spread.BatchLength / leastBatch);
    }

    /// <summary>What the windows between the burn-in and the last round add to √(n·Var) over all of the pilot's draws.</summary>
    private static double EarlierSpread(Pilot pilot, int channel, long burnIn)
    {
        var total = pilot.Round.Channels[channel].Total;
        var chains = pilot.Earlier.Where(window => window.Start >= burnIn).SelectMany(window => window.ChainTotals(channel)).ToList();
        var rootSumOfSquares = chains.Select(chain => chain.Count * (chain.From(total.Origin) - total.Offset)).Aggregate(0.0, double.Hypot);
        return rootSumOfSquares / Math.Sqrt(total.Count + chains.Sum(chain => chain.Count));
    }
}
