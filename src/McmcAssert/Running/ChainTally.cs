using McmcAssert.Estimators;

namespace McmcAssert.Running;

/// <summary>What one chain of a run leaves behind.</summary>
/// <param name="Batches">By batch, then by channel.</param>
internal sealed record ChainTally(Moments[][] Batches, bool Moved)
{
    /// <summary>Whether the sampler drew from the stream that it was given.</summary>
    public bool UsedRng { get; init; }

    /// <inheritdoc cref="DrawStream.Trail"/>
    public ulong Trail { get; init; }

    /// <summary>The chain or run, as a message names it.</summary>
    public Replicate? Replicate { get; init; }

    /// <summary>The coordinates of the last state, if they were asked for.</summary>
    public double[] End { get; init; } = [];

    public static ChainTally Of(Moments[][] batches, DrawStream stream, Replicate replicate) =>
        new(batches, stream.HasMoved) { UsedRng = replicate.HasDrawn, Trail = stream.Trail, Replicate = replicate };

    public Moments Total(int channel)
    {
        Moments total = default;
        foreach (var batch in Batches)
        {
            total += batch[channel];
        }

        return total;
    }
}
