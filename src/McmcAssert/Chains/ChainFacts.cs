using McmcAssert.Bounds;

namespace McmcAssert;

/// <summary>
/// What is declared about a chain. Gaps are lower bounds; the mixing time and start distance are upper bounds.
/// </summary>
internal sealed record ChainFacts
{
    public bool IsReversible { get; init; }

    public double? SpectralGap { get; init; }

    public double? AbsoluteGap { get; init; }

    public double? PseudoGap { get; init; }

    public long? MixingTime { get; init; }

    /// <summary>ln N_q of Gyori &amp; Paulin, eq. 2.4; 0 for a stationary start.</summary>
    public double? LogStartDistance { get; init; }

    /// <summary>The total variation from the target after n steps is at most Constant·n^(−Order).</summary>
    public (double Order, double Constant)? Polynomial { get; init; }

    /// <summary>Set for a chain from a matrix, about which everything can be computed.</summary>
    public FiniteChain? Matrix { get; init; }

    /// <summary>The state behind an index of <see cref="Matrix"/>; null where the states are the indices.</summary>
    public Func<int, object>? StateAt { get; init; }

    /// <summary>What the matrix itself rests on, where the user did not give it.</summary>
    public PlanInput? MatrixInput { get; init; }

    /// <summary>Where a chain from a matrix starts; null for a stationary start.</summary>
    public int? StartState { get; init; }

    /// <summary>Set where checks are of independent runs of exactly this length.</summary>
    public RunLength? RunLength { get; init; }

    /// <summary>How many walkers take turns in the draws; null if that was not said.</summary>
    public int? Walkers { get; init; }

    public bool AreDrawsIndependent { get; init; }

    public bool DeclaresMixing =>
        (SpectralGap ?? AbsoluteGap ?? PseudoGap ?? MixingTime ?? Polynomial?.Order) is not null;

    /// <summary>The even spacing at which thinning made a declared spectral gap useless, if it did.</summary>
    public int? GapLostAtSpacing { get; init; }

    /// <summary>
    /// What these facts imply for every <paramref name="spacing"/>-th state (Gyori &amp; Paulin, section 4.1).
    /// </summary>
    public ChainFacts Thinned(int spacing) => this with
    {
        // An even power can turn an eigenvalue near −1 into one near +1, so only the absolute gap survives it.
        SpectralGap = spacing % 2 == 1 ? GapOfPower(SpectralGap, spacing) : null,
        GapLostAtSpacing = SpectralGap is not null && spacing % 2 == 0 ? spacing : GapLostAtSpacing,
        AbsoluteGap = GapOfPower(AbsoluteGap, spacing),
        PseudoGap = PseudoGap is { } pseudo ? Thinning.PseudoGap(pseudo, spacing) : null,
        MixingTime = (MixingTime - 1) / spacing + 1,
        Polynomial = Polynomial is var (order, constant) ? (order, constant * Math.Pow(spacing, -order)) : null,
        Matrix = Matrix?.Power(spacing),
    };

    /// <summary>
    /// Declarations come in any order, so they can be held against each other only once all are made.
    /// </summary>
    public void RequireConsistent()
    {
        if (!IsReversible && (SpectralGap ?? AbsoluteGap) is not null)
        {
            throw new ArgumentException(
                "A spectral gap bounds the error only for a reversible chain. Add .Reversible() if detailed balance "
                + "holds, or declare WithPseudoSpectralGap or WithMixingTime instead.");
        }

        if (Walkers > 1 && DeclaresMixing)
        {
            throw new ArgumentException(
                "The draws of an ensemble are not one Markov chain, so no gap or mixing time holds for them. Remove "
                + "that declaration, or make the whole ensemble the state of a chain.");
        }
    }

    private static double? GapOfPower(double? gap, int power) => gap is { } known ? Thinning.Gap(known, power) : null;
}
