namespace McmcAssert.ReferenceModels;

/// <summary>A row of a <see cref="Scorecard"/>: how a sampler did on one target.</summary>
public sealed class TargetScore
{
    internal TargetScore(TestTarget target, Verdict verdict, SamplingCost? cost) =>
        (Target, Verdict, Cost) = (target, verdict, cost);

    /// <summary>The target.</summary>
    public TestTarget Target { get; }

    /// <summary>Whether the sampler's draws follow it.</summary>
    public Outcome Outcome => Verdict.Outcome;

    /// <summary>The full verdict, with a finding for each statistic.</summary>
    public Verdict Verdict { get; }

    /// <summary>What the sampler spent; null unless it passed.</summary>
    public SamplingCost? Cost { get; }

    /// <summary>
    /// What random-walk Metropolis spends on the same target, with steps in proportion to
    /// <see cref="TestTarget.Scale"/> and a tuned acceptance rate. It is measured on 256 runs of 1,000 draws, when it
    /// is first asked for.
    /// </summary>
    public SamplingCost? RandomWalkCost => TunedRandomWalk.CostOn(Target);

    /// <inheritdoc/>
    public override string ToString() => Verdict.ToString();
}
