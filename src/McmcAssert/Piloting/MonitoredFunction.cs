using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>A function of the state that a pilot monitors for slow or separate modes.</summary>
/// <param name="Column">Where it is in a snapshot.</param>
/// <param name="Raw">The column as the user knows it, by chain and snapshot.</param>
/// <param name="Transform">Makes it bounded, so that heavy tails do not pass for slow mixing.</param>
internal sealed record MonitoredFunction(FunctionName Name, int Column, double[][] Raw, Func<double, double> Transform)
{
    /// <summary>The transformed values, by chain and snapshot.</summary>
    public double[][] Values => Array.ConvertAll(Raw, chain => Array.ConvertAll(chain, Transform.Invoke));

    /// <summary>
    /// Each column of the snapshots that varies at random, and its distance from its median: the second sees
    /// modes that differ only in width, and plays the part of the squares in Gyori &amp; Paulin's gap estimator.
    /// </summary>
    /// <param name="snapshots">By chain, then by time.</param>
    public static IEnumerable<MonitoredFunction> From(IReadOnlyList<List<double[]>> snapshots, DrawSource source)
    {
        var columns = snapshots.Min(chain => chain.Min(snapshot => snapshot.Length));
        for (var column = 0; column < columns; column++)
        {
            double[][] raw = [.. snapshots.Select(chain => chain.Select(snapshot => snapshot[column]).ToArray())];
            var name = NameOf(source, column, columns);

            // A coordinate that all chains share, such as a step counter, says nothing about mixing.
            var isShared = name.Coordinate is not null
                && raw.Length > 1
                && raw.All(chain => chain.AsSpan().SequenceEqual(raw[0]));
            if (!isShared && Scale(raw) is var (median, unit))
            {
                yield return new(name, column, raw, Clipped);
                yield return new(name with { IsSpread = true }, column, raw, x => Math.Abs(Clipped(x)));

                double Clipped(double x) => Math.Clamp((x - median) / unit, -MonitorReach, MonitorReach);
            }
        }
    }

    public static FunctionName NameOf(DrawSource source, int column, int columns)
    {
        var statistics = Snapshots.StatisticsOf(source);
        var (index, count) = (column - statistics, columns - statistics);
        return index < 0
            ? new(source.NameOf(column))
            : new(source.CoordinateNames?.Count == count ? source.CoordinateNames[index] : null)
            {
                Coordinate = (index, count),
            };
    }

    /// <summary>A median and a spread, from a sample of the values; null if they are constant or not finite.</summary>
    private static (double Median, double Unit)? Scale(double[][] raw)
    {
        var extremes = Moments.Merge([.. raw.Select(chain => Moments.Of(chain))]);
        if (!extremes.Varies || !double.IsFinite(extremes.Offset))
        {
            return null;
        }

        var length = raw[0].Length;
        var picks = Enumerable.Range(0, raw.Length * length / MedianStride).Select(i => i * MedianStride);
        double[] sample = [.. picks.Select(pick => raw[pick / length][pick % length])];
        Array.Sort(sample);
        var quartiles = sample[3 * sample.Length / 4] - sample[sample.Length / 4];
        return (sample[sample.Length / 2], quartiles > 0 ? quartiles : extremes.Max - extremes.Min);
    }
}
