namespace McmcAssert.Bounds;

/// <summary>
/// What gaps, mixing times and asymptotic variances imply about each other (Gyori &amp; Paulin, Prop. 1.4, Remark 1.7
/// and eqs. 3.16 to 3.19). Given an estimated gap, the mixing-time functions are that paper's estimators of the mixing
/// time.
/// </summary>
public static class GapRelations
{
    /// <summary>A lower bound on the absolute gap of a reversible chain.</summary>
    public static double AbsoluteGapFromMixingTime(long mixingTime) =>
        1 / (1 + Require.AtLeast(mixingTime, 1) / Math.Log(2));

    /// <summary>A lower bound on the pseudo gap of any chain.</summary>
    public static double PseudoGapFromMixingTime(long mixingTime) => 0.5 / Require.AtLeast(mixingTime, 1);

    /// <summary>
    /// An upper bound on the mixing time of a finite reversible chain. The paper prints γ where γ* is needed.
    /// </summary>
    /// <param name="logMinProbability">A lower bound on ln π(x) over all states x.</param>
    public static long MixingTimeFromAbsoluteGap(double absoluteGap, double logMinProbability) =>
        LeastSteps.Ceiling((2 * Math.Log(2) + Surprise(logMinProbability)) / (2 * Require.Gap(absoluteGap, 1)));

    /// <summary>An upper bound on the mixing time of any finite chain.</summary>
    /// <param name="logMinProbability">A lower bound on ln π(x) over all states x.</param>
    public static long MixingTimeFromPseudoGap(double pseudoGap, double logMinProbability) =>
        LeastSteps.Ceiling((1 + 2 * Math.Log(2) + Surprise(logMinProbability)) / Require.Gap(pseudoGap, 1));

    /// <summary>
    /// Eqs. 3.18 and 3.19: an upper bound on the mixing time of a chain that either stays or
    /// moves by a density, as Metropolis chains do.
    /// </summary>
    /// <param name="absoluteGap">The absolute gap; for a non-reversible chain, half the pseudo gap.</param>
    /// <param name="minMoveProbability">The least chance of moving, over all states.</param>
    /// <param name="logRange">
    /// The supremum over x of the range of ln π on Ωₓ, plus that of ln qₓ, plus ln(1/π(Ωₓ)), where qₓ on Ωₓ is the law
    /// of the new state given a move. In practice it is finite only on a bounded space. </param>
    public static long MixingTimeFromMoves(double absoluteGap, double minMoveProbability, double logRange) =>
        LeastSteps.Ceiling(
            1 + 2 / Require.Gap(minMoveProbability, 1)
                + (2 + Require.NonNegative(logRange) / 2) / Require.Gap(absoluteGap, 1));

    /// <summary>An upper bound on σ² for a reversible chain.</summary>
    public static double AsymptoticVarianceFromGap(double variance, double gap) =>
        2 * Require.NonNegative(variance) / Require.Gap(gap, 2);

    /// <summary>An upper bound on σ² for any chain.</summary>
    public static double AsymptoticVarianceFromPseudoGap(double variance, double pseudoGap) =>
        4 * Require.NonNegative(variance) / Require.Gap(pseudoGap, 1);

    private static double Surprise(double logMinProbability) =>
        -Require.That(
            logMinProbability <= 0 && double.IsFinite(logMinProbability), logMinProbability, "finite and at most 0");
}
