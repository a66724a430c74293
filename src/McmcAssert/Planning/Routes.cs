namespace McmcAssert.Planning;

/// <summary>A bound on the plain average of all draws, from stationary chains.</summary>
/// <param name="Draws">The draws that a claim needs in all.</param>
internal sealed record MeanRoute(
    string Bound, Func<MeanClaim, long> Draws, Func<MeanClaim, PlanInput?[]> Inputs, long ShortestChain)
{
    /// <summary>Set where the bound is not proved for several chains.</summary>
    public bool NeedsSingleChain { get; init; }

    /// <summary>Set where the bound holds only at the means that the claim names.</summary>
    public bool IsAnchored { get; init; }
}

/// <summary>A bound on √(n·Var(average of n draws)), for chains of <paramref name="ShortestChain"/> or more.</summary>
internal sealed record SpreadRoute(
    Func<MeanClaim, double> Deviation, Func<MeanClaim, PlanInput?[]> Inputs, long ShortestChain)
{
    /// <summary>
    /// For chains without a burn-in, the part of the tolerance that pays for the bias of their start.
    /// </summary>
    public double Bias { get; init; }

    /// <summary>n·Var in squared tolerances.</summary>
    public double Variance(MeanClaim claim) => claim.SquaredUnits(Deviation(claim));
}

/// <summary>The bounds that some inputs allow for some claims.</summary>
internal sealed class Routes(BoundInputs known, IReadOnlyList<MeanClaim> claims)
{
    // The tilted bound takes some hundred factorisations for each claim. This allows one claim on 160 states.
    private const double MostTiltedWork = 1 << 22;

    // Those factorisations are worth it only if the run may get this much shorter.
    private const double LeastTiltedGain = 1.5;

    // Grids that the planner searches. The cost is flat enough between their points.
    private static readonly double[] BiasShares = [0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9];
    private static readonly double[] LengthFactors = [1, 8, 64, 512];

