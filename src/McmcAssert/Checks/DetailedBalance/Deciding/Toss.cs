using MathNet.Numerics;

namespace McmcAssert.Checks.Moves;

/// <summary>A state, as the numbers that the test sees.</summary>
/// <param name="Values">The coordinates or the statistics. Nobody changes the array.</param>
/// <param name="Scaled">The same on the scale on which they look most normal, such as the logarithm.</param>
internal sealed record Point(double[] Values, double[] Scaled, double LogDensity);

/// <summary>One move, seen as a coin toss with known odds: which of its two states came first?</summary>
/// <remarks>
/// Let r be any law, π the target and ρ = π/r. Pick x among some draws from r in proportion to ρ, let W be the sum of ρ
/// over the others, and move x → y by the kernel K. Given the others, (x, y) has a law proportional to π(dx)·K(x, dy) /
/// (ρ(x) + W). Detailed balance says that the numerator is symmetric. So, given the unordered pair, the odds that x was
/// the start are (ρ(y) + W) / (ρ(x) + W). If K balances π·exp(h), the log odds gain h(y) − h(x).
/// </remarks>
/// <param name="LogOdds">That <paramref name="From"/> came first, if the move is balanced.</param>
internal sealed record Toss(Point From, Point To, double LogOdds)
{
    /// <summary>Beyond this, rounding leaves too little of the difference between two log densities.</summary>
    private const double LargestLogDensity = 1e12;

    /// <summary>Null where the pair says nothing, as when r could not have given its second state.</summary>
    /// <param name="logRatios">ln ρ at the two states.</param>
    /// <param name="logOthers">ln W.</param>
    public static Toss? Of(Point from, Point to, (double From, double To) logRatios, double logOthers)
    {
        var isResolved = Math.Min(Math.Abs(from.LogDensity), Math.Abs(to.LogDensity)) < LargestLogDensity;
        var logOdds = Logs.Sum(logRatios.To, logOthers) - Logs.Sum(logRatios.From, logOthers);
        return isResolved && double.IsFinite(logOdds) ? new(from, to, logOdds) : null;
    }

    /// <summary>
    /// Picks a start among candidates in proportion to ρ, and gives ln W. The index is −1 if ρ is 0 at all.
    /// </summary>
    public static (int Index, double LogOthers) Pick(ReadOnlySpan<double> logRatios, Rng rng)
    {
        var (picked, total, others) = (-1, double.NegativeInfinity, double.NegativeInfinity);
        for (var i = 0; i < logRatios.Length; i++)
        {
            if (double.IsNegativeInfinity(logRatios[i]))
            {
                continue;
            }

            // Each candidate replaces the pick with its share of the total so far.
            var grown = Logs.Sum(total, logRatios[i]);
            var replaces = picked < 0 || rng.NextDouble() < Math.Exp(logRatios[i] - grown);
            (picked, others) = replaces ? (i, total) : (picked, Logs.Sum(others, logRatios[i]));
            total = grown;
        }

        return (picked, others);
    }

    /// <summary>
    /// The log likelihood ratio of a tilt that changes by so much from the first state to the second.
    /// </summary>
    public double LogRatio(double change) => Logs.Logistic(LogOdds + change) - Logs.Logistic(LogOdds);

    /// <summary>
    /// The variance of the toss. Times the square of a feature's change, it is the information on a tilt.
    /// </summary>
    public double Variance => SpecialFunctions.Logistic(LogOdds) * SpecialFunctions.Logistic(-LogOdds);
}

/// <summary>Arithmetic on logarithms that does not overflow.</summary>
internal static class Logs
{
    /// <summary>ln(exp a + exp b).</summary>
    public static double Sum(double a, double b) =>
        double.IsNegativeInfinity(Math.Min(a, b)) ? Math.Max(a, b) : Math.Max(a, b) - Logistic(Math.Abs(a - b));

    /// <summary>ln(1 / (1 + exp(−x))).</summary>
    public static double Logistic(double x) => Math.Min(x, 0) - Math.Log(1 + Math.Exp(-Math.Abs(x)));
}
