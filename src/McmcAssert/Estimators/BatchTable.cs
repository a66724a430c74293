namespace McmcAssert.Estimators;

/// <summary>The moments of one chain's consecutive batches, for each of its channels.</summary>
/// <param name="isCompact">
/// Set to keep only means and deviations, in a third of the memory. The extremes that are then given back only show
/// whether a batch varied.
/// </param>
internal sealed class BatchTable(bool isCompact = false)
{
    private readonly List<Moments[]> whole = [];
    private readonly List<(long Count, (double Mean, double Deviation)[] Channels)> compact = [];

    public int Count => whole.Count + compact.Count;

    public Moments this[int batch, int channel]
    {
        get
        {
            if (!isCompact)
            {
                return whole[batch][channel];
            }

            var (mean, deviation) = compact[batch].Channels[channel];
            return new(compact[batch].Count, mean, 0, deviation, mean - deviation, mean + deviation);
        }
    }

    /// <param name="batches">By batch, then by channel.</param>
    public static BatchTable Of(IEnumerable<Moments[]> batches, bool isCompact = false)
    {
        var table = new BatchTable(isCompact);
        foreach (var batch in batches)
        {
            table.Add(batch);
        }

        return table;
    }

    public Moments Merge(int channel, int first, int count)
    {
        Moments total = default;
        for (var batch = first; batch < first + count; batch++)
        {
            total += this[batch, channel];
        }

        return total;
    }

    /// <summary>The same chain as one batch.</summary>
    public BatchTable Merged()
    {
        var channels = isCompact ? compact[0].Channels.Length : whole[0].Length;
        return Of([[.. Enumerable.Range(0, channels).Select(channel => Merge(channel, 0, Count))]], isCompact);
    }

    private void Add(Moments[] batch)
    {
        if (isCompact)
        {
            compact.Add((batch[0].Count, Array.ConvertAll(batch, channel => (channel.Mean, channel.Deviation))));
        }
        else
        {
            whole.Add(batch);
        }
    }
}
