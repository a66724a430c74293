namespace McmcAssert.Planning;

/// <summary>How strongly a chain's draws depend on each other, in the forms that the bounds take.</summary>
internal sealed record Dependence
{
    // A pseudo gap costs each chain 1/γ_ps draws, which is at most 1% of a chain that is 100 relaxation times long.
    private const double KeptShare = 0.99;

    // Forty halvings fix a limit to twelve digits of the range.
    private const int Halvings = 40;

    private Dependence(double lambda, PlanInput input) =>
        (Lambda, Input) = (Math.Clamp(lambda, 0, Math.BitDecrement(1.0)), input);

    /// <summary>A λ for which n·Var(average) ≤ V(1 + λ)/(1 − λ) and Hoeffding's bound hold.</summary>
    public double Lambda { get; }

    public PlanInput Input { get; }

    /// <summary>The spectral gap, for a reversible chain.</summary>
    public double? Gap { get; private init; }

    /// <summary>
    /// Set when only the pseudo gap is known, so that <see cref="Lambda"/> need not bound the lag-1 autocorrelation.
    /// </summary>
    public double? PseudoGap { get; private init; }

    public double Relaxation => 1 / (1 - Lambda);

    public double VarianceFactor => (1 + Lambda) / (1 - Lambda);

    /// <summary>K/V in n·Var(average) ≤ σ² + K/n, if a gap gives it.</summary>
    /// <remarks>
    /// For a reversible chain the correction is −(2/n)∫λ(1 − λⁿ)/(1 − λ)² dν, which is positive only for λ &lt; 0, and
    /// there at most V/n. For any other it is Gyori &amp; Paulin's eq. 2.10.
    /// </remarks>
    public double? Remainder => Gap is not null ? 1 : 16 / (PseudoGap * PseudoGap);

    public static Dependence FromGap(double gap, PlanInput input) => new(1 - gap, input) { Gap = gap };

    /// <summary>From the second eigenvalue of (P + P*)/2, for any chain.</summary>
    public static Dependence FromLambda(double lambda, PlanInput input) => new(lambda, input);

    // Of the k interleaved chains behind a pseudo gap, k = 1 is the worst for the variance factor and for Hoeffding's
    // exponent.
    public static Dependence FromPseudoGap(double gap, PlanInput input)
    {
        var perDraw = KeptShare * gap / Math.Pow(1 + Math.Sqrt(1 - gap), 2);
        return new((1 - perDraw) / (1 + perDraw), input) { PseudoGap = gap };
    }

    /// <summary>The exponent per draw of the chance that values in [0, 1] with mean p average x or beyond.</summary>
    public double Rate(double p, double x) =>
        PseudoGap is { } gap
            ? KeptShare * TwoStateBound.RateFromPseudoGap(p, x, gap)
            : TwoStateBound.Rate(p, x, Lambda);

    /// <summary>
    /// Confidence limits, each wrong with probability at most <paramref name="level"/>, for the mean of values in [0,
    /// 1] whose stationary draws gave this average.
    /// </summary>
    public (double Lower, double Upper) MeanLimits(double average, long draws, double level)
    {
        average = Math.Clamp(average, 0, 1);
        return (Limit(0), Limit(1));

        double Limit(double excluded)
        {
            var plausible = average;
            for (var i = 0; i < Halvings && (plausible + excluded) / 2 is > 0 and < 1 and var middle; i++)
            {
                var isPlausible = draws * Rate(middle, average) < -Math.Log(level);
                (plausible, excluded) = isPlausible ? (middle, excluded) : (plausible, middle);
            }

            return excluded;
        }
    }
}
