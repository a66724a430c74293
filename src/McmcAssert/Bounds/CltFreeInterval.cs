namespace McmcAssert.Bounds;

/// <summary>
/// Intervals for a stationary mean that need neither reversibility nor a central limit theorem (Jiang, Liu, Lou,
/// Rosenthal, Shangguan, Wang &amp; Wu 2022). Each is the average of X₁ … Xₙ plus or minus a half-width, and covers
/// with probability at least 1 − alpha.
/// </summary>
/// <remarks>
/// <c>runVariance</c> is the paper's B², an upper bound on n·Var(average). If it was estimated, so is the coverage.
/// </remarks>
public static class CltFreeInterval
{
    private const int SummedTerms = 1000;

    /// <summary>Theorem 1: valid as n grows, from almost every start.</summary>
    public static double AsymptoticHalfWidth(double runVariance, long steps, double alpha, double epsilon = 0.001) =>
        (1 + Require.Positive(epsilon)) * HalfWidth(runVariance, steps, alpha);

    /// <summary>The fewest steps at which Theorem 1's half-width is at most <paramref name="tol"/>.</summary>
    public static long AsymptoticSteps(double runVariance, double tol, double alpha, double epsilon = 0.001)
    {
        Require.Positive(tol);
        return LeastSteps.Where(steps => AsymptoticHalfWidth(runVariance, steps, alpha, epsilon) <= tol);
    }

    /// <summary>
    /// Theorem 2, valid at this n. With no bias it is Corollary 1, for which all n states must be stationary, not only
    /// the last.
    /// </summary>
    /// <param name="bias">An upper bound on |E average − mean|, such as <see cref="PolynomialBias"/>.</param>
    public static double HalfWidth(double runVariance, long steps, double alpha, double bias = 0) =>
        Math.Sqrt(Require.NonNegative(runVariance) / (Require.AtLeast(steps, 1) * Require.Probability(alpha)))
            + Require.NonNegative(bias);

    /// <summary>Theorem 3, valid at this n, from an upper bound on E|average − mean|.</summary>
    public static double HalfWidthFromMeanError(double meanAbsoluteError, double alpha) =>
        Require.NonNegative(meanAbsoluteError) / Require.Probability(alpha);

    /// <summary>
    /// Theorem 5: widens an asymptotic interval for the stationary chain by c·n^(−r), so that it holds from almost
    /// every start.
    /// </summary>
    public static double FromAnyStart(double stationaryHalfWidth, long steps, double c, double r) =>
        Require.NonNegative(stationaryHalfWidth) + Require.Positive(c) * Math.Pow(
            Require.AtLeast(steps, 1), -Require.Probability(r));

    /// <summary>
    /// The bias bound behind Theorem 4, (2·D·M/n)·Σ i^(−m), for a chain whose total variation from its target after i
    /// steps is at most M·i^(−m). It is o(1/√n) when m is above ½.
    /// </summary>
    /// <param name="maxAbsoluteValue">D. Half the range will do, since a shift does not change the bias.</param>
    /// <param name="order">m.</param>
    /// <param name="constant">M, for the chain's start.</param>
    public static double PolynomialBias(double maxAbsoluteValue, double order, double constant, long steps)
    {
        Require.Positive(order);
        var sum = Enumerable.Range(1, (int)Math.Min(Require.AtLeast(steps, 1), SummedTerms))
            .Sum(i => Math.Pow(i, -order));
        if (steps > SummedTerms)
        {
            // Each term of a convex sequence is at most the integral around it.
            var (from, logRatio) = (SummedTerms + 0.5, Math.Log((steps + 0.5) / (SummedTerms + 0.5)));
            sum += order == 1
                ? logRatio
                : Math.Pow(from, 1 - order)
                    * MathNet.Numerics.SpecialFunctions.Expm1((1 - order) * logRatio) / (1 - order);
        }

        return 2 * Require.NonNegative(maxAbsoluteValue) * Require.NonNegative(constant) * sum / steps;
    }

    /// <summary>
    /// The paper's looser closed form of <see cref="PolynomialBias"/>, 2·D·M·n^(−m)/(1 − m), for an order below 1.
    /// </summary>
    public static double PolynomialBiasClosedForm(double maxAbsoluteValue, double order, double constant, long steps) =>
        2 * Require.NonNegative(maxAbsoluteValue) * Require.NonNegative(constant) * Math.Pow(
            Require.AtLeast(steps, 1), -Require.Probability(order)) / (1 - order);
}
