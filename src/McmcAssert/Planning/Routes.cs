using McmcAssert.Bounds;

namespace McmcAssert.Planning;

/// <summary>A bound on the plain average of all draws, from stationary chains.</summary>
/// <param name="Draws">The draws that a goal needs in all.</param>
internal sealed record MeanRoute(string Bound, Func<Goal, long> Draws, Func<Goal, PlanInput?[]> Inputs, long ShortestChain)
{
    /// <summary>Set where the bound is not proved for several chains.</summary>
    public bool NeedsSingleChain { get; init; }

    /// <summary>Set where the bound holds only at the means that the goal names.</summary>
    public bool IsAnchored { get; init; }
}

/// <summary>A bound on √(n·Var(average of n draws)), for chains no shorter than <paramref name="ShortestChain"/>.</summary>
internal sealed record SpreadRoute(Func<Goal, double> Deviation, Func<Goal, PlanInput?[]> Inputs, long ShortestChain)
{
    /// <summary>n·Var in squared tolerances.</summary>
    public double Variance(Goal goal) => Math.Pow(goal.Units(Deviation(goal)), 2);
}

/// <summary>The bounds that some knowledge allows for some goals.</summary>
internal sealed class Routes(Knowledge knowledge, IReadOnlyList<Goal> goals)
{
    public IEnumerable<MeanRoute> ForMean() =>
    [
        .. TwoState() is { } twoState ? [twoState] : Array.Empty<MeanRoute>(),
        .. GyoriPaulin(),
        .. ForSpread().Select(spread => new MeanRoute(
            "Chebyshev's inequality",
            goal => long.CreateSaturating(Math.Ceiling(spread.Variance(goal) / goal.Alpha)),
            spread.Inputs,
            spread.ShortestChain)),
    ];

    public IEnumerable<SpreadRoute> ForSpread()
    {
        if (All(channel => channel.RunSpread is not null))
        {
            yield return new(goal => Of(goal).RunSpread!.Deviation, goal => [Of(goal).RunSpread!.Input], knowledge.ShortestChain(usesGap: false));
        }

        if (knowledge.Dependence is not { } dependence || !All(channel => channel.BestSpread is not null))
        {
            yield break;
        }

        var shortest = knowledge.ShortestChain(usesGap: true);
        yield return new(
            goal => Of(goal).BestSpread!.Deviation * Math.Sqrt(dependence.VarianceFactor),
            goal => [dependence.Input, Of(goal).BestSpread!.Input],
            shortest);

        if (dependence.Remainder is { } remainder && All(channel => channel.AsymptoticSpread is not null))
        {
            // n·Var ≤ σ² + K/n tightens as the chains get longer, so offer a few lengths.
            foreach (var length in Enumerable.Range(0, 4).Select(i => long.CreateSaturating(Math.Pow(8, i) * shortest)))
            {
                yield return new(
                    goal => double.Hypot(Of(goal).AsymptoticSpread!.Deviation, Of(goal).BestSpread!.Deviation * Math.Sqrt(remainder / length)),
                    goal => [dependence.Input, Of(goal).BestSpread!.Input, Of(goal).AsymptoticSpread!.Input],
                    length);
            }
        }
    }

    /// <summary>León &amp; Perron's comparison with a two-state chain; at an unknown mean, also their Hoeffding form of it.</summary>
    public MeanRoute? TwoState()
    {
        if (knowledge.Dependence is not { } dependence || !All(channel => channel.Range is not null))
        {
            return null;
        }

        var usesVariance = goals.Any(goal => Draws(goal, Of(goal).Spread) < Draws(goal, null));
        var anchored = goals.Any(goal => goal.Anchor is not null);
        var bound = usesVariance ? "two-state bound with variance (León & Perron, Bennett)"
            : anchored ? "two-state bound (León & Perron)"
            : "Hoeffding bound (León & Perron)";
        return new(
            bound,
            goal => Draws(goal, Spread(goal)),
            goal => [dependence.Input, Of(goal).Range?.Input, Spread(goal)?.Input],
            knowledge.ShortestChain(usesGap: true))
        {
            IsAnchored = anchored,
        };

        Known? Spread(Goal goal) => usesVariance ? Of(goal).Spread : null;

        long Draws(Goal goal, Known? spread)
        {
            var variance = spread is null ? double.PositiveInfinity : Math.Pow(goal.Units(spread.Deviation), 2);
            if (goal.Anchor is not null)
            {
                return goal.Risks.Max(risk => TwoStateBound.StepsForRates(
                    Rate(dependence, Room(goal, risk[0]), variance),
                    risk.Length > 1 ? Rate(dependence, Room(goal, risk[1]), variance) : double.PositiveInfinity,
                    goal.Alpha));
            }

            var width = Width(goal);
            var hoeffding = HoeffdingBound.Steps(width, dependence.Lambda, 1, goal.Alpha);
            var rate = Rate(dependence, (width, width), variance);
            return spread is null ? hoeffding : Math.Min(hoeffding, TwoStateBound.StepsForRates(rate, rate, goal.Alpha));
        }
    }

