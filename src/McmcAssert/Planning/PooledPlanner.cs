namespace McmcAssert.Planning;

/// <summary>
/// Plans for the plain average of all draws: takes a bound's number of draws, and cuts it into chains.
/// </summary>
internal static class PooledPlanner
{
    /// <summary>A sequential run is looked at this often at most. More looks would save under 2% of its cap.</summary>
    public const int Looks = 64;

    // Enough to keep a large machine busy, in a fixed run and between the looks of a sequential one.
    private const int MaxChains = 64;
    private const int MaxSequentialChains = 4 * Looks;

    // More chains feed more cores, but only while each is this many times as long as it must be, and as its start.
    private const double TimesTheShortest = 10;
    private const double TimesTheStart = 30;

    // A sequential run gains from short chains, so it lets their starts cost more. With fewer chains it gains nothing.
    private const double TimesTheStartIfSequential = 10;
    private const int FewestSequentialChains = 4;

    // A correct sampler's sequential run stops at about this share of its cap, in simulations of two-state chains.
    private const double UsualShareOfTheCap = 1.0 / 3;

    // At the very end of a range the tilt is infinite. Ruling out a mean this share of a tolerance inside it will do.
    private const double InsetFromTheEnd = 1e-3;
    private const double Rounding = 1e-12;

    /// <summary>Null if the bound holds for one chain only, and that would be too long.</summary>
    public static RunDesign? Fixed(MeanRoute route, BoundInputs known, IReadOnlyList<MeanClaim> claims) =>
        Cut(route, known, claims, (draws, distance) =>
        {
            var start = known.Start!.BurnIn(distance / MaxChains) + known.Costs.StartInDraws;
            var length = Math.Max(TimesTheShortest * route.ShortestChain, TimesTheStart * start);
            return route.NeedsSingleChain || draws == long.MaxValue
                ? 1
                : Series.PowerOfTwoUpTo(Math.Clamp(draws / length, known.FewestChains, MaxChains));
        });

    /// <summary>
    /// The two-state bound, looked at between chains. Null without ranges and a gap, or for a short run.
    /// </summary>
    public static RunDesign? Sequential(BoundInputs known, IReadOnlyList<MeanClaim> claims)
    {
        var hasSpectralGap = known.Dependence is { PseudoGap: null };
        var haveRanges = claims.All(claim => !claim.KeepsEstimate && known.Channels[claim.Channel].Range is not null);
        if (!hasSpectralGap || !haveRanges || !claims.Any(claim => MeansToTellApart(claim, known).Any()))
        {
            return null;
        }

        MeanClaim[] atTheCap = [.. claims.Select(AlphaLedger.AtTheCap)];
        var withoutVariances = known with { Channels = [.. known.Channels.Select(one => one with { Spread = null })] };
        var route = new Routes(withoutVariances, atTheCap).TwoState()!;
        var design = Cut(route, known, atTheCap, (draws, distance) =>
        {
            var start = known.Start!.BurnIn(distance / MaxSequentialChains) + known.Costs.StartInDraws;
            var length = Math.Max(route.ShortestChain, TimesTheStartIfSequential * start);
            return Series.PowerOfTwoUpTo(Math.Min(MaxSequentialChains, draws / length));
        })!;
        return design.Chains < Math.Max(FewestSequentialChains, known.FewestChains)
            ? null
            : design with { Bound = BoundNames.SequentialByVille(route.Bound), LikelyShare = UsualShareOfTheCap };
    }

    /// <summary>
    /// For each boundary that the range has room beyond, its good and bad means as shares of the range.
    /// </summary>
    public static IEnumerable<(double Good, double Bad)> MeansToTellApart(MeanClaim claim, BoundInputs known)
    {
        var (min, max, _) = known.Channels[claim.Channel].Range!.Value;
        var (anchor, step) = ((claim.Anchor!.Value - min) / (max - min), claim.Tolerance / (max - min));
        var inset = Math.Min(step, 0.5) * InsetFromTheEnd;
        return claim.Boundaries
            .Select(line => (line.IsCeiling, Good: anchor + line.Good * step, Bad: anchor + line.Bad * step))
            .Where(means => means.Bad is >= -Rounding and <= 1 + Rounding)
            .Select(means => means.IsCeiling
                ? (Math.Max(means.Good, inset), Math.Min(means.Bad, 1 - inset))
                : (Math.Min(means.Good, 1 - inset), Math.Max(means.Bad, inset)));
    }

    /// <param name="chainsFor">
    /// Gives the chains, from the draws in all and the total variation that burn-ins may leave.
    /// </param>
    private static RunDesign? Cut(
        MeanRoute route, BoundInputs known, IReadOnlyList<MeanClaim> claims, Func<long, double, int> chainsFor)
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
        var length = Math.Max(route.ShortestChain, (draws - 1) / chains + 1);
        var inputs = known.UsedBy(needs.Select(need => need.Claim), route.Inputs);
        var schedule = new RunSchedule(known, chains, known.Start.BurnIn(distance / chains), length, inputs);
        return new(route.Bound, [schedule]) { IsAnchored = route.IsAnchored };
    }
}
