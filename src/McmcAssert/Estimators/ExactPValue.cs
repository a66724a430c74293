using MathNet.Numerics;

namespace McmcAssert.Estimators;

/// <summary>
/// P-values that are valid at every sample size: under the null hypothesis, P(p ≤ u) ≤ u. They need independent draws,
/// so they are not for consecutive states of a chain.
/// </summary>
public static class ExactPValue
{
    /// <summary>
    /// The Kolmogorov–Smirnov test that two samples of equal size have one law, with Gnedenko and Korolyuk's exact
    /// tail. Ties make it conservative.
    /// </summary>
    /// <returns>The largest distance between the two empirical distribution functions, and its p-value.</returns>
    public static (double Distance, double PValue) TwoSample(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (first.IsEmpty || first.Length != second.Length)
        {
            throw new ArgumentException(
                $"The samples must have the same size, at least 1, but have {first.Length} and {second.Length}.",
                nameof(second));
        }

        var (a, b, n) = (Sorted(first, nameof(first)), Sorted(second, nameof(second)), first.Length);
        var lead = 0;
        for (int i = 0, j = 0; i < n && j < n;)
        {
            var value = Math.Min(a[i], b[j]);
            (i, j) = (Past(a, i, value), Past(b, j, value));
            lead = Math.Max(lead, Math.Abs(i - j));
        }

        return ((double)lead / n, LeadTail(n, lead));
    }

    /// <summary>
    /// The test that independent ranks are uniform. It doubles the smaller of two p-values: the
    /// Dvoretzky–Kiefer–Wolfowitz bound, which sees a drift, and the exact binomial tail of the most extreme count
    /// times the number of ranks, which sees a spike.
    /// </summary>
    /// <param name="counts">How often each rank occurred, in order.</param>
    /// <returns>
    /// The largest distance of the ranks' distribution function from the uniform one, and the p-value.
    /// </returns>
    public static (double Distance, double PValue) UniformRanks(ReadOnlySpan<long> counts)
    {
        var ranks = Require.AtLeast(counts.Length, 2, "the number of ranks");
        var n = Require.AtLeast(
            counts.ToArray().Sum(count => Require.AtLeast(count, 0, "a count")), 1, "the sum of the counts");
        double distance = 0, smallestTail = 1, share = 1.0 / ranks, below = 0;
        for (var rank = 0; rank < ranks; rank++)
        {
            var count = counts[rank];
            below += count;
            distance = Math.Max(distance, Math.Abs(below / n - (rank + 1.0) / ranks));
            smallestTail = Math.Min(
                smallestTail, Math.Min(BinomialTail(n, count, share), BinomialTail(n, n - count, 1 - share)));
        }

        return (distance, Math.Min(
            1, 2 * Math.Min(2 * Math.Exp(-2 * distance * distance * n), ranks * 2 * smallestTail)));
    }

    private static double BinomialTail(long trials, long atLeast, double chance) =>
        atLeast == 0 ? 1 : SpecialFunctions.BetaRegularized(atLeast, trials - atLeast + 1, chance);

    // P(one sample ever leads by j or more) = 2·Σ (−1)^(i+1)·C(2n, n − ij)/C(2n, n).
    private static double LeadTail(int n, int lead)
    {
        if (lead <= 1)
        {
            return 1;
        }

        double sum = 0, ratio = 1, sign = 1;
        for (var k = 1; k <= n && ratio > 1e-17 * sum; k++)
        {
            ratio *= (n - k + 1.0) / ((double)n + k);
            if (k % lead == 0)
            {
                (sum, sign) = (sum + sign * ratio, -sign);
            }
        }

        return Math.Clamp(2 * sum, 0, 1);
    }

    private static int Past(double[] sorted, int index, double value)
    {
        while (index < sorted.Length && sorted[index] == value)
        {
            index++;
        }

        return index;
    }

    private static double[] Sorted(ReadOnlySpan<double> sample, string name)
    {
        var sorted = sample.ToArray();
        Array.Sort(sorted);
        return double.IsNaN(sorted[0]) ? throw new ArgumentException("A sample must not contain NaN.", name) : sorted;
    }
}
