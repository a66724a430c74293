using MathNet.Numerics;

namespace McmcAssert.Measuring;

/// <summary>One way to judge recorded draws.</summary>
/// <param name="Growth">How many times longer the chains would have to be. At most 1 if they are enough.</param>
/// <param name="Inputs">By sampler.</param>
/// <param name="Estimate">
/// The route's estimate, from each sampler's independent chains. Call it only if they are enough.
/// </param>
internal sealed record RecordedRoute(
    string Bound, double Growth, IReadOnlyList<PlanInput[]> Inputs,
    Func<IReadOnlyList<IReadOnlyList<double[]>>, Moments> Estimate)
{
    /// <inheritdoc cref="MeanRoute.IsAnchored"/>
    public bool IsAnchored { get; init; }
}

/// <summary>What recorded draws can do for a claim.</summary>
/// <param name="Plan">The run that the claim needs, with as many chains as were recorded.</param>
/// <param name="Supported">The least tolerance that the draws support; infinite if they are too few for any.</param>
/// <param name="Route">The route at that tolerance; null if there is none.</param>
internal sealed record Support(Plan Plan, double Supported, RecordedRoute? Route);

/// <summary>
/// Plans backwards: the draws of one sampler or two are given, and the question is what they are enough for.
/// </summary>
internal sealed class RecordedPlanner(IReadOnlyList<RecordedInputs> samplers, bool isAsymptotic, double alpha)
{
    // The search for the least tolerance starts at this share of the given one, which is about a double's precision.
    private const double Finest = 1e-15;

    private readonly BlockPlanner? blocks = isAsymptotic ? null : new(samplers, alpha);

    public static Moments PlainAverage(IReadOnlyList<IReadOnlyList<double[]>> samplers) =>
        RobustEstimate.Contrast(
            [.. samplers.Select(own => Moments.Merge([.. own.Select(chain => Moments.Of(chain))]))]);

    public Support Assess(MeanClaim claim)
    {
        claim = claim with { Channel = 0, Alpha = alpha };
        var needed = Cheapest(claim);
        var finest = claim with { Tolerance = Math.Max(claim.Tolerance * Finest, double.Epsilon) };
        var supported = needed.Growth <= 1
            ? Math.Min(claim.Tolerance, LeastTolerance(finest))
            : Math.Max(Math.BitIncrement(claim.Tolerance), LeastTolerance(claim));

        Plan[] plans = [.. samplers.Select((known, i) => Describe(known, needed, needed.Inputs[i]))];
        var used = double.IsFinite(supported) ? Cheapest(claim with { Tolerance = supported }) : null;
        return new(Plan.OfAll(plans), supported, used);
    }

    private double LeastTolerance(MeanClaim from) =>
        from.Tolerance * ToleranceSearch.Widening(factor => Cheapest(from.Widened(factor)).Growth <= 1)
        ?? double.PositiveInfinity;

    private Plan Describe(RecordedInputs known, RecordedRoute route, PlanInput[] inputs)
    {
        var (plan, chains) = (Plan.RestingOn(route.Bound, inputs), known.Draws.Chains.Count);
        return plan with
        {
            Assurance = isAsymptotic ? Assurance.Asymptotic : plan.Assurance,
            Chains = chains,
            StepsPerChain = LeastSteps.Ceiling(route.Growth * known.Draws.Count / chains),
        };
    }

    private RecordedRoute Cheapest(MeanClaim claim)
    {
        var routes = blocks is null ? [CentralLimit(claim)] : Pooled(claim).Append(blocks.Route(claim));
        var best = routes.MinBy(route => route.Growth)!;
        var forEstimates = samplers.Max(
            one => one.IsDeclared ? 0 : RecordedInputs.MinEffectiveDraws / one.EffectiveDraws);
        return best with { Growth = Math.Max(best.Growth, forEstimates) };
    }

    // Student's t allows for the noise in the standard error itself. For two samplers it has the fewer degrees of
    // freedom.
    private RecordedRoute CentralLimit(MeanClaim claim)
    {
        double[] errors = [.. samplers.Select(known => known.LongRun / Math.Sqrt(known.Series.Total.Count))];
        var degrees = 2 / Math.Pow(samplers.Max(known => known.RelativeError), 2);
        var count = samplers[0].Series.Total.Count;
        var variance = claim.SquaredUnits(errors.Aggregate(double.Hypot)) * count;
        var draws = LeastSteps.Where(n =>
            SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + n / variance)) <= claim.Alpha);
        var inputs = samplers.Zip(
            errors, PlanInput[] (one, error) => [PlanInputs.StandardError(error, one.AreManyAndShort)]);
        return new(BoundNames.CentralLimit, (double)draws / count, [.. inputs], PlainAverage);
    }

    private IEnumerable<RecordedRoute> Pooled(MeanClaim claim)
    {
        if (samplers is not [var known])
        {
            yield break;
        }

        var routes = new Routes(known.Inputs, [claim]).ForMean();
        foreach (var route in routes.Where(route => known.Chains.Count == 1 || !route.NeedsSingleChain))
        {
            var forDraws = (double)route.Draws(claim) / known.Series.Total.Count;
            var growth = Math.Max(forDraws, (double)route.ShortestChain / known.ShortestChain);
            var inputs = known.Inputs.UsedBy([claim], route.Inputs);
            yield return new(route.Bound, growth, [inputs], PlainAverage) { IsAnchored = route.IsAnchored };
        }
    }
}
