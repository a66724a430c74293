using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Bounds;

/// <summary>
/// The exact properties of a chain on the states 0, 1, …, by linear algebra. Each is computed when first asked for, at
/// a cost that grows with the cube of the number of states. Definitions follow Gyori &amp; Paulin, section 1.
/// </summary>
public sealed class FiniteChain
{
    // Eigenvalues near 1 are only known to about this, so a smaller gap cannot be told from it.
    private const double SmallestGap = 2.3e-16;

    // B = D^½·P·D^−½ with D = diag(π): the kernel in coordinates where π's inner product is the plain one.
    private readonly Matrix<double> balanced;

    private readonly Vector<double> rootLaw;
    private readonly Lazy<(double Least, double Second)> symmetricSpectrum;
    private readonly Lazy<double> absoluteGap;
    private readonly Lazy<double> pseudoGap;
    private readonly Lazy<long> mixingTime;

    /// <summary>Analyses a transition matrix.</summary>
    /// <param name="transitions">Entry [i, j] is the probability of a step from i to j. It is copied.</param>
    /// <exception cref="ArgumentException">The matrix is not stochastic, or is reducible or periodic.</exception>
    public FiniteChain(double[,] transitions)
    {
        Transitions = TransitionMatrix.Validated(transitions);
        Law = TransitionMatrix.StationaryLaw(Transitions);
        StationaryLaw = Array.AsReadOnly(Law.ToArray());
        rootLaw = Law.PointwiseSqrt();
        balanced = Transitions.MapIndexed((from, to, probability) => probability * rootLaw[from] / rootLaw[to]);
        IsReversible = balanced.EnumerateIndexed().All(
            entry => Math.Abs(entry.Item3 - balanced[entry.Item2, entry.Item1]) <= 1e-10 * entry.Item3);
        symmetricSpectrum = new(FindSymmetricSpectrum);
        (absoluteGap, pseudoGap, mixingTime) = (new(FindAbsoluteGap), new(FindPseudoGap), new(FindMixingTime));
    }

    /// <summary>The number of states.</summary>
    public int StateCount => Law.Count;

    /// <summary>π, by state.</summary>
    public IReadOnlyList<double> StationaryLaw { get; }

    /// <summary>Whether detailed balance holds, to ten digits.</summary>
    public bool IsReversible { get; }

    /// <summary>γ: 1 minus the second-largest eigenvalue. Null for a non-reversible chain.</summary>
    public double? SpectralGap => IsReversible ? Math.Clamp(1 - symmetricSpectrum.Value.Second, SmallestGap, 2) : null;

    /// <summary>
    /// γ*: 1 minus the second-largest eigenvalue modulus. The bounds use it for reversible chains only.
    /// </summary>
    public double AbsoluteSpectralGap => absoluteGap.Value;

    /// <summary>
    /// γ_ps (eq. 1.4). Past k = 1,000 the search takes strides of 0.1%, so the value can be that much too low.
    /// </summary>
    public double PseudoSpectralGap => pseudoGap.Value;

    /// <summary>
    /// The λ of <see cref="TwoStateBound"/>: the second eigenvalue of (P + P*)/2, or 0 if that is negative.
    /// </summary>
    public double Lambda => Math.Clamp(symmetricSpectrum.Value.Second, 0, 1 - SmallestGap);

    /// <summary>The fewest steps, and at least 1, that bring every start within total variation ¼ of π.</summary>
    public long MixingTime => mixingTime.Value;

    internal Matrix<double> Transitions { get; }

    internal Vector<double> Law { get; }

    /// <summary>B without its eigenvalue 1.</summary>
    private Matrix<double> Deflated => balanced - rootLaw.OuterProduct(rootLaw);

    /// <summary>The probability of a step between two states.</summary>
    public double this[int from, int to] => Transitions[from, to];

    /// <summary>The mean of <paramref name="f"/> under π.</summary>
    public double Mean(Func<int, double> f)
    {
        var values = Values(f);
        return values[0] + Law * (values - values[0]);
    }

