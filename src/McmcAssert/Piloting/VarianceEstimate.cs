using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>
/// A bound on n·Var(average) from batches of several lengths in a settled pilot (Jiang et al., section 3).
/// </summary>
/// <param name="Deviation">The bound's root.</param>
/// <param name="Margin">The factor on the variance.</param>
/// <param name="BatchLength">Where it was measured. An antithetic chain varies more over shorter stretches.</param>
internal readonly record struct VarianceEstimate(double Deviation, double Margin, long BatchLength)
{
    /// <param name="leastBatch">The shortest batches that are long enough.</param>
    public static VarianceEstimate From(Pilot pilot, int channel, double leastBatch, long burnIn)
    {
        var series = pilot.Round.Channels[channel];
        var spreads = series.Spreads().Where(spread => spread.BatchLength >= leastBatch).ToList();
        var chosen = spreads.Where(spread => spread.Batches >= pilot.Size.BatchesInAll).MinBy(MarginOf);
        var longer = spreads.FindAll(spread => spread.BatchLength > chosen.BatchLength);
        foreach (var spread in longer)
        {
            chosen = Mixing.ChanceOfGrowth(chosen, spread) < GrowthAlarm ? spread : chosen;
        }

        var deviation = longer.Select(spread => spread.Deviation)
            .Append(chosen.Deviation * Math.Sqrt(MarginOf(chosen)))
            .Append(series.Total.Deviation / MostAntitheticGain)
            .Max();

        // An excursion that the last round lacks was seen once, so its own error is as large as itself.
        var earlier = EarlierSpread(pilot, channel, burnIn);
        deviation = earlier > ExcursionFactor * deviation ? earlier * Math.Sqrt(PilotPolicy.Margin(1)) : deviation;
        return new(deviation, MarginOf(chosen), (long)chosen.BatchLength);

        double MarginOf(BatchSpread spread) =>
            PilotPolicy.Margin(spread.RelativeError, spread.BatchLength / leastBatch);
    }

    /// <summary>From the averages of independent runs, whose variance is just what the bound needs.</summary>
    public static VarianceEstimate OfFixedRuns(PilotRound round, int channel)
    {
        var spread = round.Spread(channel);
        var margin = PilotPolicy.Margin(spread.RelativeError);
        var least = round.Channels[channel].Total.Deviation / MostAntitheticGain;
        return new(Math.Max(spread.Deviation * Math.Sqrt(margin), least), margin, round.Length);
    }

    /// <summary>What the windows between the burn-in and the last round add to √(n·Var) over all the draws.</summary>
    private static double EarlierSpread(Pilot pilot, int channel, long burnIn)
    {
        var total = pilot.Round.Channels[channel].Total;
        var windows = pilot.Earlier.Where(window => window.Start >= burnIn);
        var chains = windows.SelectMany(window => window.ChainTotals(channel)).ToList();
        var sums = chains.Select(chain => chain.Count * (chain.From(total.Origin) - total.Offset));
        return sums.Aggregate(0.0, double.Hypot) / Math.Sqrt(total.Count + chains.Sum(chain => chain.Count));
    }
}
