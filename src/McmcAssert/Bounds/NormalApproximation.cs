using MathNet.Numerics;

namespace McmcAssert.Bounds;

/// <summary>
/// The average taken as normal with variance σ²/n (Gyori &amp; Paulin, Theorem 1.6). It is for comparison, and is not a
/// bound: for a rare event the true tail can be twenty times larger.
/// </summary>
public static class NormalApproximation
{
    /// <summary>The approximate P(|average − mean| ≥ tol).</summary>
    public static double Tail(double asymptoticVariance, double tol, long steps) =>
        SpecialFunctions.Erfc(
            Require.Positive(tol) * Math.Sqrt(Require.AtLeast(steps, 1) / (2 * Require.Positive(asymptoticVariance))));

    /// <summary>The fewest steps at which that is at most <paramref name="alpha"/>.</summary>
    public static long Steps(double asymptoticVariance, double tol, double alpha)
    {
        Require.Probability(alpha);
        return LeastSteps.Where(steps => Tail(asymptoticVariance, tol, steps) <= alpha);
    }

    /// <summary>The tolerance at which that equals <paramref name="alpha"/>.</summary>
    public static double HalfWidth(double asymptoticVariance, long steps, double alpha) =>
        SpecialFunctions.ErfcInv(Require.Probability(alpha)) * Math.Sqrt(
            2 * Require.Positive(asymptoticVariance) / Require.AtLeast(steps, 1));
}
