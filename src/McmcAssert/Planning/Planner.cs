using McmcAssert.Bounds;

namespace McmcAssert.Planning;

/// <summary>Chooses the cheapest valid bound, and cuts its draws into chains.</summary>
internal static class Planner
{
    private const int MaxChains = 64;

    /// <summary>The part of alpha that pays for chains not being quite stationary after their burn-in.</summary>
    private const double BurnInShare = 0.05;

    private static readonly double[] BiasShares = [0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9];

    public static RunSchedule Choose(BoundInputs boundInputs, IReadOnlyList<MeanClaim> claims)
    {
        claims = AtExactMeans(boundInputs, claims);
        var routes = new Routes(boundInputs, claims);
        return routes.ForMean().Select(route => Pooled(route, boundInputs, claims))
            .Concat(routes.ForSpread().Select(route => Median(route, boundInputs, claims)))
            .Concat(WithoutBurnIn(boundInputs, claims))
            .MinBy(schedule => schedule.Cost)!;
    }

    /// <summary>The factor by which all tolerances must grow before <paramref name="fits"/> holds; null if no factor will do.</summary>
    public static double? Loosening(IReadOnlyList<MeanClaim> claims, Func<IReadOnlyList<MeanClaim>, bool> fits)
    {
        double low = 0, high = 200;
        if (!FitsAt(high))
        {
            return null;
        }

        while (high - low > 0.005)
        {
            var middle = (low + high) / 2;
            (low, high) = FitsAt(middle) ? (low, middle) : (middle, high);
        }

        return Math.Pow(2, high);

        bool FitsAt(double doublings) =>
            fits([.. claims.Select(claim => claim with { Tolerance = Math.Min(claim.Tolerance * Math.Pow(2, doublings), double.MaxValue) })]);
    }

    /// <param name="chainsFor">Gives the number of chains for the draws in all, in place of the usual rule.</param>
    public static RunSchedule Pooled(MeanRoute route, BoundInputs boundInputs, IReadOnlyList<MeanClaim> claims, Func<long, int>? chainsFor = null)
    {
        var start = boundInputs.Start!;
        var share = start.BurnInFor is null ? 0 : BurnInShare;
        var distance = share * claims.Min(claim => claim.Alpha);
        var needs = claims.Select(claim => (MeanClaim: claim, Draws: route.Draws(claim with { Alpha = claim.Alpha * (1 - share) })))
            .OrderByDescending(need => need.Draws)
            .ToList();
        var draws = needs[0].Draws;

        // More chains feed more cores, but only while each stays long and its burn-in stays a small part of it.
        var preferred = Math.Max(10.0 * route.ShortestChain, 30.0 * start.BurnIn(distance / MaxChains));
        var chains = chainsFor?.Invoke(draws)
            ?? (route.NeedsSingleChain || draws == long.MaxValue ? 1 : PowerOfTwoUpTo(Math.Clamp(draws / preferred, boundInputs.FewestChains, MaxChains)));
        return new(
            route.Bound,
            chains,
            start.BurnIn(distance / chains),
            Math.Max(route.ShortestChain, (draws - 1) / chains + 1),
            route.ShortestChain,
            Inputs(needs.Select(need => need.MeanClaim), route.Inputs, start))
        {
            IsAnchored = route.IsAnchored,
        };
    }

    public static int PowerOfTwoUpTo(double limit) => 1 << int.Log2((int)Math.Max(1, limit));

    public static PlanInput[] Inputs(IEnumerable<MeanClaim> claims, Func<MeanClaim, PlanInput?[]> inputs, Start start) =>
        [.. claims.SelectMany(claim => inputs(claim).Append(claim.Input)).Append(start.Input).OfType<PlanInput>().Distinct()];

    // An average within the tolerance of the chain's true mean keeps every promise at once.
    private static MeanClaim[] AtExactMeans(BoundInputs boundInputs, IEnumerable<MeanClaim> claims) =>
    [
        .. claims.Select(claim => boundInputs.Channels[claim.Channel].ExactMean is { } mean
            ? MeanClaim.Precision(claim.Channel, claim.Tolerance, claim.Alpha, mean) with { Input = claim.Input }
            : claim),
    ];

    /// <summary>Jiang et al., Theorem 2: part of the tolerance pays for the bias of the start, and Chebyshev's inequality gets the rest.</summary>
    private static IEnumerable<RunSchedule> WithoutBurnIn(BoundInputs boundInputs, IReadOnlyList<MeanClaim> claims)
    {
        var known = (MeanClaim claim) => boundInputs.Channels[claim.Channel];
        if (boundInputs.Start is not { BiasAfter: { } biasAfter } start
            || !claims.All(claim => known(claim) is { Range: not null, RunSpread.Input.Source: InputSource.Declared }))
        {
            yield break;
        }

        var width = claims.Max(claim => claim.Units(known(claim).Range!.Value.Max - known(claim).Range!.Value.Min));
        foreach (var share in BiasShares)
        {
            var route = new SpreadRoute(
                claim => known(claim).RunSpread!.Deviation / (1 - share),
                claim => [known(claim).RunSpread!.Input, known(claim).Range?.Input],
                Math.Max(boundInputs.ShortestChain(usesGap: false), LeastSteps.Where(draws => width * biasAfter(draws) <= share)));
            var schedule = Median(route, boundInputs with { Start = start with { BurnInFor = null } }, claims);
            yield return schedule with { Bound = $"{schedule.Bound}, allowing for the bias of the start (Jiang et al., Theorem 2)" };
        }
    }

    private static RunSchedule Median(SpreadRoute route, BoundInputs boundInputs, IReadOnlyList<MeanClaim> claims)
    {
        var start = boundInputs.Start!;
        var ranked = claims.OrderByDescending(route.Variance).ToList();
        var plan = MedianOfMeans.Plan(
            route.Variance(ranked[0]), 1, claims.Min(claim => claim.Alpha), start.BurnInFor, route.ShortestChain, boundInputs.FewestChains);
        var bound = plan.Chains == 1 ? "Chebyshev's inequality" : "median of means over independent chains";
        return new(bound, plan.Chains, plan.BurnIn, plan.StepsPerChain, route.ShortestChain, Inputs(ranked, route.Inputs, start))
        {
            UsesMedian = true,
        };
    }
}
