namespace McmcAssert.Bounds;

/// <summary>
/// Gandy &amp; Scott's sequential wrapper. A doubtful p-value earns another stage on new draws, with a laxer limit.
/// With valid p-values, the chance of ever failing is at most Σ γ^(i−1)·β_i = alpha.
/// </summary>
internal sealed class StagedTest(double alpha, int stages)
{
    /// <summary>γ, which bounds the chance of going on from a stage when p-values are uniform.</summary>
    public double Continuation { get; } = Math.Pow(alpha / stages, 1.0 / stages);

    /// <summary>β_i, at or below which stage i fails. Stages count from 1.</summary>
    public double Limit(int stage) => alpha / stages / Math.Pow(Continuation, stage - 1);

    /// <summary>True for a pass, false for a failure, and null for another stage.</summary>
    public bool? Decide(int stage, double p) =>
        p <= Limit(stage) ? false : p > Continuation + Limit(stage) || stage == stages ? true : null;
}
