namespace McmcAssert.Planning;

/// <summary>Plans for the plain average of all draws: takes a bound's number of draws, and cuts it into chains.</summary>
internal static class PooledPlanner
{
    /// <summary>A sequential run is looked at this often at most, after whole waves of chains.</summary>
    public const int Looks = 64;

    private const int MaxChains = 64;
    private const int MaxSequentialChains = 4 * Looks;

    /// <summary>Null if the bound holds for one chain only, and that would be too long.</summary>
    public static RunDesign? Fixed(MeanRoute route, BoundInputs known, IReadOnlyList<MeanClaim> claims) =>
        Cut(route, known, claims, (draws, distance) =>
        {
            // More chains feed more cores, but only while each stays long and its start stays a small part of it.
            var preferred = Math.Max(10.0 * route.ShortestChain, 30.0 * (known.Start!.BurnIn(distance / MaxChains) + known.Costs.StartInDraws));
            return route.NeedsSingleChain || draws == long.MaxValue
                ? 1
                : Planner.PowerOfTwoUpTo(Math.Clamp(draws / preferred, known.FewestChains, MaxChains));
        });

    /// <summary>The two-state bound, looked at between chains. Null without a range and a spectral gap, or if the run is too short to cut.</summary>
    public static RunDesign? Sequential(BoundInputs known, IReadOnlyList<MeanClaim> claims)
    {
        if (known.Dependence is not { PseudoGap: null } || claims.Any(claim => claim.KeepsEstimate || known.Channels[claim.Channel].Range is null))
        {
            return null;
        }

        if (!claims.Any(claim => known.Channels[claim.Channel].Range is var (min, max, _) && MeansToTellApart(claim, min, max).Any()))
        {
            return null;
        }

        MeanClaim[] atTheCap = [.. claims.Select(AlphaLedger.AtTheCap)];
        var withoutVariances = known with { Channels = [.. known.Channels.Select(channel => channel with { Spread = null })] };
        var route = new Routes(withoutVariances, atTheCap).TwoState()!;
        var design = Cut(route, known, atTheCap, (draws, distance) =>
        {
            var start = known.Start!.BurnIn(distance / MaxSequentialChains) + known.Costs.StartInDraws;
            return Planner.PowerOfTwoUpTo(Math.Min(MaxSequentialChains, draws / Math.Max(route.ShortestChain, 10.0 * start)));
        })!;

        // Such a run typically stops at a third of its cap.
        return design.Chains < Math.Max(4, known.FewestChains)
            ? null
            : design with { Bound = $"sequential {route.Bound}, with Ville's inequality", LikelyShare = 1.0 / 3 };
    }

    /// <summary>For each boundary that the range has room beyond, its good and its bad mean as shares of the range.</summary>
    public static IEnumerable<(double Good, double Bad)> MeansToTellApart(MeanClaim claim, double min, double max)
    {
        var (anchor, step) = ((claim.Anchor!.Value - min) / (max - min), claim.Tolerance / (max - min));

        // At the very end of the range the tilt is infinite. Ruling out a mean just inside it rules out the end too.
        var inset = Math.Min(step, 0.5) * 1e-3;
        return claim.Boundaries
            .Select(boundary => (boundary.Outward, Good: anchor + boundary.Good * step, Bad: anchor + boundary.Bad * step))
            .Where(means => means.Bad is >= -1e-12 and <= 1 + 1e-12)
            .Select(means => means.Outward > 0
                ? (Math.Max(means.Good, inset), Math.Min(means.Bad, 1 - inset))
                : (Math.Min(means.Good, 1 - inset), Math.Max(means.Bad, inset)));
    }

    /// <param name="chainsFor">Gives the number of chains, from the draws in all and the total variation that the burn-ins may leave.</param>
    private static RunDesign? Cut(MeanRoute route, BoundInputs known, IReadOnlyList<MeanClaim> claims, Func<long, double, int> chainsFor)
    {
        var (distance, tail) = AlphaLedger.Split(claims[0].Alpha, known.Start!.BurnInFor is not null);
        var needs = claims.Select(claim => (Claim: claim, Draws: route.Draws(claim with { Alpha = tail })))
            .OrderByDescending(need => need.Draws)
            .ToList();
        var draws = needs[0].Draws;
        var toFitMemory = Math.Ceiling((double)draws / Math.Max(known.Costs.LongestChain, route.ShortestChain));
        if (route.NeedsSingleChain && toFitMemory > 1)
        {
            return null;
        }

        var chains = Math.Max(chainsFor(draws, distance), int.CreateSaturating(toFitMemory));
        var schedule = new RunSchedule(
            known,
            chains,
            known.Start.BurnIn(distance / chains),
            Math.Max(route.ShortestChain, (draws - 1) / chains + 1),
            Planner.Inputs(needs.Select(need => need.Claim), route.Inputs, known));
        return new(route.Bound, [schedule]) { IsAnchored = route.IsAnchored };
    }
}
