namespace McmcAssert.Planning;

/// <summary>Chooses the cheapest valid bound for some claims, on one sampler or on the difference of two.</summary>
internal static class Planner
{
    public static RunDesign Fixed(IReadOnlyList<BoundInputs> samplers, IReadOnlyList<MeanClaim> claims)
    {
        var robust = new RobustPlanner(samplers, claims).Fixed();
        if (samplers is not [var known])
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

    /// <summary>A run that stops early; or the fixed one, with the reason.</summary>
    public static (RunDesign Design, string? WhyFixed) Early(IReadOnlyList<BoundInputs> samplers, IReadOnlyList<MeanClaim> claims)
    {
        var fixedLength = Fixed(samplers, claims);
        if (claims.Any(claim => claim.Boundaries.Count == 0))
        {
            return (fixedLength, "it needs an expected value");
        }

        var early = new RobustPlanner(samplers, claims).Sequential();

        // Both forecasts are rough. Where they are close, the two-state bound is the sharper one.
        if (samplers is [var known] && PooledPlanner.Sequential(known, claims) is { } twoState && twoState.LikelyWork <= 1.25 * early.LikelyWork)
        {
            early = twoState;
        }

        return early.LikelyWork < fixedLength.LikelyWork
            ? (early, null)
            : (fixedLength, "the fixed-length plan is shorter than a sequential run is likely to be");
    }

    public static int PowerOfTwoUpTo(double limit) => 1 << int.Log2((int)Math.Clamp(limit, 1, 1 << 30));

    /// <param name="claims">The dearest first.</param>
    public static PlanInput[] Inputs(IEnumerable<MeanClaim> claims, Func<MeanClaim, PlanInput?[]> inputs, BoundInputs known) =>
        [.. claims.SelectMany(claim => inputs(claim).Append(claim.Input)).Append(known.Start!.Input).Append(known.Basis).OfType<PlanInput>().Distinct()];

    private static RunDesign Cheapest(IEnumerable<RunDesign?> designs) => designs.OfType<RunDesign>().MinBy(design => design.LikelyWork)!;

    private static MeanClaim ForPlanning(MeanClaim claim, BoundInputs known) =>
        known.Channels[claim.Channel].ExactMean is var exact && (exact is not null || claim.KeepsEstimate) ? claim.AsPrecision(exact) : claim;
}
