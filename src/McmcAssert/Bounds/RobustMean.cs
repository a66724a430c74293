using MathNet.Numerics;

namespace McmcAssert.Bounds;

/// <summary>
/// A mean of independent values, at the best rate that a bound on their variance allows: an M-estimator in the manner
/// of Catoni (2012). All lengths are in units of the distance t that it is tuned for, so that no scale underflows.
/// </summary>
/// <remarks>
/// Lemma: if E X ≤ −1 and Var X ≤ s², then E exp ψ(X) ≤ s/r, with r² = s² + 1.
/// Proof: Q(x) = a + bx + cx² has Q(x)Q(−x) = 1 + c²(x² − r²)² ≥ 1, and ψ = ½ ln(Q(x)/Q(−x)), so exp ψ ≤ Q; clamping
/// keeps that. At E X = −1, E Q(X) ≤ a − b + cr² = s/r. A lower mean is a shift, and ψ never decreases.
/// </remarks>
internal sealed class RobustMean
{
    // Below this, ψ's largest value is lost to rounding. A larger bound on the variance is still a bound.
    private const double LeastVariance = 1e-8;

    private readonly double a;
    private readonly double b;
    private readonly double c;
    private readonly double clamp;

    /// <param name="variance">The bound s² on each value's variance.</param>
    public RobustMean(double variance)
    {
        Variance = Math.Max(variance, LeastVariance);
        var (s, r) = (Math.Sqrt(Variance), Math.Sqrt(Variance + 1));
        (a, b, c) = ((r / s + s / r) / 2, 1 / (s * r), 1 / (2 * s * r * r * r));
        clamp = Math.Sqrt(a / c);
    }

    public double Variance { get; }

    /// <summary>ln(r/s): what each value adds to the exponent of the bound.</summary>
    public double Rate => SpecialFunctions.Log1p(1 / Variance) / 2;

    /// <summary>The largest value of ψ.</summary>
    public double MaxInfluence => Influence(clamp);

    /// <summary>
    /// The largest variance at which this many values give exp(−count·<see cref="Rate"/>) ≤ <paramref name="level"/>; 0
    /// if none does.
    /// </summary>
    public static double VarianceFor(double count, double level) =>
        1 / SpecialFunctions.Expm1(-2 * Math.Log(level) / count) is >= LeastVariance and var variance ? variance : 0;

    /// <summary>ψ: odd, bounded and non-decreasing.</summary>
    public double Influence(double x)
    {
        x = Math.Clamp(x, -clamp, clamp);
        return Math.Atanh(b * x / (a + c * x * x));
    }

    /// <summary>
    /// A bound on P(|estimate − mean| ≥ 1). The estimate is 1 or more too high only if Σψ(value − mean − 1) ≥ 0, and by
    /// the lemma and Markov's inequality that has probability at most (s/r)^count.
    /// </summary>
    public double Tail(long count) => Math.Min(1, 2 * Math.Exp(-count * Rate));

    /// <summary>The fewest values at which <see cref="Tail"/> is at most <paramref name="alpha"/>.</summary>
    public long CountFor(double alpha) => Math.Max(1, LeastSteps.Ceiling(Math.Log(2 / alpha) / Rate));

    /// <summary>
    /// One value's log evidence against a mean of −1 or less. Under such a mean, a sum of these ever reaches
    /// ln(1/level) with probability at most level (Ville's inequality).
    /// </summary>
    public double Evidence(double x) => Rate + Influence(x);

    /// <summary>The θ at which Σψ(value − θ) = 0; the middle, if those form an interval.</summary>
    public double Estimate(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        var (lowMedian, highMedian) = (sorted[(sorted.Length - 1) / 2], sorted[sorted.Length / 2]);
        if (highMedian - lowMedian >= 2 * clamp)
        {
            return lowMedian / 2 + highMedian / 2;
        }

        // Further out than this, half of the values or more pull back with all their strength.
        var (low, high) = (Math.Max(sorted[0], lowMedian - clamp), Math.Min(sorted[^1], highMedian + clamp));
        for (var halving = 0; halving < 40 && low < high; halving++)
        {
            var (middle, pull) = (low / 2 + high / 2, 0.0);
            foreach (var value in sorted)
            {
                pull += Influence(value - middle);
            }

            (low, high) = pull > 0 ? (middle, high) : (low, middle);
        }

        return low / 2 + high / 2;
    }
}
