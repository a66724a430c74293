using McmcAssert.Bounds;

namespace McmcAssert.Planning;

/// <summary>An upper bound on a deviation, and where it came from.</summary>
internal sealed record DeviationBound(double Deviation, PlanInput Input)
{
    public static DeviationBound Of(string quantity, string channel, double deviation, InputSource source, string? margin = null) =>
        new(deviation, new PlanInput(quantity, $"≤ {Text.Square(deviation, 4)} for {channel}", source, margin));
}

/// <summary>What is known of the start.</summary>
/// <param name="BurnInFor">The draws that bring the chain within a total variation of its target; null if none are needed.</param>
internal sealed record Start(Func<double, long>? BurnInFor, PlanInput Input)
{
    /// <summary>
    /// Gives the bias of an average of the first n draws, per unit of range, for a start that needs no burn-in if that is allowed for.
    /// </summary>
    public Func<long, double>? BiasAfter { get; init; }

    public long BurnIn(double distance) => BurnInFor?.Invoke(Math.Max(distance, double.Epsilon)) ?? 0;
}

/// <summary>What is known of one channel under the target.</summary>
internal sealed record ChannelInputs(string Name)
{
    public (double Min, double Max, PlanInput Input)? Range { get; init; }

    /// <summary>√V.</summary>
    public DeviationBound? Spread { get; init; }

    /// <summary>σ, the root of the asymptotic variance.</summary>
    public DeviationBound? AsymptoticSpread { get; init; }

    /// <summary>√(n·Var(average of n draws)), for chains of at least the shortest allowed length.</summary>
    public DeviationBound? RunSpread { get; init; }

    public double? ExactMean { get; init; }

    /// <summary>√V, from the range if that says more.</summary>
    public DeviationBound? BestSpread =>
        Range is var (min, max, input) && !(Spread?.Deviation <= (max - min) / 2) ? new((max - min) / 2, input) : Spread;
}

/// <summary>Every input that a bound may use, whether declared, exact or estimated.</summary>
internal sealed record BoundInputs(Dependence? Dependence, Start? Start, IReadOnlyList<ChannelInputs> Channels)
{
    // A start from the right target is not stationary for a faulty sampler, and short chains would test only the start.
    private const int RelaxationsPerChain = 100;

    // The same precaution where no relaxation time is known.
    private const int ShortestWithoutGap = 1000;

    /// <summary>How long a pilot found the chain to need for settling; 0 without a pilot.</summary>
    public long WarmUp { get; init; }

    /// <summary>
    /// A pilot can miss a faint slow mode, which then biases a whole chain. Many chains average such a mode out and show it,
    /// so a plan needs them unless a declared gap rules it out.
    /// </summary>
    public int FewestChains => WarmUp > 0 && Dependence is null or { Input.Source: InputSource.Estimated } ? Pilot.Chains : 1;

    /// <summary>The shortest chain worth running, for a bound that does or does not use the gap.</summary>
    public long ShortestChain(bool usesGap) => Math.Max(
        WarmUp,
        Dependence is { } known && (usesGap || WarmUp == 0) ? long.CreateSaturating(Math.Ceiling(RelaxationsPerChain * known.Relaxation))
        : WarmUp == 0 ? ShortestWithoutGap
        : 1);

    public bool Suffices(IReadOnlyList<int> channels) => Start is not null && (
        channels.All(channel => Channels[channel].RunSpread is not null)
        || (Dependence is not null && channels.All(channel => Channels[channel].BestSpread is not null)));
}
