using static McmcAssert.Piloting.PilotPolicy;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace McmcAssert.Piloting;

/// <summary>How well the pilot's chains mix in one function of the state.</summary>
internal sealed class Mixing
{
    private readonly Series series;
    private readonly int batches;

    /// <param name="batches">The batches in each chain.</param>
    /// <param name="falseAlarm">How often settled chains may look unsettled through their longer batches.</param>
    /// <param name="walkers">How many of the values make one sweep.</param>
    public Mixing(FunctionName name, Series series, int batches, double falseAlarm, int walkers = 1)
    {
        (Name, this.series, this.batches) = (name, series, batches);
        var spread = series.Spread(batches);
        // A sweep averages over its walkers, so σ²/V of an ensemble's draws is a time in sweeps.
        Time = series.Time(spread) * walkers;
        Share = Time / spread.BatchLength;
        Growth = spread.Deviation > 0 ? Math.Pow(series.Spread(1).Deviation / spread.Deviation, 2) : 0;
        var levels = int.Log2(batches);
        var longer = Enumerable.Range(0, levels).Select(level => series.Spread(1 << level));
        IsSettled = HasLongBatches && longer.All(other => ChanceOfGrowth(spread, other) >= falseAlarm / levels);
    }

    public FunctionName Name { get; }

    /// <summary>Null for a measured channel.</summary>
    public MonitoredFunction? Monitored { get; private init; }

    /// <summary>The autocorrelation time, in the values that were given.</summary>
    public double Time { get; }

    /// <summary>The variance of a batch mean as a share of that of one draw: 1 if a batch is no better.</summary>
    public double Share { get; }

    /// <summary>How much more n·Var is for whole chains than for batches.</summary>
    public double Growth { get; }

    public bool HasLongBatches => Share <= 1.0 / TimesPerBatch;

    public bool IsSettled { get; }

    /// <summary>The chains differ, although most mix well by themselves.</summary>
    public bool IsSplit => Growth > batches / 2.0 && 2 * series.Split().Count(MixesAlone) > series.ChainCount;

    /// <summary>Each chain's mean, as the user knows the function.</summary>
    public IEnumerable<double> ChainMeans =>
        Monitored?.Raw.Select(chain => chain.Average()) ?? series.Chains.Select(chain => chain.Mean);

    public static Mixing Of(MonitoredFunction f, int batches, double falseAlarm) =>
        new(f.Name, Series.Of(f.Values, batches), batches, falseAlarm) { Monitored = f };

    /// <summary>
    /// How often independent normal batches give longer ones that vary this much. The longer ones' share of the sum of
    /// squares has a beta law.
    /// </summary>
    public static double ChanceOfGrowth(BatchSpread shorter, BatchSpread longer)
    {
        if (shorter.Deviation == 0)
        {
            return 1;
        }

        double between = longer.Batches - 1, all = shorter.Batches - 1;
        var share = Math.Pow(longer.Deviation / shorter.Deviation, 2) / ExpectedGrowth * between / all;
        return SpecialFunctions.BetaRegularized((all - between) / 2, between / 2, Math.Clamp(1 - share, 0, 1));
    }

    public bool IsWithin((double Share, double Growth) limits) => Share < limits.Share && Growth < limits.Growth;

    private bool MixesAlone(Series chain) =>
        chain.Spread(batches) is var spread && chain.Time(spread) < spread.BatchLength / TimesToMixAlone;
}
