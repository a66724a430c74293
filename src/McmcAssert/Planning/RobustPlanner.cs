namespace McmcAssert.Planning;

/// <summary>
/// Plans the robust mean of independent chains: how many, and how long. For two samplers it is that of the differences
/// of paired chains, whose variance is the sum. All claims share the variance of the dearest, in tolerances.
/// </summary>
internal sealed class RobustPlanner(IReadOnlyList<BoundInputs> samplers, IReadOnlyList<MeanClaim> claims)
{
    // Only ends the search: no budget reaches this many.
    private const int MaxChains = 1 << 24;

    // The cost is flat around its least value, and long chains dilute what a burn-in or a pilot missed. So of the
    // plans that cost at most this much more than the cheapest, the one with the longest chains is taken.
    private const double AllowanceIfDeclared = 1.05;
    private const double AllowanceIfEstimated = 1.12;
    private const double AllowanceIfEstimatedAndEarly = 1.2;

    // Both sides must be ruled out, and the later takes this much longer than either. A pilot's margin hides most of
    // it.
    private const double DelayIfDeclared = 1.35;
    private const double DelayIfEstimated = 1.1;

    // With this many chains for each unit of ln(2/alpha), the bound is within 1% of its best rate.
    private const double PlentyOfChains = 100;

    // The cost is so flat that counts of chains a twelfth apart are close enough to try.
    private const int SearchGrain = 12;

    private delegate Shape Shaper(Choice[] choices, int chains);

    private bool MixingIsEstimated => samplers.Any(known => known.MixingIsEstimated);

    private int FewestChains => samplers.Max(known => known.FewestChains);

    private bool HasFixedLength => samplers.Any(known => known.RunLength is not null);

    public RunDesign Fixed()
    {
        return Best(MixingIsEstimated ? AllowanceIfEstimated : AllowanceIfDeclared, FewestChains, ShapeOf);

        Shape ShapeOf(Choice[] choices, int chains)
        {
            var (distance, tail) = Split(choices, claims[0].Alpha);
            var variance = RobustMean.VarianceFor(chains, AlphaLedger.OfEachEnd(tail)) * Math.Pow(1 - Bias(choices), 2);
            var lengths = Lengths(choices, variance);
            if (HasFixedLength && VarianceAt(choices, lengths) > variance)
            {
                variance = VarianceAt(choices, lengths);
                chains = int.CreateSaturating(new RobustMean(variance).CountFor(tail));
            }

            return new(choices, chains, lengths, distance, variance, chains);
        }
    }

    /// <summary>
    /// The chains are shaped for the looks, which must tell apart means that differ by two tolerances.
    /// </summary>
    public RunDesign Sequential()
    {
        var (level, earliest) = (AlphaLedger.OfPassingEarly(claims), samplers.Max(known => known.EarliestStop));
        var delay = MixingIsEstimated ? DelayIfEstimated : DelayIfDeclared;
        var design = Best(MixingIsEstimated ? AllowanceIfEstimatedAndEarly : AllowanceIfDeclared, earliest, ShapeOf);
        return samplers.All(RestsOnRanges)
            ? WithBets(design, level)
            : design with { Bound = BoundNames.Sequential(design.Bound) };

        Shape ShapeOf(Choice[] choices, int chainsToPass)
        {
            var (distance, tail) = Split(choices, AlphaLedger.AtTheCap(claims[0]).Alpha);
            var apart = 2 * (1 - Bias(choices));
            var lengths = Lengths(choices, RobustMean.VarianceFor(chainsToPass, level) * apart * apart);
            var tuning = new RobustTuning(VarianceAt(choices, lengths), Bias(choices));
            var cap = Math.Max(FewestChains, int.CreateSaturating(tuning.For(tuning.Reach).CountFor(tail)));
            var likely = Math.Max(earliest, -delay * Math.Log(level) / tuning.For(apart).Rate);
            return new(choices, cap, lengths, distance, tuning.Variance, Math.Min(cap, likely)) { StopsEarly = true };
        }
    }

    private static double Bias(Choice[] choices) => choices.Sum(choice => choice.Route.Bias);

    private static double VarianceAt(Choice[] choices, double[] lengths) =>
        choices.Zip(lengths, (choice, length) => choice.Variance / length).Sum();

    private static (double BurnIn, double Tail) Split(Choice[] choices, double alpha) =>
        AlphaLedger.Split(alpha, choices.Any(choice => choice.HasBurnIn));

    // The cheapest lengths at which Σ vᵢ/Lᵢ is at most the variance. By Lagrange, Lᵢ goes as √(vᵢ/costᵢ).
    private static double[] Lengths(Choice[] choices, double variance)
    {
        if (choices.Any(choice => choice.Known.RunLength is not null))
        {
            // A sampler whose length is free is given about the variance of the other, but no less than a tolerance's.
            var ofFixed = choices.Sum(choice => choice.Variance / choice.Known.RunLength?.Draws ?? 0);
            return Array.ConvertAll(choices, choice => choice.Known.RunLength?.Draws
                ?? Math.Max(choice.Route.ShortestChain, Math.Ceiling(choice.Variance / Math.Max(ofFixed, 1))));
        }

        var weight = choices.Sum(choice => Math.Sqrt(choice.Variance * choice.Known.Costs.StepsPerDraw));
        return Array.ConvertAll(choices, choice =>
        {
            var length = Math.Ceiling(Math.Sqrt(choice.Variance / choice.Known.Costs.StepsPerDraw) * weight / variance);

            // The upper limit keeps a hopeless length finite.
            return Math.Clamp(length, choice.Route.ShortestChain, 1e200);
        });
    }

