namespace McmcAssert.Estimators;

/// <summary>
/// Quantiles of a stream in constant memory. Bins are 1/64 of a unit wide near the centre and widen in proportion
/// to the distance from it, so the result is sharp where a tolerance is, and still has two digits far away.
/// </summary>
internal sealed class QuantileSketch(double centre, double unit)
{
    private const int BinsPerSide = 2048;
    private const int DroppedBits = 52 - 6;

    private readonly long[] counts = new long[2 * BinsPerSide];
    private readonly double[] lows = new double[2 * BinsPerSide];
    private readonly double[] highs = new double[2 * BinsPerSide];

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            // A positive double's bits are a piecewise linear logarithm of it.
            var distance = (value - centre) / unit;
            var bits = BitConverter.DoubleToInt64Bits(1 + Math.Abs(distance)) - BitConverter.DoubleToInt64Bits(1.0);
            var outward = (int)Math.Min(BinsPerSide - 1, bits >> DroppedBits);
            Include(BinsPerSide + (outward ^ (int)(BitConverter.DoubleToInt64Bits(distance) >> 63)), 1, value, value);
        }
    }

    /// <summary>The least value with a share q of the stream at or below it, interpolated within its bin.</summary>
    public double Quantile(double q)
    {
        var (rank, bin) = (Math.Max(1, Math.Ceiling(q * counts.Sum())), 0);
        for (; rank > counts[bin]; bin++)
        {
            rank -= counts[bin];
        }

        return lows[bin] + (highs[bin] - lows[bin]) * (rank - 1) / Math.Max(1, counts[bin] - 1);
    }

    private void Include(int bin, long count, double low, double high)
    {
        var empty = counts[bin] == 0;
        counts[bin] += count;
        lows[bin] = empty ? low : double.MinNative(lows[bin], low);
        highs[bin] = empty ? high : double.MaxNative(highs[bin], high);
    }
}
