using McmcAssert.Bounds;

namespace McmcAssert.Planning;

/// <summary>A bound on the plain average of all draws, from stationary chains.</summary>
/// <param name="Draws">The draws that a claim needs in all.</param>
internal sealed record MeanRoute(string Bound, Func<MeanClaim, long> Draws, Func<MeanClaim, PlanInput?[]> Inputs, long ShortestChain)
{
    /// <summary>Set where the bound is not proved for several chains.</summary>
    public bool NeedsSingleChain { get; init; }

    /// <summary>Set where the bound holds only at the means that the claim names.</summary>
    public bool IsAnchored { get; init; }
}

/// <summary>A bound on √(n·Var(average of n draws)), for chains no shorter than <paramref name="ShortestChain"/>.</summary>
internal sealed record SpreadRoute(Func<MeanClaim, double> Deviation, Func<MeanClaim, PlanInput?[]> Inputs, long ShortestChain)
{
    /// <summary>For chains without a burn-in, the part of the tolerance that pays for the bias of their start.</summary>
    public double Bias { get; init; }

    /// <summary>n·Var in squared tolerances.</summary>
    public double Variance(MeanClaim claim) => Math.Pow(claim.Units(Deviation(claim)), 2);
}

/// <summary>The bounds that some inputs allow for some claims.</summary>
internal sealed class Routes(BoundInputs known, IReadOnlyList<MeanClaim> claims)
{
    // The tilted bound takes some hundred factorisations for each claim. This allows one claim on 160 states.
    private const double MostTiltedWork = 1 << 22;

    private static readonly double[] BiasShares = [0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9];

    public IEnumerable<MeanRoute> ForMean() =>
    [
        .. TwoState() is { } twoState ? [twoState] : Array.Empty<MeanRoute>(),
        .. GyoriPaulin(),
        .. ForSpread().Select(spread => new MeanRoute(
            "Chebyshev's inequality",
            claim => long.CreateSaturating(Math.Ceiling(spread.Variance(claim) / claim.Alpha)),
            spread.Inputs,
            spread.ShortestChain)),
    ];

    public IEnumerable<SpreadRoute> ForSpread()
    {
        if (claims.Any(claim => Of(claim).RunSpread is not null) && claims.All(claim => known.Covers(claim.Channel)))
        {
            yield return new(
                claim => known.RunSpreadOf(claim.Channel)!.Deviation,
                claim => [known.RunSpreadOf(claim.Channel)!.Input],
                known.ShortestChain(usesGap: !All(channel => channel.RunSpread is not null)));
        }

        if (known.Dependence is not { } dependence || !All(channel => channel.BestSpread is not null))
        {
            yield break;
        }

        var shortest = known.ShortestChain(usesGap: true);
        yield return new(
            claim => Of(claim).BestSpread!.Deviation * Math.Sqrt(dependence.VarianceFactor),
            claim => [dependence.Input, Of(claim).BestSpread!.Input],
            shortest);

        if (dependence.Remainder is { } remainder && All(channel => channel.AsymptoticSpread is not null))
        {
            // n·Var ≤ σ² + K/n tightens as the chains get longer, so offer a few lengths.
            foreach (var length in Enumerable.Range(0, 4).Select(i => long.CreateSaturating(Math.Pow(8, i) * shortest)))
            {
                yield return new(
                    claim => double.Hypot(Of(claim).AsymptoticSpread!.Deviation, Of(claim).BestSpread!.Deviation * Math.Sqrt(remainder / length)),
                    claim => [dependence.Input, Of(claim).BestSpread!.Input, Of(claim).AsymptoticSpread!.Input],
                    length);
            }
        }
    }

    /// <summary>Jiang et al., Theorem 2: part of the tolerance pays for the bias of the start, in place of a burn-in.</summary>
    public IEnumerable<SpreadRoute> WithoutBurnIn()
    {
        if (known.Start is not { BiasAfter: { } biasAfter }
            || !All(channel => channel is { Range: not null, RunSpread.Input.Source: InputSource.Declared }))
        {
            return [];
        }

        var width = claims.Max(Width);
        return BiasShares.Select(share => new SpreadRoute(
            claim => Of(claim).RunSpread!.Deviation,
            claim => [Of(claim).RunSpread!.Input, Of(claim).Range?.Input],
            Math.Max(known.ShortestChain(usesGap: false), LeastSteps.Where(draws => width * biasAfter(draws) <= share)))
        {
            Bias = share,
        });
    }

    /// <summary>Chernoff's bound from the matrix itself. Null unless the matrix is small, and its exact σ² promises a clear saving.</summary>
    public MeanRoute? TiltedMatrix(double drawsToBeat)
    {
        if (known.Matrix is not { } matrix || claims.Count * Math.Pow(matrix.StateCount, 3) > MostTiltedWork)
        {
            return null;
        }

        var atBest = claims.Max(claim => 2 * matrix.AsymptoticVariance(InTolerances(claim)) * Math.Log(2 / claim.Alpha));
        return drawsToBeat < 1.5 * atBest ? null : new(
            "Chernoff's bound from the tilted transition matrix",
            claim => PerronBound.Steps(matrix, matrix.Centred(InTolerances(claim)), claim.Alpha),
            _ => [new("transition matrix", $"of {Text.Count(matrix.StateCount)} states", InputSource.Exact)],
            ShortestChain: 1)
        {
            NeedsSingleChain = true,
        };

        Func<int, double> InTolerances(MeanClaim claim) =>
            state => Math.Clamp((Of(claim).ExactValues![state] - Of(claim).ExactMean!.Value) / claim.Tolerance, -1e70, 1e70);
    }