    private bool RestsOnRanges(BoundInputs known) => known.RunLength is not null
        && claims.All(claim => !claim.KeepsEstimate && known.Channels[claim.Channel] is { Range: { } range } channel
            && channel.RunSpread?.Input == range.Input);

    /// <summary>The variance is not known, so the forecast is for runs whose averages hardly vary.</summary>
    private RunDesign WithBets(RunDesign design, double level)
    {
        var widest = claims.Max(claim => samplers.Sum(known => claim.Units(known.Channels[claim.Channel].Width)));
        var likely = -Math.Log(level) / Math.Log(1 + 2 / widest);
        return design with
        {
            Bound = BoundNames.BetsOnRuns,
            BetsOnRanges = true,
            LikelyShare = Math.Min(design.LikelyShare!.Value, likely / design.Chains),
        };
    }

    private RunDesign Best(double allowance, int fewest, Shaper shaper)
    {
        var best = Combinations()
            .Select(choices => Longest(choices, allowance, fewest, shaper))
            .MinBy(shape => shape.LikelyWork)!;
        var slack = best.Variance / VarianceAt(best.Choices, best.Lengths);
        var bound = Bias(best.Choices) > 0 ? BoundNames.RobustMeanWithBias : BoundNames.RobustMean;
        return new(bound, [.. best.Choices.Zip(best.Lengths, Schedule)])
        {
            Robust = new(best.Variance, Bias(best.Choices)),
            LikelyShare = best.StopsEarly ? best.LikelyChains / best.Chains : null,
        };

        RunSchedule Schedule(Choice choice, double length)
        {
            var inputs = choice.Known.UsedBy(claims.OrderByDescending(choice.Route.Variance), choice.Route.Inputs);
            return new RunSchedule(choice.Known, best.Chains, best.BurnIn(choice), LeastSteps.Ceiling(length), inputs)
            {
                AllowedSpread = Math.Sqrt(slack * choice.Variance),
            }.InWholeSweeps();
        }
    }

    private Shape Longest(Choice[] choices, double allowance, int fewest, Shaper shaper)
    {
        List<Shape> shapes = [.. Shapes(choices, fewest, shaper)];
        var allowed = shapes.Exists(shape => shape.FitsMemory) ? shapes.FindAll(shape => shape.FitsMemory) : shapes;

        // A least length for chains has the same purpose as the allowance, so what it costs comes out of that.
        var unlimited = Array.ConvertAll(choices, one => one with { Route = one.Route with { ShortestChain = 1 } });
        var least = Shapes(unlimited, fewest, shaper).Min(shape => shape.LikelyWork);
        return allowed.Find(shape => shape.LikelyWork <= allowance * least)
            ?? allowed.MinBy(shape => shape.LikelyWork)!;
    }

    /// <summary>Ever more and shorter chains, until that can no longer pay.</summary>
    private IEnumerable<Shape> Shapes(Choice[] choices, int fewest, Shaper shaper)
    {
        var plenty = PlentyOfChains * Math.Log(2 / claims[0].Alpha);
        for (var chains = fewest; chains < MaxChains; chains += Math.Max(1, chains / SearchGrain))
        {
            var shape = shaper(choices, chains);
            yield return shape;
            if (HasFixedLength || shape.CannotBeShorter || (chains > plenty && shape.FitsMemory))
            {
                yield break;
            }
        }
    }

    /// <summary>Each way to choose one bound on n·Var for every sampler.</summary>
    private IEnumerable<Choice[]> Combinations()
    {
        IEnumerable<Choice[]> combinations = [[]];
        foreach (var known in samplers)
        {
            var routes = new Routes(known, claims);
            var choices = routes.ForSpread().Concat(routes.WithoutBurnIn())
                .Select(route => new Choice(known, route, claims.Max(route.Variance)))
                .ToList();
            combinations = [.. combinations.SelectMany(_ => choices, Choice[] (earlier, next) => [.. earlier, next])];
        }

        return combinations.Where(choices => Bias(choices) < 1);
    }

    /// <summary>The route that is chosen for one sampler.</summary>
    /// <param name="Variance">The largest n·Var of any claim, in squared tolerances.</param>
    private sealed record Choice(BoundInputs Known, SpreadRoute Route, double Variance)
    {
        public bool HasBurnIn => Route.Bias == 0 && Known.Start!.BurnInFor is not null;

        public double LongestChain => Math.Max(Known.Costs.LongestChain, Route.ShortestChain);
    }

    /// <param name="Distance">The total variation that all burn-ins may leave together.</param>
    /// <param name="Variance">The bound on the variance of each chain's average, or of each pair's difference.</param>
    private sealed record Shape(
        Choice[] Choices, int Chains, double[] Lengths, double Distance, double Variance, double LikelyChains)
    {
        private double? likelyWork;

        public bool StopsEarly { get; init; }

        public double LikelyWork => likelyWork ??=
            LikelyChains * Choices.Zip(Lengths, (one, length) => one.Known.Costs.Work(BurnIn(one) + length)).Sum();

        public bool FitsMemory => Choices.Zip(Lengths).All(pair => pair.Second <= pair.First.LongestChain);

        public bool CannotBeShorter => Choices.Zip(Lengths).All(pair => pair.Second <= pair.First.Route.ShortestChain);

        public long BurnIn(Choice choice) =>
            choice.HasBurnIn
                ? choice.Known.Start!.BurnIn(Distance / Choices.Length / Chains)
                : choice.Known.RunLength?.BurnIn ?? 0;
    }
}
