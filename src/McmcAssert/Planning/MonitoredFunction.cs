using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>A function of the state that a pilot monitors for slow or separate modes.</summary>
/// <param name="Column">Where it is in a snapshot.</param>
/// <param name="Raw">The column as the user knows it, by chain and snapshot.</param>
/// <param name="Transform">Makes it bounded, so that heavy tails do not pass for slow mixing.</param>
/// <param name="IsCoordinate">Whether it is a number in the state, and not a statistic.</param>
internal sealed record MonitoredFunction(string Name, int Column, double[][] Raw, Func<double, double> Transform, bool IsCoordinate)
{
    private const double Reach = 3;
    private const int SampleStride = 13;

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
        var statistics = FirstCoordinate(source);
        for (var column = 0; column < columns; column++)
        {
            double[][] raw = [.. snapshots.Select(chain => ColumnOf(chain, column))];

            // A coordinate that all chains share, such as a step counter, says nothing about mixing.
            var isCoordinate = column >= statistics;
            var isShared = isCoordinate && raw.All(chain => chain.AsSpan().SequenceEqual(raw[0]));
            if (!isShared && Scale(raw) is var (median, unit))
            {
                var name = isCoordinate ? NameOfCoordinate(source, column - statistics, columns - statistics) : source.NameOf(column);
                yield return new(name, column, raw, x => Math.Clamp((x - median) / unit, -Reach, Reach), isCoordinate);
                yield return new($"the spread of {name}", column, raw, x => Math.Min(Math.Abs(x - median) / unit, Reach), isCoordinate);
            }
        }
    }

    /// <summary>Where the coordinates begin in a snapshot.</summary>
    public static int FirstCoordinate(DrawSource source) => source.Statistics.Count <= DrawStream.MaxStatisticsInSnapshot ? source.Statistics.Count : 0;

    public static string NameOfCoordinate(DrawSource source, int index, int count) =>
        source.CoordinateNames?.Count == count ? source.CoordinateNames[index]
        : count == 1 ? "the state"
        : $"coordinate {index + 1} of the state";

    private static double[] ColumnOf(List<double[]> snapshots, int column)
    {
        var values = new double[snapshots.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = snapshots[i][column];
        }

        return values;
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
        double[] sample = [.. Enumerable.Range(0, raw.Length * length / SampleStride).Select(i => raw[i * SampleStride / length][i * SampleStride % length])];
        Array.Sort(sample);
        var quartiles = sample[3 * sample.Length / 4] - sample[sample.Length / 4];
        return (sample[sample.Length / 2], quartiles > 0 ? quartiles : extremes.Max - extremes.Min);
    }
}
