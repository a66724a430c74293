namespace McmcAssert.Planning;

/// <summary>
/// Plans runs of one sampler, or of two that are compared, from what is known of each. It takes no steps.
/// </summary>
internal sealed class RunPlanner(IReadOnlyList<BoundInputs> samplers, bool stopsEarly)
{
    // Both forecasts of a sequential run are rough. Where they are this close, the two-state bound is the sharper one.
    private const double PreferenceForTwoState = 1.25;

    /// <summary>
    /// The cheapest valid run. It may still be longer than <paramref name="room"/>, the steps that are left.
    /// </summary>
    public PlannedRun Plan(string phase, IReadOnlyList<MeanClaim> claims, long room)
    {
        var (design, whyFixed) = Design(claims);
        var planned = new PlannedRun(phase, claims, design) { WhyFixed = whyFixed };
        if (!design.StopsEarly || design.Steps <= room)
        {
            return planned;
        }

        // A run that is sure to decide comes first. Failing that, one that is likely to is better than a refusal.
        if (Fixed(claims) is var sure && sure.Steps <= room)
        {
            return new(phase, claims, sure) { WhyFixed = WhyFixedLength.NoRoomForTheCap };
        }

        var affordable = room / design.Steps;
        var isLikelyEnough = affordable >= design.LikelyShare;
        return isLikelyEnough ? planned with { AffordableChains = (int)(affordable * design.Chains) } : planned;
    }

    /// <summary>The cheapest run of a fixed length.</summary>
    public RunDesign Fixed(IReadOnlyList<MeanClaim> claims)
    {
        var robust = new RobustPlanner(samplers, claims).Fixed();
        if (samplers is not [{ RunLength: null, Walkers: 1 } known])
        {
            return robust;
        }

        MeanClaim[] planned = [.. claims.Select(claim => ForPlanning(claim, known))];
        var routes = new Routes(known, planned);
        var best = Cheapest([.. routes.ForMean().Select(route => PooledPlanner.Fixed(route, known, planned)), robust]);
        return routes.TiltedMatrix(drawsToBeat: best.Steps / known.Costs.StepsPerDraw) is { } tilted
            ? Cheapest([best, PooledPlanner.Fixed(tilted, known, planned)])
            : best;
    }

    /// <summary>The tolerances at which a run would fit; null if none would.</summary>
    public Advice? Advise(IReadOnlyList<MeanClaim> claims, Func<RunDesign, bool> fits)
    {
        if (ToleranceSearch.Widening(tried => fits(Design([.. Widened(tried)]).Design)) is not { } factor)
        {
            return null;
        }

        var tol = claims[0].StatedTolerance;
        var shareOneTol = claims.All(claim => claim.StatedTolerance == tol);
        return shareOneTol ? new UseTolerance(tol * factor) : new WidenTolerances(factor);

        IEnumerable<MeanClaim> Widened(double by) => claims.Select(claim => claim.Widened(by));
    }

    private static RunDesign Cheapest(IEnumerable<RunDesign?> designs) =>
        designs.OfType<RunDesign>().MinBy(design => design.LikelyWork)!;

    private static MeanClaim ForPlanning(MeanClaim claim, BoundInputs known)
    {
        var exact = known.Channels[claim.Channel].ExactMean;
        return exact is not null || claim.KeepsEstimate ? claim.AsPrecision(exact) : claim;
    }

    private (RunDesign Design, WhyFixedLength? WhyFixed) Design(IReadOnlyList<MeanClaim> claims)
    {
        var fixedLength = Fixed(claims);
        if (!stopsEarly || claims.Any(claim => claim.Boundaries.Count == 0))
        {
            return (fixedLength, stopsEarly ? WhyFixedLength.NoExpectedValue : null);
        }

        var early = new RobustPlanner(samplers, claims).Sequential();
        var twoState = samplers is [var known] ? PooledPlanner.Sequential(known, claims) : null;
        early = twoState?.LikelyWork <= PreferenceForTwoState * early.LikelyWork ? twoState : early;
        return early.LikelyWork < fixedLength.LikelyWork ? (early, null) : (fixedLength, WhyFixedLength.FixedIsShorter);
    }
}
