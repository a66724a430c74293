namespace McmcAssert.Estimators;

/// <summary>The moments of one chain's consecutive batches, for each of its channels.</summary>
/// <param name="isCompact">
/// Set to keep only the means, and the deviations to six digits, in a quarter of the memory. The extremes that are then
/// given back only show whether a batch varied.
/// </param>
internal sealed class BatchTable(bool isCompact = false)
{
    private readonly List<Moments[]> whole = [];
    private readonly List<(long Count, double[] Means, uint[] Deviations)> compact = [];

    public int Count => whole.Count + compact.Count;

    public Moments this[int batch, int channel]
    {
        get
        {
            if (!isCompact)
            {
                return whole[batch][channel];
            }

            var (count, means, deviations) = compact[batch];
            var (mean, deviation) = (means[channel], FromUpperHalf(deviations[channel]));
            return new(count, mean, 0, deviation, mean - deviation, mean + deviation);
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
        var channels = isCompact ? compact[0].Means.Length : whole[0].Length;
        return Of([[.. Enumerable.Range(0, channels).Select(channel => Merge(channel, 0, Count))]], isCompact);
    }

    /// <param name="batch">By channel. A compact table does not keep the array.</param>
    public void Add(Moments[] batch)
    {
        if (isCompact)
        {
            var deviations = Array.ConvertAll(batch, channel => UpperHalf(channel.Deviation));
            compact.Add((batch[0].Count, Array.ConvertAll(batch, channel => channel.Mean), deviations));
        }
        else
        {
            whole.Add(batch);
        }
    }

    // Unlike a float, the upper half of a double keeps its whole range of scales.
    private static uint UpperHalf(double value) => (uint)(BitConverter.DoubleToUInt64Bits(value) >> 32);

    private static double FromUpperHalf(uint bits) => BitConverter.UInt64BitsToDouble((ulong)bits << 32);
}
