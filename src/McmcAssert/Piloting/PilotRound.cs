using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>The second half of the pilot chains so far, and what it says about their mixing.</summary>
internal sealed class PilotRound
{
    private readonly Mixing[] measured;

    // Lazy, because most rounds are found unsettled by a channel, and there may be a hundred of these.
    private readonly Lazy<Mixing[]> monitored;

    public PilotRound(DrawSource source, IReadOnlyList<int> measuredChannels, PilotWindow window, PilotSize size)
    {
        (Window, Batches) = (window, size.BatchesPerChain);
        Channels = [.. Enumerable.Range(0, source.ChannelCount).Select(window.Tallies.Channels())];
        var alarm = ChannelAlarm / measuredChannels.Count;
        measured = [.. measuredChannels.Select(i =>
            new Mixing(new(source.NameOf(i)), Channels[i], Batches, alarm, size.Walkers))];
        monitored = new(() =>
        {
            var functions = size.MustMix ? MonitoredFunction.From(window.Snapshots, source).ToList() : [];
            return [.. functions.Select(f => Mixing.Of(f, Batches, size.MonitorAlarm / functions.Count))];
        });
        IsSettled = !size.MustMix || All.All(one => one.IsSettled);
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
    public bool IsStuck =>
        !Moved || (!Channels.Any(channel => channel.Total.Varies) && IdenticalChains.ShareATrail(Window.Tallies));

    public bool IsSettled { get; }

    public bool IsPromising => !IsSettled && All.All(one => one.IsWithin(Promising));

    public bool IsNearlySettled => All.All(one => one.IsWithin(NearlySettled));

    /// <summary>The draws between two snapshots.</summary>
    public double Spacing => (double)Length / Window.Snapshots[0].Count;

    /// <summary>The longest autocorrelation time of anything measured or monitored, in draws, and at least 1.</summary>
    public double SlowestTime => All.Select(one => one.Time * (one.Monitored is null ? 1 : Spacing)).Append(1).Max();

    private IEnumerable<Mixing> All => measured.Concat(new[] { monitored }.SelectMany(lazy => lazy.Value));

    public BatchSpread Spread(int channel) => Channels[channel].Spread(Batches);

    /// <summary>The autocorrelation time σ²/V of a channel.</summary>
    public double Time(int channel) => Channels[channel].Time(Spread(channel));

    /// <summary>The function that is furthest from settling, and how it fails to.</summary>
    public Unsettled WhyUnsettled(int stepsPerDraw)
    {
        var unsettled = All.Where(one => !one.IsSettled).ToList();
        var split = unsettled.Where(one => one.IsSplit).MaxBy(one => one.Share);
        var worst = split ?? unsettled.MaxBy(one => one.Share)!;
        var statisticsSettled = unsettled.Where(one => one.Name.Coordinate is null)
            .All(one => one.HasLongBatches && one.Growth < GrowthByChance);
        return new(worst.Name, (worst.ChainMeans.Min(), worst.ChainMeans.Max()), Length * stepsPerDraw)
        {
            IsSplit = split is not null,
            IsOnlyTheState = worst.Name.Coordinate is not null && measured.Length > 0 && statisticsSettled,
        };
    }
}
