namespace McmcAssert.Audit;

/// <summary>Tests of a declared variance on a run's own draws, which hold however heavy the tails are.</summary>
internal static class VarianceProofs
{
    // The pooled variance, the chains' variances, and the share of distant draws.
    private const int Tests = 3;

    // Nearly all, so that a large excess wins at once, while one quiet chain cannot lose everything.
    private const double Stake = 0.9;

    // In declared deviations.
    private static readonly double[] Reaches = [1.25, 1.5, 2, 3, 5];

    /// <summary>
    /// Whether the draws refute the deviation. For a true one, that has probability at most <paramref name="level"/>.
    /// </summary>
    /// <param name="values">The draws themselves, if they were kept.</param>
    public static bool Refute(
        double deviation, Series series, IReadOnlyList<double[]>? values, Dependence? dependence, double level)
    {
        var threshold = Math.Log(Tests / level);

        // Markov's inequality: under any dependence, a sample variance has an expectation of at most V.
        var pooled = 2 * Math.Log(series.Total.Deviation / deviation);

        // So has each chain's. Bets on them are independent, and multiply (Ville's inequality).
        var ratios = series.Chains.Select(chain => Math.Pow(chain.Deviation / deviation, 2));
        if (Math.Max(pooled, ratios.Sum(ratio => Math.Log(1 - Stake + Stake * ratio))) >= threshold)
        {
            return true;
        }

        return values is not null
            && dependence is { Input.Source: InputSource.Declared }
            && AreTooOftenFar(deviation, values, dependence, level / Tests);
    }

    // By Chebyshev's inequality, at most a share 1/k² of the target lies k deviations from its mean, wherever that is.
    private static bool AreTooOftenFar(
        double deviation, IReadOnlyList<double[]> values, Dependence dependence, double level)
    {
        double[] sorted = [.. values.SelectMany(chain => chain)];
        Array.Sort(sorted);
        return Reaches.Any(reach =>
        {
            var leastShareFar = 1 - (double)MostWithin(sorted, 2 * reach * deviation) / sorted.Length;
            var (lower, _) = dependence.MeanLimits(leastShareFar, sorted.Length, level / Reaches.Length);
            return lower > 1 / (reach * reach);
        });
    }

    private static int MostWithin(double[] sorted, double width)
    {
        var most = 0;
        for (int first = 0, last = 0; last < sorted.Length; last++)
        {
            while (sorted[last] - sorted[first] > width)
            {
                first++;
            }

            most = Math.Max(most, last - first + 1);
        }

        return most;
    }
}
