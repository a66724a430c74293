using McmcAssert.Bounds;

namespace McmcAssert.Planning;

/// <summary>A plan as the runner needs it, counted in draws. <see cref="Plan"/> is its public face, counted in steps.</summary>
internal sealed record RunSchedule(string Bound, int Chains, long BurnIn, long Draws, long ShortestChain, IReadOnlyList<PlanInput> Inputs)
{
    private const int MaxInputsShown = 8;

    /// <summary>Whether the estimate is the median of the chains' averages instead of the average of all draws.</summary>
    public bool UsesMedian { get; init; }

    /// <inheritdoc cref="MeanRoute.IsAnchored"/>
    public bool IsAnchored { get; init; }

    public double Cost => Chains * ((double)BurnIn + Draws);

    public Assurance Assurance => Inputs.Any(input => input.Source == InputSource.Estimated) ? Assurance.Estimated : Assurance.Guaranteed;

    public Plan ToPlan(int stepsPerDraw, long pilotSteps) => new(Bound, Assurance)
    {
        // A grid of indicators has an input for each point; the first of each kind is the one that sets the length.
        Inputs = Inputs.Count > MaxInputsShown ? [.. Inputs.DistinctBy(input => (input.Name, input.Source))] : Inputs,
        Chains = Chains,
        BurnIn = long.CreateSaturating((Int128)BurnIn * stepsPerDraw),
        StepsPerChain = long.CreateSaturating((Int128)Draws * stepsPerDraw),
        PilotSteps = pilotSteps,
    };
}
