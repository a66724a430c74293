using McmcAssert.Bounds;

namespace McmcAssert.Planning;

/// <summary>
/// Plans the robust mean of independent chains: how many, and how long. For two samplers it is that of the differences of
/// paired chains, whose variance is the sum. All claims share the variance of the dearest, in tolerances.
/// </summary>
internal sealed class RobustPlanner(IReadOnlyList<BoundInputs> samplers, IReadOnlyList<MeanClaim> claims)
{
    public const string Bound = "robust mean of independent chains";

    private const int MaxChains = 1 << 24;

    // The cost is flat around its least value, and long chains dilute what a burn-in or a pilot missed. So of the plans
    // that cost at most this much more than the cheapest, the one with the longest chains is taken.
    private const double AllowanceIfDeclared = 1.05;
    private const double AllowanceIfEstimated = 1.12;
    private const double AllowanceIfEstimatedAndEarly = 1.2;

    private bool IsEstimated => samplers.Any(known => known.FewestChains > 1);

    private int FewestChains => samplers.Max(known => known.FewestChains);

    /// <summary>A sequential run does not stop sooner, so that its draws can still refute an estimate.</summary>
    public static int EarliestStop(IEnumerable<BoundInputs> samplers) => samplers.Any(known => known.FewestChains > 1) ? Pilot.FewestChains : 1;

    public RunDesign Fixed() => Best(IsEstimated ? AllowanceIfEstimated : AllowanceIfDeclared, FewestChains, (arms, chains) =>
    {
        var (distance, tail) = Split(arms, claims[0].Alpha);
        var variance = RobustMean.VarianceFor(chains, tail / 2) * Math.Pow(1 - Bias(arms), 2);
        return new(arms, chains, Lengths(arms, variance), distance, variance, chains);
    });

    /// <summary>The chains are shaped for the looks, which must tell apart means that are two tolerances from each other.</summary>
    public RunDesign Sequential()
    {
        var (level, earliest) = (AlphaLedger.OfPassingEarly(claims), EarliestStop(samplers));

        // Both sides must be ruled out, and the later takes longer than either on average. A margin on the variance hides most of that.
        var delay = IsEstimated ? 1.1 : 1.35;
        var design = Best(IsEstimated ? AllowanceIfEstimatedAndEarly : AllowanceIfDeclared, earliest, (arms, chainsToPass) =>
        {
            var (distance, tail) = Split(arms, AlphaLedger.AtTheCap(claims[0]).Alpha);
            var apart = 2 * (1 - Bias(arms));
            var lengths = Lengths(arms, RobustMean.VarianceFor(chainsToPass, level) * apart * apart);
            var tuning = new RobustTuning(arms.Zip(lengths, (arm, length) => arm.Variance / length).Sum(), Bias(arms));
            var cap = Math.Max(FewestChains, int.CreateSaturating(tuning.For(tuning.Reach).CountFor(tail)));
            var likely = Math.Max(earliest, -delay * Math.Log(level) / tuning.For(apart).Rate);
            return new(arms, cap, lengths, distance, tuning.Variance, Math.Min(cap, likely)) { StopsEarly = true };
        });
        return design with { Bound = $"sequential {design.Bound}" };
    }

    private static double Bias(Arm[] arms) => arms.Sum(arm => arm.Route.Bias);

    private static (double BurnIn, double Tail) Split(Arm[] arms, double alpha) => AlphaLedger.Split(alpha, arms.Any(arm => arm.HasBurnIn));

    /// <summary>The cheapest lengths at which Σ vᵢ/Lᵢ is at most the variance: by Lagrange's method, Lᵢ goes as √(vᵢ/costᵢ).</summary>
    private static double[] Lengths(Arm[] arms, double variance)
    {
        var weight = arms.Sum(arm => Math.Sqrt(arm.Variance * arm.Known.Costs.StepsPerDraw));
        return Array.ConvertAll(arms, arm => Math.Clamp(
            Math.Ceiling(Math.Sqrt(arm.Variance / arm.Known.Costs.StepsPerDraw) * weight / variance), arm.Route.ShortestChain, 1e200));
    }