    private static double Rate(Dependence dependence, (double Ahead, double Behind) room, double variance) =>
        TwoStateBound.OneSidedRate(room.Ahead, room.Behind, variance, dependence.Rate);

    private IEnumerable<MeanRoute> GyoriPaulin()
    {
        if (knowledge.Dependence is not { Remainder: not null } dependence || !All(channel => channel is { BestSpread: not null, AsymptoticSpread: not null }))
        {
            yield break;
        }

        var shortest = knowledge.ShortestChain(usesGap: true);
        yield return new(
            $"Chebyshev bound (Gyori & Paulin, eq. {(dependence.Gap is null ? "2.11" : "2.8")})",
            goal => dependence.Gap is { } gap
                ? ChebyshevBound.ReversibleSteps(Variance(goal), Asymptotic(goal), gap, 1, goal.Alpha)
                : ChebyshevBound.GeneralSteps(Variance(goal), Asymptotic(goal), dependence.PseudoGap!.Value, 1, goal.Alpha),
            Inputs,
            shortest)
        {
            NeedsSingleChain = true,
        };

        // Eq. 2.12, for other chains, does not use σ² and never beats the two-state bound.
        if (dependence.Gap is { } reversibleGap && All(channel => channel.Range is not null))
        {
            yield return new(
                "Bernstein bound (Gyori & Paulin, eq. 2.9)",
                goal => BernsteinBound.ReversibleSteps(Variance(goal), Asymptotic(goal), reversibleGap, Reach(goal), 1, goal.Alpha),
                goal => [.. Inputs(goal), Of(goal).Range?.Input],
                shortest)
            {
                NeedsSingleChain = true,
                IsAnchored = goals.Any(goal => goal.Anchor is not null),
            };
        }

        double Variance(Goal goal) => Math.Pow(goal.Units(Of(goal).BestSpread!.Deviation), 2);

        double Asymptotic(Goal goal) => Math.Pow(goal.Units(Of(goal).AsymptoticSpread!.Deviation), 2);

        PlanInput?[] Inputs(Goal goal) => [dependence.Input, Of(goal).BestSpread!.Input, Of(goal).AsymptoticSpread!.Input];
    }

    /// <summary>The furthest that a value can lie from any mean that the goal names, in tolerances.</summary>
    private double Reach(Goal goal) => goal.Anchor is null
        ? Width(goal)
        : Math.Min(
            Width(goal),
            goal.Risks.SelectMany(risk => risk).Select(tail => Room(goal, tail)).Max(room => Math.Max(1, Math.Max(room.Ahead, room.Behind))));

    /// <summary>From a tail's mean to the ends of the range, in tolerances.</summary>
    private (double Ahead, double Behind) Room(Goal goal, Tail tail)
    {
        var (min, max, _) = Of(goal).Range!.Value;
        var above = Math.Min(1e70, (max - goal.Anchor!.Value) / goal.Tolerance) - tail.Shift;
        var below = Math.Min(1e70, (goal.Anchor.Value - min) / goal.Tolerance) + tail.Shift;
        return tail.Upward ? (above, below) : (below, above);
    }

    private double Width(Goal goal) => goal.Units(Of(goal).Range!.Value.Max - Of(goal).Range!.Value.Min);

    private ChannelKnowledge Of(Goal goal) => knowledge.Channels[goal.Channel];

    private bool All(Func<ChannelKnowledge, bool> known) => goals.All(goal => known(Of(goal)));
}
