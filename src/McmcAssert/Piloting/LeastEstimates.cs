using System.Collections.Immutable;

namespace McmcAssert.Piloting;

/// <summary>What discarded runs have shown. No later estimate in the check goes below it.</summary>
/// <param name="Time">The longest autocorrelation time.</param>
/// <param name="Channels">√(n·Var) and √V, with their margins.</param>
internal sealed record LeastEstimates(
    long BurnIn, double Time, ImmutableDictionary<int, (double RunSpread, double Spread)> Channels)
{
    public static LeastEstimates None { get; } = new(0, 0, []);

    public (double RunSpread, double Spread) Of(int channel) => Channels.GetValueOrDefault(channel);

    public LeastEstimates Raised(int channel, Series series, BatchSpread spread)
    {
        var factor = Math.Sqrt(PilotPolicy.Margin(spread.RelativeError));
        var runSpread = Math.Max(Of(channel).RunSpread, factor * spread.Deviation);
        var plain = Math.Max(Of(channel).Spread, factor * series.Total.Deviation);
        return new(BurnIn, Math.Max(Time, series.Time(spread)), Channels.SetItem(channel, (runSpread, plain)));
    }
}
