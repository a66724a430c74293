using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks;

/// <summary>How wrong a log weight can be from rounding that does not show in its size.</summary>
internal static class WeightPrecision
{
    /// <summary>
    /// A log weight near 0 is often the difference of large terms. This allows for terms up to about 1e7, such as the
    /// logarithm of the factorial of a million.
    /// </summary>
    public const double Usual = 1e-8;

    // What a ratio in single precision, inside the step, makes of the flows.
    private const double SinglePrecision = 1e-7;

    // Values on a coarser grid, such as whole numbers and quarters, were meant to be as they are.
    private const double CoarsestRounding = 1.0 / (1 << 14);

    // A weight is the sum of several rounded terms, and the last of them need not be the largest.
    private const double RoundingsInAWeight = 32;

    /// <summary>
    /// The most that rounding might explain. Cancellation and single precision leave zeros in a weight's last bits,
    /// which give them away.
    /// </summary>
    public static double Apparent(double[] logWeights)
    {
        var grid = logWeights.Where(double.IsNormal).Select(LastBit).DefaultIfEmpty().Median();
        return Math.Max(SinglePrecision, grid <= CoarsestRounding ? RoundingsInAWeight * grid : 0);
    }

    private static double LastBit(double value)
    {
        var zeros = Math.Min(52, long.TrailingZeroCount(BitConverter.DoubleToInt64Bits(value)));
        return Math.ScaleB(1, Math.ILogB(value) - 52 + (int)zeros);
    }
}
