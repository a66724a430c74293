using System.Numerics;

namespace McmcAssert.Estimators;

/// <summary>An order statistic of many parts of one run, from a single sort of the whole.</summary>
internal static class ResampledQuantiles
{
    /// <summary>
    /// The draw with <paramref name="index"/> others below it in each overlapping window, in n·log n time for all.
    /// </summary>
    public static double[] OfWindows(SortedDraws sorted, int length, int index)
    {
        var ranks = new int[sorted.Places.Length];
        for (var rank = 0; rank < ranks.Length; rank++)
        {
            ranks[sorted.Places[rank]] = rank;
        }

        var (window, quantiles) = (new RankSet(ranks.Length), new double[ranks.Length - length + 1]);
        for (int end = 0, start = 1 - length; end < ranks.Length; end++, start++)
        {
            window.Add(ranks[end], 1);
            if (start >= 0)
            {
                quantiles[start] = sorted.Values[window.At(index)];
                window.Add(ranks[start], -1);
            }
        }

        return quantiles;
    }

    /// <summary>
    /// The same for runs joined from blocks drawn with replacement. Such a run is known by how often it holds each
    /// block.
    /// </summary>
    public static double[] OfBlockResamples(SortedDraws sorted, int length, int index, int resamples, Random rng)
    {
        var blocks = sorted.Places.Length / length;
        var blockOfRank = Array.ConvertAll(sorted.Places, place => place / length);

        // The last entry stands for the draws after the last whole block, and stays 0.
        var (copies, quantiles) = (new int[blocks + 1], new double[resamples]);
        for (var resample = 0; resample < resamples; resample++)
        {
            Array.Clear(copies);
            for (var i = 0; i < blocks; i++)
            {
                copies[rng.Next(blocks)]++;
            }

            var rank = -1;
            for (var seen = 0; seen <= index;)
            {
                seen += copies[blockOfRank[++rank]];
            }

            quantiles[resample] = sorted.Values[rank];
        }

        return quantiles;
    }

    /// <summary>A set of ranks as Fenwick's (1994) tree of counts.</summary>
    private sealed class RankSet(int capacity)
    {
        private readonly int[] counts = new int[BitOperations.RoundUpToPowerOf2((uint)capacity)];

        public void Add(int rank, int count)
        {
            for (var node = rank + 1; node < counts.Length; node += node & -node)
            {
                counts[node] += count;
            }
        }

        /// <summary>The member with <paramref name="index"/> others below it.</summary>
        public int At(int index)
        {
            var rank = 0;
            for (var step = counts.Length / 2; step > 0; step /= 2)
            {
                if (counts[rank + step] <= index)
                {
                    rank += step;
                    index -= counts[rank];
                }
            }

            return rank;
        }
    }
}
