using McmcAssert.Estimators;

namespace McmcAssert.Planning;

/// <summary>A function of the state that a pilot watches for slow or separate modes, by chain and snapshot.</summary>
/// <param name="Raw">The values as the user knows them.</param>
/// <param name="Values">A bounded transform of them, so that heavy tails do not pass for slow mixing.</param>
/// <param name="IsCoordinate">Whether it is one of several numbers in the state, which may be mere bookkeeping.</param>
internal sealed record MonitoredFunction(string Name, double[][] Raw, double[][] Values, bool IsCoordinate)
{
    private const double Reach = 3;
    private const int SampleStride = 13;

    /// <summary>
    /// Each column of the snapshots that varies at random, and its distance from its median: the second sees
    /// modes that differ only in width, and plays the part of the squares in Gyori &amp; Paulin's gap estimator.
    /// </summary>
    /// <param name="snapshots">By chain, then by time; the statistics, then the coordinates.</param>
    public static IEnumerable<MonitoredFunction> From(IReadOnlyList<List<double[]>> snapshots, IReadOnlyList<string> statistics)
    {
        var columns = snapshots.Min(chain => chain.Min(snapshot => snapshot.Length));
        for (var column = 0; column < columns; column++)
        {
            double[][] raw = [.. snapshots.Select(chain => Column(chain, column))];

            // A coordinate that all chains share, such as a step counter, says nothing about mixing.
            var shared = column >= statistics.Count && raw.All(chain => chain.AsSpan().SequenceEqual(raw[0]));
            if (!shared && Standardise(raw) is { } values)
            {
                var name = column < statistics.Count ? statistics[column]
                    : columns == statistics.Count + 1 ? "the state"
                    : $"coordinate {column - statistics.Count + 1} of the state";
                var isCoordinate = column >= statistics.Count && columns > statistics.Count + 1;
                yield return new(name, raw, values, isCoordinate);
                yield return new($"the spread of {name}", raw, Array.ConvertAll(values, chain => Array.ConvertAll(chain, Math.Abs)), isCoordinate);
            }
        }
    }

    private static double[] Column(List<double[]> snapshots, int column)
    {
        var values = new double[snapshots.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = snapshots[i][column];
        }

        return values;
    }

    private static double[][]? Standardise(double[][] raw)
    {
        var all = new List<double>(raw.Sum(chain => chain.Length));
        Array.ForEach(raw, chain => all.AddRange(chain.AsSpan()));
        var extremes = Moments.Of(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(all));
        if (!extremes.Varies || !double.IsFinite(extremes.Offset))
        {
            return null;
        }

        double[] sample = [.. Enumerable.Range(0, all.Count / SampleStride).Select(i => all[i * SampleStride])];
        Array.Sort(sample);
        var (median, quartiles) = (sample[sample.Length / 2], sample[3 * sample.Length / 4] - sample[sample.Length / 4]);
        var unit = quartiles > 0 ? quartiles : extremes.Max - extremes.Min;
        return Array.ConvertAll(raw, chain =>
        {
            var values = new double[chain.Length];
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = Math.Clamp((chain[i] - median) / unit, -Reach, Reach);
            }

            return values;
        });
    }
}
