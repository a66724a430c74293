namespace McmcAssert.Execution;

internal enum Ending
{
    AsPlanned,
    StoppedEarly,
    OutOfSteps,

    /// <summary>The time limit came, or the pace showed that it would.</summary>
    OutOfTime,

    /// <summary>The pilot's pace showed that the run could not end in time.</summary>
    NotStarted,
}

/// <summary>The finished chains of one sampler in one run, in their planned order.</summary>
/// <param name="checkpoint">Under a time limit, the first chain's channels when its length last doubled.</param>
internal sealed class SamplerDraws(IReadOnlyList<ChainTally> tallies, int[] channels, Moments[]? checkpoint = null)
{
    public IReadOnlyList<ChainTally> Tallies { get; } = tallies;

    /// <summary>Empty if no chain finished.</summary>
    public IReadOnlyDictionary<int, Series> Channels { get; } =
        tallies.Count == 0 ? [] : channels.ToDictionary(channel => channel, tallies.Channels());

    public bool Moved => Tallies.Any(tally => tally.Moved);

    /// <summary>All that is known of a channel: its finished chains, or else the checkpoint, or else nothing.</summary>
    public Moments SoFar(int channel) => Tallies.Count > 0 ? Channels[channel].Total : checkpoint?[channel] ?? default;
}

/// <summary>What a run left behind. All samplers have equally many chains.</summary>
internal sealed record RunDraws(IReadOnlyList<SamplerDraws> Samplers, Ending Ending, Pace Pace)
{
    /// <summary>Each claim's outcome, if the run stopped early.</summary>
    public IReadOnlyList<Outcome>? Decision { get; init; }

    public int Chains => Samplers[0].Tallies.Count;

    public bool IsCutShort => Ending is not (Ending.AsPlanned or Ending.StoppedEarly);

    public Series[] Of(int channel) => Chains == 0 ? [] : [.. Samplers.Select(sampler => sampler.Channels[channel])];

    /// <summary>By sampler, then by chain.</summary>
    public IReadOnlyList<Moments>[] ChainAverages(int channel) => [.. Of(channel).Select(series => series.Chains)];
}
