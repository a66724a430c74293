namespace McmcAssert.Estimators;

/// <summary>
/// Finds chains that go round and round. Their halves agree perfectly, though nothing in them is random.
/// </summary>
internal static class Cycles
{
    private const int FewestRounds = 4;
    private const int FewestDraws = 100;
    private const int LongestWindow = 1 << 16;

    /// <summary>
    /// The longest period, if the second half of every chain repeats exactly and not all are constant; else null.
    /// </summary>
    public static int? Period(IReadOnlyList<double[]> chains)
    {
        var (longest, draws) = (1, 0L);
        foreach (var chain in chains)
        {
            var window = chain.AsSpan(^Math.Min(LongestWindow, (chain.Length + 1) / 2));
            var period = ShortestPeriod(window);
            if (period * FewestRounds > window.Length)
            {
                return null;
            }

            (longest, draws) = (Math.Max(longest, period), draws + window.Length);
        }

        return longest > 1 && draws >= FewestDraws ? longest : null;
    }

    // By the prefix function of Knuth, Morris & Pratt (1977): the length, less the longest start that is also an end.
    private static int ShortestPeriod(ReadOnlySpan<double> values)
    {
        var borders = new int[values.Length];
        for (int i = 1, border = 0; i < values.Length; i++)
        {
            while (border > 0 && values[i] != values[border])
            {
                border = borders[border - 1];
            }

            borders[i] = border += values[i] == values[border] ? 1 : 0;
        }

        return values.Length - borders[^1];
    }
}