    /// <summary>León &amp; Perron's comparison with a two-state chain; at an unknown mean, also their Hoeffding form of it.</summary>
    public MeanRoute? TwoState()
    {
        if (known.Dependence is not { } dependence || !All(channel => channel.Range is not null))
        {
            return null;
        }

        var usesVariance = claims.Any(claim => Draws(claim, Of(claim).Spread) < Draws(claim, null));
        var anchored = claims.Any(claim => claim.Anchor is not null);
        var bound = usesVariance ? "two-state bound with variance (León & Perron, Bennett)"
            : anchored ? "two-state bound (León & Perron)"
            : "Hoeffding bound (León & Perron)";
        return new(
            bound,
            claim => Draws(claim, Spread(claim)),
            claim => [dependence.Input, Of(claim).Range?.Input, Spread(claim)?.Input],
            known.ShortestChain(usesGap: true))
        {
            IsAnchored = anchored,
        };

        DeviationBound? Spread(MeanClaim claim) => usesVariance ? Of(claim).Spread : null;

        long Draws(MeanClaim claim, DeviationBound? spread)
        {
            var variance = spread is null ? double.PositiveInfinity : Math.Pow(claim.Units(spread.Deviation), 2);
            if (claim.Anchor is not null)
            {
                return claim.Risks.Max(risk => TwoStateBound.StepsForRates(
                    Rate(dependence, Room(claim, risk[0]), variance),
                    risk.Length > 1 ? Rate(dependence, Room(claim, risk[1]), variance) : double.PositiveInfinity,
                    claim.Alpha));
            }

            var width = Width(claim);
            var hoeffding = HoeffdingBound.Steps(width, dependence.Lambda, 1, claim.Alpha);
            var rate = Rate(dependence, (width, width), variance);
            return spread is null ? hoeffding : Math.Min(hoeffding, TwoStateBound.StepsForRates(rate, rate, claim.Alpha));
        }
    }

    private static double Rate(Dependence dependence, (double Ahead, double Behind) room, double variance) =>
        TwoStateBound.OneSidedRate(room.Ahead, room.Behind, variance, dependence.Rate);

    private IEnumerable<MeanRoute> GyoriPaulin()
    {
        if (known.Dependence is not { Remainder: not null } dependence || !All(channel => channel is { BestSpread: not null, AsymptoticSpread: not null }))
        {
            yield break;
        }

        var shortest = known.ShortestChain(usesGap: true);
        yield return new(
            $"Chebyshev bound (Gyori & Paulin, eq. {(dependence.Gap is null ? "2.11" : "2.8")})",
            claim => dependence.Gap is { } gap
                ? ChebyshevBound.ReversibleSteps(Variance(claim), Asymptotic(claim), gap, 1, claim.Alpha)
                : ChebyshevBound.GeneralSteps(Variance(claim), Asymptotic(claim), dependence.PseudoGap!.Value, 1, claim.Alpha),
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
                claim => BernsteinBound.ReversibleSteps(Variance(claim), Asymptotic(claim), reversibleGap, Reach(claim), 1, claim.Alpha),
                claim => [.. Inputs(claim), Of(claim).Range?.Input],
                shortest)
            {
                NeedsSingleChain = true,
                IsAnchored = claims.Any(claim => claim.Anchor is not null),
            };
        }

        double Variance(MeanClaim claim) => Math.Pow(claim.Units(Of(claim).BestSpread!.Deviation), 2);

        double Asymptotic(MeanClaim claim) => Math.Pow(claim.Units(Of(claim).AsymptoticSpread!.Deviation), 2);

        PlanInput?[] Inputs(MeanClaim claim) => [dependence.Input, Of(claim).BestSpread!.Input, Of(claim).AsymptoticSpread!.Input];
    }

    /// <summary>The furthest that a value can lie from any mean that the claim names, in tolerances.</summary>
    private double Reach(MeanClaim claim) => claim.Anchor is null
        ? Width(claim)
        : Math.Min(
            Width(claim),
            claim.Risks.SelectMany(risk => risk).Select(tail => Room(claim, tail)).Max(room => Math.Max(1, Math.Max(room.Ahead, room.Behind))));

    /// <summary>From a tail's mean to the ends of the range, in tolerances.</summary>
    private (double Ahead, double Behind) Room(MeanClaim claim, Tail tail)
    {
        var (min, max, _) = Of(claim).Range!.Value;
        var above = Math.Min(1e70, (max - claim.Anchor!.Value) / claim.Tolerance) - tail.Shift;
        var below = Math.Min(1e70, (claim.Anchor.Value - min) / claim.Tolerance) + tail.Shift;
        return tail.Upward ? (above, below) : (below, above);
    }

    private double Width(MeanClaim claim) => claim.Units(Of(claim).Range!.Value.Max - Of(claim).Range!.Value.Min);

    private ChannelInputs Of(MeanClaim claim) => known.Channels[claim.Channel];

    private bool All(Func<ChannelInputs, bool> holds) => claims.All(claim => holds(Of(claim)));
}