    public IEnumerable<MeanRoute> ForMean() =>
        new[] { TwoState() }.OfType<MeanRoute>().Concat(GyoriPaulin()).Concat(ForSpread().Select(Chebyshev));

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
            claim => Plain(claim).Deviation * Math.Sqrt(dependence.VarianceFactor),
            claim => [dependence.Input, Plain(claim).Input],
            shortest);
        if (dependence.Remainder is { } remainder && All(channel => channel.AsymptoticSpread is not null))
        {
            // n·Var ≤ σ² + K/n tightens as the chains get longer, so offer a few lengths.
            foreach (var length in LengthFactors.Select(factor => long.CreateSaturating(factor * shortest)))
            {
                var excess = Math.Sqrt(remainder / length);
                yield return new(
                    claim => double.Hypot(Asymptotic(claim).Deviation, Plain(claim).Deviation * excess),
                    GapAndVariances,
                    length);
            }
        }
    }

    /// <summary>
    /// Jiang et al., Theorem 2: part of the tolerance pays for the bias of the start, with no burn-in.
    /// </summary>
    public IEnumerable<SpreadRoute> WithoutBurnIn()
    {
        if (known.Start is not { BiasAfter: { } biasAfter }
            || !All(channel => channel is { Range: not null, RunSpread.Input.Source: InputSource.Declared }))
        {
            return [];
        }

        var (width, shortest) = (claims.Max(Width), known.ShortestChain(usesGap: false));
        return BiasShares.Select(share => new SpreadRoute(
            claim => Of(claim).RunSpread!.Deviation,
            claim => [Of(claim).RunSpread!.Input, Of(claim).Range?.Input],
            Math.Max(shortest, LeastSteps.Where(draws => width * biasAfter(draws) <= share)))
        {
            Bias = share,
        });
    }

    /// <summary>
    /// Chernoff's bound from the matrix itself. Null unless it is small, and its σ² promises a saving.
    /// </summary>
    public MeanRoute? TiltedMatrix(double drawsToBeat)
    {
        if (known.Matrix is not { } matrix || claims.Count * Math.Pow(matrix.StateCount, 3) > MostTiltedWork)
        {
            return null;
        }

        var atBest = claims.Max(claim => 2 * matrix.AsymptoticVariance(Errors(claim)) * Math.Log(2 / claim.Alpha));
        return drawsToBeat < LeastTiltedGain * atBest ? null : new(
            BoundNames.TiltedMatrix,
            claim => PerronBound.Steps(matrix, matrix.Centred(Errors(claim)), claim.Alpha),
            _ => [PlanInputs.Matrix(matrix.StateCount)],
            ShortestChain: 1)
        {
            NeedsSingleChain = true,
        };

        Func<int, double> Errors(MeanClaim claim) =>
            state => claim.SignedUnits(Of(claim).ExactValues![state] - Of(claim).ExactMean!.Value);
    }

    /// <summary>
    /// León &amp; Perron's comparison with a two-state chain; at an unknown mean, also its Hoeffding form.
    /// </summary>
    public MeanRoute? TwoState()
    {
        if (known.Dependence is not { } dependence || !All(channel => channel.Range is not null))
        {
            return null;
        }

        var usesVariance = claims.Any(claim => TwoStateDraws(claim, Of(claim).Spread) < TwoStateDraws(claim, null));
        var anchored = claims.Any(claim => claim.Anchor is not null);
        return new(
            usesVariance ? BoundNames.TwoStateWithVariance : anchored ? BoundNames.TwoState : BoundNames.Hoeffding,
            claim => TwoStateDraws(claim, Spread(claim)),
            claim => [dependence.Input, Of(claim).Range?.Input, Spread(claim)?.Input],
            known.ShortestChain(usesGap: true))
        {
            IsAnchored = anchored,
        };

        DeviationBound? Spread(MeanClaim claim) => usesVariance ? Of(claim).Spread : null;
    }

    private static MeanRoute Chebyshev(SpreadRoute spread) => new(
        BoundNames.Chebyshev,
        claim => long.CreateSaturating(Math.Ceiling(spread.Variance(claim) / claim.Alpha)),
        spread.Inputs,
        spread.ShortestChain);

    private long TwoStateDraws(MeanClaim claim, DeviationBound? spread)
    {
        var variance = spread is null ? double.PositiveInfinity : claim.SquaredUnits(spread.Deviation);
        if (claim.Anchor is not null)
        {
            return claim.Risks.Max(risk => TwoStateBound.StepsForRates(
                Rate(Room(claim, risk[0])),
                risk.Length > 1 ? Rate(Room(claim, risk[1])) : double.PositiveInfinity,
                claim.Alpha));
        }

        var hoeffding = HoeffdingBound.Steps(Width(claim), known.Dependence!.Lambda, 1, claim.Alpha);
        var rate = Rate((Width(claim), Width(claim)));
        return spread is null ? hoeffding : Math.Min(hoeffding, TwoStateBound.StepsForRates(rate, rate, claim.Alpha));

        double Rate((double Ahead, double Behind) room) =>
            TwoStateBound.OneSidedRate(room.Ahead, room.Behind, variance, known.Dependence!.Rate);
    }

    private IEnumerable<MeanRoute> GyoriPaulin()
    {
        if (known.Dependence is not { Remainder: not null } dependence
            || !All(channel => channel is { BestSpread: not null, AsymptoticSpread: not null }))
        {
            yield break;
        }

        var shortest = known.ShortestChain(usesGap: true);
        yield return new(
            dependence.Gap is null ? BoundNames.GeneralChebyshev : BoundNames.ReversibleChebyshev,
            claim => dependence.Gap is { } gap
                ? ChebyshevBound.ReversibleSteps(V(claim), Sigma2(claim), gap, 1, claim.Alpha)
                : ChebyshevBound.GeneralSteps(V(claim), Sigma2(claim), dependence.PseudoGap!.Value, 1, claim.Alpha),
            GapAndVariances,
            shortest)
        {
            NeedsSingleChain = true,
        };

        // Eq. 2.12, for other chains, does not use σ² and never beats the two-state bound.
        if (dependence.Gap is { } spectral && All(channel => channel.Range is not null))
        {
            yield return new(
                BoundNames.Bernstein,
                claim =>
                    BernsteinBound.ReversibleSteps(V(claim), Sigma2(claim), spectral, Reach(claim), 1, claim.Alpha),
                claim => [.. GapAndVariances(claim), Of(claim).Range?.Input],
                shortest)
            {
                NeedsSingleChain = true,
                IsAnchored = claims.Any(claim => claim.Anchor is not null),
            };
        }

        double V(MeanClaim claim) => claim.SquaredUnits(Plain(claim).Deviation);
        double Sigma2(MeanClaim claim) => claim.SquaredUnits(Asymptotic(claim).Deviation);
    }

    private PlanInput?[] GapAndVariances(MeanClaim claim) =>
        [known.Dependence!.Input, Plain(claim).Input, Asymptotic(claim).Input];

    /// <summary>The furthest that a value can lie from any mean that the claim names, in tolerances.</summary>
    private double Reach(MeanClaim claim)
    {
        if (claim.Anchor is null)
        {
            return Width(claim);
        }

        var rooms = claim.Risks.SelectMany(risk => risk).Select(tail => Room(claim, tail));
        return Math.Min(Width(claim), Math.Max(1, rooms.Max(room => Math.Max(room.Ahead, room.Behind))));
    }

    /// <summary>From a tail's mean to the ends of the range, in tolerances.</summary>
    private (double Ahead, double Behind) Room(MeanClaim claim, Tail tail)
    {
        var (min, max, _) = Of(claim).Range!.Value;
        var above = claim.SignedUnits(max - claim.Anchor!.Value) - tail.Shift;
        var below = claim.SignedUnits(claim.Anchor.Value - min) + tail.Shift;
        return tail.Upward ? (above, below) : (below, above);
    }

    private double Width(MeanClaim claim) => claim.Units(Of(claim).Width);

    private ChannelInputs Of(MeanClaim claim) => known.Channels[claim.Channel];

    private DeviationBound Plain(MeanClaim claim) => Of(claim).BestSpread!;

    private DeviationBound Asymptotic(MeanClaim claim) => Of(claim).AsymptoticSpread!;

    private bool All(Func<ChannelInputs, bool> holds) => claims.All(claim => holds(Of(claim)));
}
