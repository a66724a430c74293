using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>The second half of the pilot chains so far, and what it says about their mixing.</summary>
internal sealed class PilotRound
{
    public const int Batches = 8;

    /// <summary>Autocorrelation times in a settled chain. Batches are then 8 times long, and understate n·Var by about 6%.</summary>
    public const int TimesPerChain = 64;

    // In settled chains, whole-chain means vary as their batches predict: the ratio is close to χ²(15)/15.
    // It exceeds the first limit 1 time in 200. The second is for watched functions, of which there may be a hundred.
    private const double ChannelGrowth = 2.2;
    private const double WatchedGrowth = 3.5;

    // Lazy, because most rounds are found unsettled by the first function, and there may be a hundred.
    private readonly IEnumerable<Mixing> mixing;

    public PilotRound(DrawSource source, IReadOnlyList<int> measured, ChainTally[] tallies, IEnumerable<MonitoredFunction> watched, long length)
    {
        (Length, Moved) = (length, tallies.Any(tally => tally.Moved));
        Channels = [.. Enumerable.Range(0, source.ChannelCount).Select(tallies.Channel)];
        mixing = measured.Select(channel => new Mixing(source.NameOf(channel), Channels[channel], ChannelGrowth, () => Channels[channel]))
            .Concat(watched.Select(one => new Mixing(one.Name, Series.Of(one.Values, Batches), WatchedGrowth, () => Series.Of(one.Raw, 1))
            {
                IsCoordinate = one.IsCoordinate,
            }));
        IsSettled = mixing.All(one => one.IsSettled);
    }

    /// <summary>Draws per chain in this round, and also before it.</summary>
    public long Length { get; }

    public bool Moved { get; }

    public IReadOnlyList<Series> Channels { get; }

    public bool IsSettled { get; }

    /// <summary>Unsettled, but close enough that a few more doublings should do.</summary>
    public bool IsPromising => !IsSettled && mixing.All(one => one is { Share: < 0.6, Growth: < 5 });

    /// <summary>The autocorrelation time σ²/V of a channel.</summary>
    public double Time(int channel) => Channels[channel].Time(Channels[channel].Spread(Batches));

    /// <summary>Names the function that is furthest from settling, and how it fails to.</summary>
    public string DescribeUnsettled()
    {
        var unsettled = mixing.Where(one => !one.IsSettled).ToList();
        var split = unsettled.Where(one => one.IsSplit).MaxBy(one => one.Share);
        var worst = split ?? unsettled.MaxBy(one => one.Share)!;
        var means = worst.Raw().Chains.Select(chain => chain.Mean).ToList();
        var spread = means.Max() - means.Min();
        var range = $"chain means from {Text.Resolved(means.Min(), spread)} to {Text.Resolved(means.Max(), spread)}";
        var caveat = worst.IsCoordinate ? " If that is only a counter or a setting, leave it out with WithCoordinates." : "";
        return split is not null
            ? $"the pilot chains disagree: they settled in different modes of {worst.Name} ({range}), or phases of a cycle, "
                + $"for {Text.Count(Length)} draws each.{caveat} Give the sampler a move between them"
            : $"the pilot chains did not settle: {worst.Name} still drifts or mixes too slowly ({range}) "
                + $"after {Text.Count(2 * Length)} draws each.{caveat} Tune the sampler or start it nearer the target";
    }

    private sealed class Mixing
    {
        private readonly Series series;

        public Mixing(string name, Series series, double growthLimit, Func<Series> raw)
        {
            (Name, Raw, this.series) = (name, raw, series);
            var batches = series.Spread(Batches);
            Share = series.Time(batches) / batches.BatchLength;
            Growth = batches.Deviation > 0 ? Math.Pow(series.Spread(1).Deviation / batches.Deviation, 2) : 0;
            IsSettled = Share <= (double)Batches / TimesPerChain && Growth <= growthLimit;
        }

        public string Name { get; }

        public Func<Series> Raw { get; }

        public bool IsCoordinate { get; init; }

        /// <summary>The variance of a batch mean as a share of that of one draw: 1 if a batch is no better than a draw.</summary>
        public double Share { get; }

        /// <summary>How much more n·Var is for whole chains than for batches.</summary>
        public double Growth { get; }

        public bool IsSettled { get; }

        /// <summary>The chains differ, although most mix well by themselves.</summary>
        public bool IsSplit => Growth > Batches / 2.0 && 2 * series.Split().Count(MixesAlone) > series.Chains.Count;

        private static bool MixesAlone(Series chain) => chain.Spread(Batches) is var spread && chain.Time(spread) < 0.25 * spread.BatchLength;
    }
}
