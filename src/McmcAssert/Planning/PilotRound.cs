using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>The second half of the pilot chains so far, and what it says about their mixing.</summary>
internal sealed class PilotRound
{
    /// <summary>Batches in all chains together. They measure n·Var to about an eighth.</summary>
    public const int BatchesInAll = 128;

    // A false alarm doubles the pilot. These are for all measured channels together, and for all monitored functions.
    private const double ChannelAlarm = 0.01;
    private const double MonitorAlarm = 0.003;

    private readonly Mixing[] measured;

    // Lazy, because most rounds are found unsettled by a channel, and there may be a hundred of these.
    private readonly Lazy<Mixing[]> monitored;

    public PilotRound(DrawSource source, IReadOnlyList<int> measuredChannels, PilotWindow window)
    {
        (Window, Batches) = (window, BatchesInAll / window.Tallies.Count);
        Channels = [.. Enumerable.Range(0, source.ChannelCount).Select(window.Tallies.Channel)];
        measured = [.. measuredChannels.Select(c => new Mixing(source.NameOf(c), Channels[c], Batches, ChannelAlarm / measuredChannels.Count))];
        monitored = new(() =>
        {
            var functions = MonitoredFunction.From(window.Snapshots, source).ToList();
            return [.. functions.Select(f => new Mixing(f.Name, Series.Of(f.Values, Batches), Batches, MonitorAlarm / functions.Count) { Monitored = f })];
        });
        IsSettled = All.All(one => one.IsSettled);
    }

    public PilotWindow Window { get; }

    /// <summary>Draws per chain in this round, and also before it.</summary>
    public long Length => Window.Length;

    /// <summary>The batches in each chain that mixing is judged on.</summary>
    public int Batches { get; }

    public IReadOnlyList<Series> Channels { get; }

    public IReadOnlyList<Mixing> Monitored => monitored.Value;

    public bool Moved => Window.Tallies.Any(tally => tally.Moved);

    /// <summary>Nothing moved, or nothing but the same states in every chain.</summary>
    public bool IsLifeless => !Moved || (!Channels.Any(channel => channel.Total.Varies) && IdenticalChains.ShareATrail(Window.Tallies));

    public bool IsSettled { get; }

    /// <summary>Unsettled, but close enough that a few more doublings should do.</summary>
    public bool IsPromising => !IsSettled && All.All(one => one is { Share: < 0.6, Growth: < 5 });

    /// <summary>Close enough that one more doubling should do.</summary>
    public bool IsNearlySettled => All.All(one => one.Share < 1.6 / Mixing.TimesPerBatch && one.Growth < 3);

    /// <summary>The draws between two snapshots.</summary>
    public double Spacing => (double)Length / Window.Snapshots[0].Count;

    /// <summary>The longest autocorrelation time of anything measured or monitored, in draws, and at least 1.</summary>
    public double SlowestTime => All.Select(one => one.Time * (one.Monitored is null ? 1 : Spacing)).Append(1).Max();

    private IEnumerable<Mixing> All => measured.Concat(new[] { monitored }.SelectMany(lazy => lazy.Value));

    public BatchSpread Spread(int channel) => Channels[channel].Spread(Batches);

    /// <summary>The autocorrelation time σ²/V of a channel.</summary>
    public double Time(int channel) => Channels[channel].Time(Spread(channel));

    /// <summary>Names the function that is furthest from settling, and how it fails to.</summary>
    public string DescribeUnsettled()
    {
        var unsettled = All.Where(one => !one.IsSettled).ToList();
        var split = unsettled.Where(one => one.IsSplit).MaxBy(one => one.Share);
        var worst = split ?? unsettled.MaxBy(one => one.Share)!;
        var (least, most) = (worst.ChainMeans.Min(), worst.ChainMeans.Max());
        var range = $"chain means from {Text.Resolved(least, most - least)} to {Text.Resolved(most, most - least)}";
        var symptom = split is not null
            ? $"the pilot chains disagree: they settled in different modes of {worst.Name} ({range}), or phases of a cycle, for {Text.Count(Length)} draws each."
            : $"the pilot chains did not settle: {worst.Name} still drifts or mixes too slowly ({range}) after {Text.Count(2 * Length)} draws each.";
        var cure = split is not null ? "give the sampler a move between the modes" : "tune the sampler or start it nearer the target";
        const string Harmless = "an angle that is not wrapped, labels that can swap, a counter or a setting";

        // A statistic that is itself not settled can look so by chance in a late round, but never by far.
        var onlyTheState = worst.Monitored is { IsCoordinate: true }
            && unsettled.TrueForAll(one => one.Monitored is { IsCoordinate: true } || (one.Share <= 1.0 / Mixing.TimesPerBatch && one.Growth < 4));
        return onlyTheState && measured.Length > 0
            ? $"the statistic settled, but the state did not; {symptom} If that is harmless ({Harmless}), say what matters with WithCoordinates. If not, {cure}"
            : $"{symptom} To mend that, {cure}";
    }
}
