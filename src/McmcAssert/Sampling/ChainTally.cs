namespace McmcAssert.Sampling;

/// <summary>What one chain of a run leaves behind.</summary>
/// <param name="Trail">A hash of the states that were looked at while no statistic varied.</param>
internal sealed record ChainTally(Replicate Replicate, BatchTable Batches, bool Moved, ulong Trail)
{
    /// <summary>Whether the sampler drew from the stream that it was given.</summary>
    public bool UsedRng { get; } = Replicate.HasDrawn;

    /// <summary>The coordinates of the last state, if they were asked for.</summary>
    public double[] End { get; init; } = [];

    public ChainTally EndingAt(DrawStream stream) => this with { End = [.. stream.Coordinates()] };

    public Moments Total(int channel) => Batches.Merge(channel, 0, Batches.Count);
}