    /// <summary>V, the variance of <paramref name="f"/> under π.</summary>
    public double Variance(Func<int, double> f) => Autocovariance(f, 0);

    /// <summary>The stationary covariance of <paramref name="f"/> at a lag.</summary>
    public double Autocovariance(Func<int, double> f, int lag)
    {
        var weighted = Centred(f).PointwiseMultiply(rootLaw);
        return weighted * (Require.AtLeast(lag, 0) == 0 ? weighted : balanced.Power(lag) * weighted);
    }

    /// <summary>σ², the limit of n·Var(average of n values of <paramref name="f"/>) (eq. 1.7).</summary>
    public double AsymptoticVariance(Func<int, double> f)
    {
        var weighted = Centred(f).PointwiseMultiply(rootLaw);
        var summed = (Matrix<double>.Build.DenseIdentity(StateCount) - Deflated).Solve(weighted);
        return Math.Max(0, weighted * (2 * summed - weighted));
    }

    /// <summary>The chain of every <paramref name="steps"/>-th state.</summary>
    public FiniteChain Power(int steps) => new(Transitions.Power(Require.AtLeast(steps, 1)).NormalizeRows(1).ToArray());

    internal Vector<double> Centred(Func<int, double> f)
    {
        var values = Values(f);
        values -= values[0];
        return values - Law * values;
    }

    private Vector<double> Values(Func<int, double> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        return Vector<double>.Build.Dense(StateCount, state => Require.Finite(f(state), $"f({state})"));
    }

    /// <summary>The ends of the spectrum of (P + P*)/2, without its eigenvalue 1.</summary>
    private (double Least, double Second) FindSymmetricSpectrum()
    {
        var spectrum = new SymmetricSpectrum(((balanced + balanced.Transpose()) / 2).ToRowArrays());
        return StateCount == 1 ? (0, 0) : (spectrum.Largest(StateCount - 1), spectrum.Largest(1));
    }

    private double FindAbsoluteGap() => Math.Max(SmallestGap, 1 - (IsReversible
        ? Math.Max(Math.Abs(symmetricSpectrum.Value.Least), Math.Abs(symmetricSpectrum.Value.Second))
        : Deflated.Evd(Symmetricity.Asymmetric).EigenValues.Max(value => value.Magnitude)));

    private double FindPseudoGap()
    {
        if (IsReversible)
        {
            return AbsoluteSpectralGap * (2 - AbsoluteSpectralGap);
        }

        // γ((P*)ᵏPᵏ) = 1 − ‖Bᵏ‖² for the deflated B, and no k with 1/k below the best so far can win.
        var (step, best) = (Deflated, SmallestGap);
        var (power, stride, strideLength) = (step, step, 1L);
        for (long k = 1; k * best < 1; k += strideLength)
        {
            best = Math.Max(
                best, (1 - new SymmetricSpectrum(power.TransposeThisAndMultiply(power).ToRowArrays()).Largest(0)) / k);
            (stride, strideLength) = k >= 2000 * strideLength
                ? (stride * stride, 2 * strideLength)
                : (stride, strideLength);
            power *= stride;
        }

        return Math.Min(1, best);
    }

    private long FindMixingTime()
    {
        // The distance never grows, so square until it is small enough, and then find the last step that is not, bit by
        // bit.
        List<Matrix<double>> squares = [Transitions];
        while (!IsMixed(squares[^1]))
        {
            if (squares.Count > 62)
            {
                return long.MaxValue;
            }

            squares.Add((squares[^1] * squares[^1]).NormalizeRows(1));
        }

        var (unmixed, steps) = (Matrix<double>.Build.DenseIdentity(StateCount), 0L);
        for (var bit = squares.Count - 2; bit >= 0; bit--)
        {
            var further = unmixed * squares[bit];
            (unmixed, steps) = IsMixed(further) ? (unmixed, steps) : (further, steps + (1L << bit));
        }

        return steps + 1;
    }

    private bool IsMixed(Matrix<double> power) =>
        power.EnumerateRows().All(row => (row - Law).L1Norm() / 2 <= 0.25 + 1e-14);
}
