using MathNet.Numerics;

namespace McmcAssert.Bounds;

/// <summary>
/// Bounds on E(t₀), the total variation between a chain's law after a burn-in and its target, and their inverses
/// (Gyori &amp; Paulin, eqs. 2.2 to 2.6). It is added to every tail bound, once for each chain.
/// </summary>
/// <remarks>
/// <c>logNq</c> is ln E_π[(dq/dπ)²] for the start's law q. N_q itself is never formed, since it can overflow.
/// </remarks>
public static class BurnIn
{
    /// <summary>Eq. 2.6: an upper bound on <c>logNq</c> for a start that is confined to a set.</summary>
    /// <param name="logDensityRange">
    /// The range of ln(dπ/dq) over the set; for a uniform start, that of the log density.
    /// </param>
    /// <param name="probability">The set's probability under the target.</param>
    public static double LogNq(double logDensityRange, double probability) =>
        Require.NonNegative(logDensityRange) - Math.Log(Require.Gap(probability, 1));

    /// <summary>Eq. 2.3: the distance after this many steps, from any start.</summary>
    public static double DistanceFromMixingTime(long mixingTime, long steps) =>
        Math.Pow(2, -(Require.AtLeast(steps, 0) / Require.AtLeast(mixingTime, 1)));

    /// <summary>The fewest steps at which eq. 2.3 is at most <paramref name="distance"/>.</summary>
    public static long FromMixingTime(long mixingTime, double distance) =>
        LeastSteps.Ceiling(Require.AtLeast(mixingTime, 1) * Math.Ceiling(-Math.Log2(Require.Positive(distance))));

    /// <summary>Eq. 2.5 for a reversible chain: the distance after this many steps, capped at 1.</summary>
    public static double ReversibleDistance(double absoluteGap, double logNq, long steps) =>
        Distance(Require.Gap(absoluteGap, 1), logNq, Require.AtLeast(steps, 0));

    /// <summary>
    /// The fewest steps at which <see cref="ReversibleDistance"/> is at most <paramref name="distance"/>.
    /// </summary>
    public static long Reversible(double absoluteGap, double logNq, double distance) =>
        Least(steps => ReversibleDistance(absoluteGap, logNq, steps), distance);

    /// <summary>Eq. 2.5 for any chain: the distance after this many steps, capped at 1.</summary>
    public static double GeneralDistance(double pseudoGap, double logNq, long steps) =>
        Distance(Require.Gap(pseudoGap, 1), logNq, (Require.AtLeast(steps, 0) - 1 / pseudoGap) / 2);

    /// <summary>
    /// The fewest steps at which <see cref="GeneralDistance"/> is at most <paramref name="distance"/>.
    /// </summary>
    public static long General(double pseudoGap, double logNq, double distance) =>
        Least(steps => GeneralDistance(pseudoGap, logNq, steps), distance);

    /// <summary>½·(1 − gap)^exponent·√(N_q − 1).</summary>
    private static double Distance(double gap, double logNq, double exponent)
    {
        var logStart = (Require.NonNegative(logNq) + Math.Log(-SpecialFunctions.Expm1(-logNq))) / 2;
        var logDecay = exponent == 0 ? 0 : exponent * SpecialFunctions.Log1p(-gap);
        return logNq == 0 ? 0 : Math.Min(1, Math.Exp(logStart + logDecay) / 2);
    }

    private static long Least(Func<long, double> distanceAfter, double distance) =>
        distanceAfter(0) <= Require.Positive(distance)
            ? 0
            : LeastSteps.Where(steps => distanceAfter(steps) <= distance);
}
