using MathNet.Numerics.Distributions;

namespace McmcAssert.Tool.Report;

/// <summary>How each chain's draws fall into equal bins of the pooled ranks (Vehtari et al. 2021).</summary>
internal sealed class RankHistogram
{
    /// <summary>The chance that the band holds every bin of every drawn chain, if the chains mix well.</summary>
    public const double BandLevel = 0.95;

    // Enough to resolve the autocorrelation of any chain that is long enough for a band to mean something.
    private const int MostBatches = 250;

    // Beyond this a beta law is as good as normal, and slow to invert.
    private const double NearlyNormal = 1e4;

    private readonly int[] lengths;
    private readonly int batchLength;

    // By chain, bin and batch. A chain's last batch may be short.
    private readonly double[][][] counts;

    /// <remarks>
    /// Tied draws are spread evenly over the ranks that they share, so a discrete variable that mixes well looks level.
    /// </remarks>
    public RankHistogram(IReadOnlyList<double[]> chains, int bins)
    {
        lengths = [.. chains.Select(chain => chain.Length)];
        batchLength = (lengths.Max() - 1) / MostBatches + 1;
        double[] pooled = [.. chains.SelectMany(chain => chain)];
        Array.Sort(pooled);
        var edges = Enumerable.Range(0, bins + 1).Select(edge => Edge.At(pooled, (double)edge / bins)).ToArray();
        counts = [.. chains.Select(chain => CountByBatch(chain, edges))];
    }

    /// <summary>For each chain, its draws in each bin, over what uniform ranks would give.</summary>
    public double[][] Shares =>
        [.. counts.Select((chain, c) => Array.ConvertAll(chain, bin => bin.Sum() * chain.Length / lengths[c]))];

    private int Bins => counts[0].Length;

    /// <summary>
    /// For each bin, the limits of <see cref="Shares"/> for independent chains with one law. A chain's part of a bin is
    /// given the beta law of its mean and variance, and the level is split over bins and chains (Bonferroni). The
    /// variance is estimated within the chains, so autocorrelation widens the band and disagreement does not.
    /// </summary>
    public (double Low, double High)[] Band(int chainsDrawn)
    {
        var tail = (1 - BandLevel) / (2 * Bins * chainsDrawn);
        var all = lengths.Sum(length => (double)length);

        // The shortest chain varies most, so its band holds the others too.
        var (shortest, inBin) = (lengths.Min(), all / Bins);
        var mean = shortest / all;
        return [.. Enumerable.Range(0, Bins).Select(bin =>
        {
            var variance = VariancePerDraw(bin) * shortest * (1 - mean) / (inBin * inBin);
            var (low, high) = BetaLimits(mean, variance, tail);
            return (low / mean, high / mean);
        })];
    }

    private static (double Low, double High) BetaLimits(double mean, double variance, double tail)
    {
        var size = mean * (1 - mean) / variance - 1;
        if (size < 1)
        {
            return (0, 1);
        }

        if (size > NearlyNormal)
        {
            var reach = -Normal.InvCDF(0, 1, tail) * Math.Sqrt(variance);
            return (Math.Max(0, mean - reach), mean + reach);
        }

        var (a, b) = (mean * size, (1 - mean) * size);
        return (Beta.InvCDF(a, b, tail), Beta.InvCDF(a, b, 1 - tail));
    }

    /// <summary>The asymptotic variance of a bin's indicator, by Geyer's (1992) initial positive sequence.</summary>
    private double VariancePerDraw(int bin)
    {
        var centred = counts.Select((chain, c) => Centred(chain[bin].AsSpan(0, lengths[c] / batchLength))).ToList();
        var batches = centred.Sum(series => series.Length);
        var (variance, lags) = (Covariance(0), 0);
        var sum = -variance;
        while (Covariance(lags) + Covariance(lags + 1) is > 0 and var pair)
        {
            sum += 2 * pair;
            lags += 2;
        }

        // Centring each chain takes away about this share of a sum over that many lags on both sides.
        var kept = Math.Max(0.5, 1 - (2.0 * lags - 1) * centred.Count / batches);
        return Math.Max(variance, sum / kept) / batchLength;

        double Covariance(int lag) =>
            centred.Sum(series => series.Zip(series.Skip(lag), (first, second) => first * second).Sum()) / batches;
    }

    private static double[] Centred(ReadOnlySpan<double> series)
    {
        var values = series.ToArray();
        var mean = values.DefaultIfEmpty().Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    private double[][] CountByBatch(double[] chain, Edge[] edges)
    {
        var below = chain.Chunk(batchLength).Select(batch => Array.ConvertAll(edges, edge => edge.CountBelow(batch)))
            .ToArray();
        return [.. Enumerable.Range(0, edges.Length - 1)
            .Select(bin => Array.ConvertAll(below, batch => batch[bin + 1] - batch[bin]))];
    }

    /// <param name="TiedShare">How much of each draw that equals <paramref name="Value"/> lies below the edge.</param>
    private readonly record struct Edge(double Value, double TiedShare)
    {
        public static Edge At(double[] sorted, double share)
        {
            var rank = share * sorted.Length;
            var value = sorted[Math.Min((int)rank, sorted.Length - 1)];
            var (less, atMost) = (SortedValues.CountBelow(sorted, value), SortedValues.CountAtMost(sorted, value));
            return new(value, (rank - less) / (atMost - less));
        }

        public double CountBelow(double[] draws)
        {
            var (less, equal) = (0, 0);
            foreach (var draw in draws)
            {
                less += draw < Value ? 1 : 0;
                equal += draw == Value ? 1 : 0;
            }

            return less + TiedShare * equal;
        }
    }
}