    private RunDesign Best(double allowance, int fewest, Func<Arm[], int, Shape> shapeFor)
    {
        var best = Combinations().Select(arms => Longest(arms, allowance, fewest, shapeFor)).MinBy(shape => shape.LikelyWork)!;
        var slack = best.Variance / best.Arms.Zip(best.Lengths, (arm, length) => arm.Variance / length).Sum();
        RunSchedule[] schedules = [.. best.Arms.Select((arm, i) => new RunSchedule(
            arm.Known, best.Chains, best.BurnIn(arm), LeastSteps.Ceiling(best.Lengths[i]),
            Planner.Inputs(claims.OrderByDescending(arm.Route.Variance), arm.Route.Inputs, arm.Known))
        {
            AllowedSpread = Math.Sqrt(slack * arm.Variance),
        })];
        var bound = Bias(best.Arms) > 0 ? $"{Bound}, allowing for the bias of the start (Jiang et al., Theorem 2)" : Bound;
        return new(bound, schedules)
        {
            Robust = new(best.Variance, Bias(best.Arms)),
            LikelyShare = best.StopsEarly ? best.LikelyChains / best.Chains : null,
        };
    }

    private Shape Longest(Arm[] arms, double allowance, int fewest, Func<Arm[], int, Shape> shapeFor)
    {
        List<Shape> shapes = [.. Shapes(arms, fewest, shapeFor)];
        var allowed = shapes.Exists(shape => shape.FitsMemory) ? shapes.FindAll(shape => shape.FitsMemory) : shapes;

        // A least length for chains has the same purpose as the allowance, so what it costs comes out of that.
        Arm[] unlimited = [.. arms.Select(arm => arm with { Route = arm.Route with { ShortestChain = 1 } })];
        var least = Shapes(unlimited, fewest, shapeFor).Min(shape => shape.LikelyWork);
        return allowed.Find(shape => shape.LikelyWork <= allowance * least) ?? allowed.MinBy(shape => shape.LikelyWork)!;
    }

    /// <summary>Ever more and shorter chains, until that can no longer pay.</summary>
    private IEnumerable<Shape> Shapes(Arm[] arms, int fewest, Func<Arm[], int, Shape> shapeFor)
    {
        // With this many, the bound is within 1% of its best rate.
        var plenty = 100 * Math.Log(2 / claims[0].Alpha);
        for (var chains = fewest; chains < MaxChains; chains += Math.Max(1, chains / 12))
        {
            var shape = shapeFor(arms, chains);
            yield return shape;
            if (arms.Zip(shape.Lengths).All(pair => pair.Second <= pair.First.Route.ShortestChain) || (chains > plenty && shape.FitsMemory))
            {
                yield break;
            }
        }
    }

    /// <summary>Each way to choose one bound on n·Var for every sampler.</summary>
    private IEnumerable<Arm[]> Combinations()
    {
        IEnumerable<Arm[]> combinations = [[]];
        foreach (var known in samplers)
        {
            var routes = new Routes(known, claims);
            Arm[] choices = [.. routes.ForSpread().Concat(routes.WithoutBurnIn()).Select(route => new Arm(known, route, claims.Max(route.Variance)))];
            combinations = [.. combinations.SelectMany(_ => choices, Arm[] (earlier, arm) => [.. earlier, arm])];
        }

        return combinations.Where(arms => Bias(arms) < 1);
    }

    /// <summary>One sampler under one route.</summary>
    /// <param name="Variance">The largest n·Var of any claim, in squared tolerances.</param>
    private sealed record Arm(BoundInputs Known, SpreadRoute Route, double Variance)
    {
        public bool HasBurnIn => Route.Bias == 0 && Known.Start!.BurnInFor is not null;
    }

    /// <param name="Distance">The total variation that all burn-ins may leave together.</param>
    /// <param name="Variance">The bound on the variance of each chain's average, or of each pair's difference.</param>
    private sealed record Shape(Arm[] Arms, int Chains, double[] Lengths, double Distance, double Variance, double LikelyChains)
    {
        private double? likelyWork;

        public bool StopsEarly { get; init; }

        public double LikelyWork => likelyWork ??= LikelyChains * Arms.Zip(Lengths, (arm, length) => arm.Known.Costs.Work(BurnIn(arm) + length)).Sum();

        public bool FitsMemory => Arms.Zip(Lengths).All(pair => pair.Second <= Math.Max(pair.First.Known.Costs.LongestChain, pair.First.Route.ShortestChain));

        public long BurnIn(Arm arm) => arm.HasBurnIn ? arm.Known.Start!.BurnIn(Distance / Arms.Length / Chains) : 0;
    }
}
