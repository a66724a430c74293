namespace McmcAssert.Planning;

/// <summary>An upper bound on a deviation, and where it came from.</summary>
internal sealed record DeviationBound(double Deviation, PlanInput Input)
{
    /// <summary>The shortest stretch of draws that a bound on √(n·Var) speaks of.</summary>
    public long FromLength { get; init; }

    public static DeviationBound Of(VarianceKind kind, string channel, double deviation, InputSource source) =>
        new(deviation, PlanInputs.Variance(kind, channel, deviation, source));
}

/// <summary>What is known of the start.</summary>
/// <param name="BurnInFor">
/// The draws that bring the chain within a total variation of its target; null if none are needed.
/// </param>
internal sealed record Start(Func<double, long>? BurnInFor, PlanInput Input)
{
    /// <summary>
    /// Gives the bias of an average of the first n draws, per unit of range, for a start that needs no burn-in if that
    /// is allowed for.
    /// </summary>
    public Func<long, double>? BiasAfter { get; init; }

    /// <summary>
    /// Set where the start is only declared to follow the right target, which says nothing of a faulty sampler.
    /// </summary>
    public bool IsDeclaredStationary { get; init; }

    public long BurnIn(double distance) => BurnInFor?.Invoke(Math.Max(distance, double.Epsilon)) ?? 0;
}

/// <summary>What is known of one channel under the target.</summary>
internal sealed record ChannelInputs(string Name)
{
    // A range this many times as wide as the draws leaves room for rare values that matter.
    private const double FarBeyond = 10;

    public (double Min, double Max, PlanInput Input)? Range { get; init; }

    public double Width => Range?.Max - Range?.Min ?? double.PositiveInfinity;

    /// <summary>√V.</summary>
    public DeviationBound? Spread { get; init; }

    /// <summary>σ, the root of the asymptotic variance.</summary>
    public DeviationBound? AsymptoticSpread { get; init; }

    /// <summary>√(n·Var(average of n draws)), for chains of at least the shortest allowed length.</summary>
    public DeviationBound? RunSpread { get; init; }

    public double? ExactMean { get; init; }

    /// <summary>For a chain with a matrix, the value at each state.</summary>
    public double[]? ExactValues { get; init; }

    /// <summary>√V, from the range if that says more.</summary>
    public DeviationBound? BestSpread =>
        Range is var (min, max, input) && !(Spread?.Deviation <= (max - min) / 2)
            ? new((max - min) / 2, input)
            : Spread;

    /// <summary>
    /// A note, if a declared range reaches far beyond the draws that the variance was estimated from.
    /// </summary>
    public RangeUnseen? UnseenRange(Moments seen)
    {
        var isEstimated =
            RunSpread?.Input.Source == InputSource.Estimated && Spread?.Input.Source != InputSource.Declared;
        if (!isEstimated || Range is not (var min, var max, { Source: InputSource.Declared }))
        {
            return null;
        }

        var farEnd = max - seen.Max > seen.Min - min ? max : min;
        return FarBeyond * (seen.Max - seen.Min) < max - min ? new(Name, farEnd, seen) : null;
    }
}

/// <summary>Every input that a bound may use, whether declared, exact or estimated.</summary>
internal sealed record BoundInputs(Dependence? Dependence, Start? Start, IReadOnlyList<ChannelInputs> Channels)
{
    // A start from the right target is not stationary for a faulty sampler, and short chains would test only the start.
    private const int RelaxationsPerChain = 100;

    // The same precaution where no relaxation time is known.
    private const int ShortestWithoutGap = 1000;

    public RunCosts Costs { get; init; } = new();

    /// <summary>Set where every chain must have this length, so that a plan chooses only their number.</summary>
    public RunLength? RunLength { get; init; }

    /// <summary>The draws in one sweep of an ensemble. Every length is a multiple of it.</summary>
    public int Walkers { get; init; } = 1;

    /// <summary>For a chain with a matrix, that matrix.</summary>
    public FiniteChain? Matrix { get; init; }

    /// <summary>What every plan on this chain rests on, whichever bound it takes.</summary>
    public PlanInput? Basis { get; init; }

    /// <summary>How long a pilot's chains were when they agreed; 0 without a pilot.</summary>
    public long SettledLength { get; init; }

    /// <summary>
    /// Set where only a pilot speaks for the mixing. It can miss a faint slow mode, which biases a chain.
    /// </summary>
    public bool MixingIsEstimated { get; init; }

    /// <summary>Many chains average such a mode out, and show it.</summary>
    public int FewestChains { get; init; } = 1;

    /// <summary>The same for a run that stops early.</summary>
    public int EarliestStop { get; init; } = 1;

    /// <summary>The shortest chain worth running, for a bound that does or does not use the gap.</summary>
    public long ShortestChain(bool usesGap)
    {
        if (Dependence is { } known && (usesGap || SettledLength == 0 || known.Input.Source == InputSource.Declared))
        {
            return Math.Max(SettledLength, LeastSteps.Ceiling(RelaxationsPerChain * known.Relaxation));
        }

        return SettledLength == 0 ? ShortestWithoutGap : SettledLength;
    }

    /// <summary>
    /// Limits for the mean of a channel with a range, from a gap. Each is wrong with probability at most
    /// <paramref name="level"/>.
    /// </summary>
    public (double Lower, double Upper) MeanLimits(int channel, Moments draws, double level)
    {
        var (min, max, _) = Channels[channel].Range!.Value;
        var share = draws.From(min) / (max - min);
        var (lower, upper) = max > min ? Dependence!.MeanLimits(share, draws.Count, level) : (0, 0);
        return (min + (max - min) * lower, min + (max - min) * upper);
    }

    /// <summary>Whether a channel's n·Var has a bound.</summary>
    public bool Covers(int channel) =>
        Channels[channel].RunSpread is not null || (Dependence is not null && Channels[channel].BestSpread is not null);

    public bool Suffices(IReadOnlyList<int> channels) => Start is not null && channels.All(Covers);

    /// <summary>
    /// A bound on √(n·Var): the direct one, or else what the gap gives. It lets channels with unlike declarations share
    /// a route.
    /// </summary>
    public DeviationBound? RunSpreadOf(int channel)
    {
        var known = Channels[channel];
        if (known.RunSpread is not null || !Covers(channel))
        {
            return known.RunSpread;
        }

        var deviation = known.BestSpread!.Deviation * Math.Sqrt(Dependence!.VarianceFactor);
        return DeviationBound.Of(VarianceKind.OfAverages, known.Name, deviation, Dependence.Input.Source);
    }

    /// <summary>Everything that a route rests on, once each.</summary>
    /// <param name="claims">The dearest first.</param>
    public PlanInput[] UsedBy(IEnumerable<MeanClaim> claims, Func<MeanClaim, PlanInput?[]> ofRoute)
    {
        var ofClaims = claims.SelectMany(claim => ofRoute(claim).Append(claim.Input));
        return [.. ofClaims.Append(Start!.Input).Append(Basis).OfType<PlanInput>().Distinct()];
    }
}
