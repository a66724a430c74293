namespace McmcAssert.Bounds;

/// <summary>
/// The robust mean of blocks of one stationary chain, with spacers between them, in place of independent chains.
/// </summary>
/// <remarks>
/// Let ρ bound the correlation of any function before a spacer with any function after it. The blocks form a Markov
/// chain with ‖P − Π‖ ≤ ρ. With G the multiplication by exp ψ(block), each block multiplies E exp Σψ by at most
/// ‖√G·P·√G‖ ≤ E exp ψ + ρ·max exp ψ. A coupling of the blocks with independent ones would need a mixing time, which no
/// gap implies.
/// </remarks>
internal static class SpacedBlocks
{
    /// <summary>A spacer is its planned length plus this many fair coins.</summary>
    public const int Coins = 2;

    /// <summary>What each block adds to the exponent of the bound, in place of <see cref="RobustMean.Rate"/>.</summary>
    public static double Rate(RobustMean mean, double correlation) =>
        -Math.Log(Math.Exp(-mean.Rate) + correlation * Math.Exp(mean.MaxInfluence));

    /// <summary>
    /// ρ for a reversible chain, whose gap says nothing of eigenvalues near −1. The coins damp those: the spacer's
    /// kernel is Pⁿ(I + P)²/4, and |λ|ⁿ(1 − |λ|)²/4 is largest at |λ| = n/(n + 2).
    /// </summary>
    public static double ReversibleCorrelation(double gap, long spacer) => Math.Max(
        Math.Pow(Math.Max(0, 1 - gap), spacer),
        Math.Pow(spacer / (spacer + 2.0), spacer) / Math.Pow(spacer + 2.0, 2));

    /// <summary>
    /// ρ for any chain. For some k ≤ 1/γ_ps, ‖Pᵏ‖² ≤ 1 − k·γ_ps, and the spacer holds more than n/k − 1 such stretches.
    /// </summary>
    public static double GeneralCorrelation(double pseudoGap, long spacer) =>
        Math.Pow(1 - pseudoGap, Math.Max(0, spacer - 1 / pseudoGap) / 2);
}
