using McmcAssert.Estimators;

namespace McmcAssert.Planning;

/// <summary>What discarded runs have shown. No later estimate in the check goes below it.</summary>
internal sealed class Floors
{
    private readonly Dictionary<int, (double RunSpread, double Spread)> channels = [];

    public long BurnIn { get; private set; }

    /// <summary>The longest autocorrelation time that a run has shown.</summary>
    public double Time { get; private set; }

    /// <summary>√(n·Var) and √V, with their margins; 0 if no run was discarded.</summary>
    public (double RunSpread, double Spread) Of(int channel) => channels.GetValueOrDefault(channel);

    public void RaiseBurnIn(long draws) => BurnIn = Math.Max(BurnIn, draws);

    public void Raise(int channel, Series series, BatchSpread spread)
    {
        var factor = Math.Sqrt(VarianceEstimate.Margin(spread.RelativeError));
        var (runSpread, plain) = Of(channel);
        channels[channel] = (Math.Max(runSpread, factor * spread.Deviation), Math.Max(plain, factor * series.Total.Deviation));
        Time = Math.Max(Time, series.Time(spread));
    }
}
