namespace McmcAssert.Bounds;

/// <summary>
/// How far Gyori &amp; Paulin's estimates V̂ and σ̂²(k) can be off (Props. 3.1 to 3.3), for <c>draws</c> stationary
/// draws and k = <c>lags</c>. After a burn-in, add its <see cref="BurnIn"/> distance to each probability.
/// </summary>
public static class PilotVarianceBounds
{
    /// <summary>
    /// Prop. 3.1: a bound on P(V − V̂ ≥ 8·t_mix·V/n + <paramref name="shortfall"/>). The paper omits the factor V.
    /// </summary>
    /// <param name="maxDeviation">No value is further than this from the mean.</param>
    public static double VarianceShortfallTail(double maxDeviation, long mixingTime, long draws, double shortfall) =>
        Math.Exp(
            -Require.AtLeast(draws, 1) * Squared(shortfall, maxDeviation) / (200.0 * Require.AtLeast(mixingTime, 1)));

    /// <summary>Prop. 3.2 for a reversible chain and an even k: the limits −L_k and U_k of σ² − E σ̂².</summary>
    public static (double Lower, double Upper) ReversibleBias(
        double variance, double gap, double absoluteGap, long draws, int lags)
    {
        Require.That(lags % 2 == 0, lags, "even");
        var (factor, edge) = Factors(draws, lags);
        var scale = 2 * Require.NonNegative(variance) / Require.Gap(gap, 2);
        var centring = 2 * scale * edge / gap;
        return (
            -factor * (Math.Min(variance, scale * Math.Pow(1 - Require.Gap(absoluteGap, 1), lags + 1)) + centring),
            factor * (scale * Math.Pow(1 - Math.Min(gap, 1), lags + 1) + centring));
    }

    /// <summary>
    /// Prop. 3.2 for any chain: the bound W_k on |σ² − E σ̂²|, with the factor (n − k)/(n − 3k − 1) that the paper
    /// omits.
    /// </summary>
    public static double GeneralBias(double variance, double pseudoGap, long draws, int lags)
    {
        var (factor, edge) = Factors(draws, lags);
        var scale = 4 * Require.NonNegative(variance) / Require.Gap(pseudoGap, 1);
        return factor * scale * (Math.Pow(1 - pseudoGap, (lags + 1 - 1 / pseudoGap) / 2) + 4 * edge / pseudoGap);
    }

    /// <summary>
    /// Prop. 3.3: a bound on the chance that σ̂² is <paramref name="error"/> or more below its mean, and likewise
    /// above. It is too weak to plan with, which is why a plan from a pilot is only estimated.
    /// </summary>
    /// <param name="maxDeviation">No value is further than this from the mean.</param>
    public static double AsymptoticVarianceTail(
        double maxDeviation, long mixingTime, long draws, int lags, double error) =>
        Math.Exp(
            -Spare(draws, lags)
                * Squared(error, maxDeviation) / (512 * Math.Pow(2.0 * lags + 1, 2) * Require.AtLeast(mixingTime, 1)));

    private static double Squared(double error, double maxDeviation) =>
        Math.Pow(Require.NonNegative(error) / Require.Positive(maxDeviation) / maxDeviation, 2);

    private static double Spare(long draws, int lags) =>
        Require.AtLeast(draws, 3L * Require.AtLeast(lags, 0) + 2) - 3.0 * lags - 1;

    private static (double Factor, double Edge) Factors(long draws, int lags) =>
        ((draws - lags) / Spare(draws, lags), (2.0 * lags + 1) / Math.Pow(draws - lags, 2));
}
