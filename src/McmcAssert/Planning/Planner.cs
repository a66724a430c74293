using McmcAssert.Bounds;

namespace McmcAssert.Planning;

/// <summary>Chooses the cheapest valid bound, and cuts its draws into chains.</summary>
internal static class Planner
{
    private const int MaxChains = 64;

    /// <summary>The part of alpha that pays for chains not being quite stationary after their burn-in.</summary>
    private const double BurnInShare = 0.05;

    private static readonly double[] BiasShares = [0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9];

    public static Layout Choose(Knowledge knowledge, IReadOnlyList<Goal> goals)
    {
        goals = AtExactMeans(knowledge, goals);
        var routes = new Routes(knowledge, goals);
        return routes.ForMean().Select(route => Pooled(route, knowledge, goals))
            .Concat(routes.ForSpread().Select(route => Median(route, knowledge, goals)))
            .Concat(WithoutBurnIn(knowledge, goals))
            .MinBy(layout => layout.Cost)!;
    }

    /// <summary>The factor by which all tolerances must grow before <paramref name="fits"/> holds; null if no factor will do.</summary>
    public static double? Loosening(IReadOnlyList<Goal> goals, Func<IReadOnlyList<Goal>, bool> fits)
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
            fits([.. goals.Select(goal => goal with { Tolerance = Math.Min(goal.Tolerance * Math.Pow(2, doublings), double.MaxValue) })]);
    }

    /// <param name="chainsFor">Gives the number of chains for the draws in all, in place of the usual rule.</param>
    public static Layout Pooled(MeanRoute route, Knowledge knowledge, IReadOnlyList<Goal> goals, Func<long, int>? chainsFor = null)
    {
        var start = knowledge.Start!;
        var share = start.BurnInFor is null ? 0 : BurnInShare;
        var distance = share * goals.Min(goal => goal.Alpha);
        var needs = goals.Select(goal => (Goal: goal, Draws: route.Draws(goal with { Alpha = goal.Alpha * (1 - share) })))
            .OrderByDescending(need => need.Draws)
            .ToList();
        var draws = needs[0].Draws;

        // More chains feed more cores, but only while each stays long and its burn-in stays a small part of it.
        var preferred = Math.Max(10.0 * route.ShortestChain, 30.0 * start.BurnIn(distance / MaxChains));
        var chains = chainsFor?.Invoke(draws)
            ?? (route.NeedsSingleChain || draws == long.MaxValue ? 1 : PowerOfTwoUpTo(Math.Clamp(draws / preferred, knowledge.FewestChains, MaxChains)));
        return new(
            route.Bound,
            chains,
            start.BurnIn(distance / chains),
            Math.Max(route.ShortestChain, (draws - 1) / chains + 1),
            route.ShortestChain,
            Inputs(needs.Select(need => need.Goal), route.Inputs, start))
        {
            IsAnchored = route.IsAnchored,
        };
    }

    public static int PowerOfTwoUpTo(double limit) => 1 << int.Log2((int)Math.Max(1, limit));

    public static PlanInput[] Inputs(IEnumerable<Goal> goals, Func<Goal, PlanInput?[]> inputs, Start start) =>
        [.. goals.SelectMany(goal => inputs(goal).Append(goal.Input)).Append(start.Input).OfType<PlanInput>().Distinct()];

    // An average within the tolerance of the chain's true mean keeps every promise at once.
    private static Goal[] AtExactMeans(Knowledge knowledge, IEnumerable<Goal> goals) =>
    [
        .. goals.Select(goal => knowledge.Channels[goal.Channel].ExactMean is { } mean
            ? Goal.Precision(goal.Channel, goal.Tolerance, goal.Alpha, mean) with { Input = goal.Input }
            : goal),
    ];

    /// <summary>Jiang et al., Theorem 2: part of the tolerance pays for the bias of the start, and Chebyshev's inequality gets the rest.</summary>
    private static IEnumerable<Layout> WithoutBurnIn(Knowledge knowledge, IReadOnlyList<Goal> goals)
    {
        var known = (Goal goal) => knowledge.Channels[goal.Channel];
        if (knowledge.Start is not { BiasAfter: { } biasAfter } start
            || !goals.All(goal => known(goal) is { Range: not null, RunSpread.Input.Source: InputSource.Declared }))
        {
            yield break;
        }

        var width = goals.Max(goal => goal.Units(known(goal).Range!.Value.Max - known(goal).Range!.Value.Min));
        foreach (var share in BiasShares)
        {
            var route = new SpreadRoute(
                goal => known(goal).RunSpread!.Deviation / (1 - share),
                goal => [known(goal).RunSpread!.Input, known(goal).Range?.Input],
                Math.Max(knowledge.ShortestChain(usesGap: false), LeastSteps.Where(draws => width * biasAfter(draws) <= share)));
            var layout = Median(route, knowledge with { Start = start with { BurnInFor = null } }, goals);
            yield return layout with { Bound = $"{layout.Bound}, allowing for the bias of the start (Jiang et al., Theorem 2)" };
        }
    }

    private static Layout Median(SpreadRoute route, Knowledge knowledge, IReadOnlyList<Goal> goals)
    {
        var start = knowledge.Start!;
        var ranked = goals.OrderByDescending(route.Variance).ToList();
        var plan = MedianOfMeans.Plan(
            route.Variance(ranked[0]), 1, goals.Min(goal => goal.Alpha), start.BurnInFor, route.ShortestChain, knowledge.FewestChains);
        var bound = plan.Chains == 1 ? "Chebyshev's inequality" : "median of means over independent chains";
        return new(bound, plan.Chains, plan.BurnIn, plan.StepsPerChain, route.ShortestChain, Inputs(ranked, route.Inputs, start))
        {
            UsesMedian = true,
        };
    }
}
