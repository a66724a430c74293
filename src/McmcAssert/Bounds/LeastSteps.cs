namespace McmcAssert.Bounds;

/// <summary>
/// Inverts a bound by searching it, so that an inverse and its tail cannot disagree through rounding.
/// </summary>
internal static class LeastSteps
{
    /// <summary>
    /// The least n ≥ 1 from which on <paramref name="holds"/> is true; <see cref="long.MaxValue"/> if no long is
    /// enough.
    /// </summary>
    /// <param name="enough">An n that is known to be enough, from which the search goes down.</param>
    public static long Where(Func<long, bool> holds, long? enough = null)
    {
        var (low, high) = (0L, enough ?? long.MaxValue);
        for (long stride = 1; enough is not null && stride > 0 && stride < high && low == 0; stride *= 2)
        {
            (low, high) = holds(high - stride) ? (0, high - stride) : (high - stride, high);
        }

        while (high - low > 1)
        {
            var middle = low + (high - low) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    public static long Ceiling(double steps) => long.CreateSaturating(Math.Max(0, Math.Ceiling(steps)));
}
