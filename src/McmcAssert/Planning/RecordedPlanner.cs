using MathNet.Numerics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Planning;

/// <summary>One way to judge recorded draws.</summary>
/// <param name="Growth">How many times longer the chains would have to be. At most 1 if they are enough.</param>
/// <param name="Inputs">By sampler.</param>
/// <param name="Estimate">The route's estimate, from each sampler's independent chains. Call it only if they are enough.</param>
internal sealed record RecordedRoute(
    string Bound, double Growth, IReadOnlyList<PlanInput[]> Inputs, Func<IReadOnlyList<IReadOnlyList<double[]>>, Moments> Estimate)
{
    /// <inheritdoc cref="MeanRoute.IsAnchored"/>
    public bool IsAnchored { get; init; }
}

/// <summary>What recorded draws can do for a claim.</summary>
/// <param name="Plan">The run that the claim needs, with as many chains as were recorded.</param>
/// <param name="Supported">The least tolerance that the draws support; infinite if they are too few for any.</param>
/// <param name="Route">The route at that tolerance; null if there is none.</param>
internal sealed record Support(Plan Plan, double Supported, RecordedRoute? Route);

/// <summary>Plans backwards: the draws of one sampler or two are given, and the question is what they are enough for.</summary>
internal sealed class RecordedPlanner(IReadOnlyList<RecordedInputs> samplers, bool isAsymptotic, double alpha)
{
    private const double Finest = 1e-15;

    private readonly BlockPlanner? blocks = isAsymptotic ? null : new(samplers, alpha);

    public static Moments PlainAverage(IReadOnlyList<IReadOnlyList<double[]>> samplers) =>
        RobustEstimate.Contrast([.. samplers.Select(chains => Moments.Merge([.. chains.Select(chain => Moments.Of(chain))]))]);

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
        return new(plans is [var before, var after] ? Plan.Comparing(before, after) : plans[0], supported, used);
    }

    private double LeastTolerance(MeanClaim from) =>
        from.Tolerance * ToleranceSearch.Widening(factor => Cheapest(from.Widened(factor)).Growth <= 1) ?? double.PositiveInfinity;

    private Plan Describe(RecordedInputs known, RecordedRoute route, PlanInput[] inputs)
    {
        var (plan, chains) = (RunSchedule.Describe(route.Bound, inputs), known.Draws.Chains.Count);
        return plan with
        {
            Assurance = isAsymptotic ? Assurance.Asymptotic : plan.Assurance,
            Chains = chains,
            StepsPerChain = LeastSteps.Ceiling(route.Growth * known.Draws.Count / chains),
        };
    }

    private RecordedRoute Cheapest(MeanClaim claim)
    {
        var best = blocks is null ? CentralLimit(claim) : Pooled(claim).Append(blocks.Route(claim)).MinBy(route => route.Growth)!;
        var forEstimates = samplers.Max(known => known.IsDeclared ? 0 : RecordedInputs.MinEffectiveDraws / known.EffectiveDraws);
        return best with { Growth = Math.Max(best.Growth, forEstimates) };
    }

    // Student's t allows for the noise in the standard error itself. For two samplers it has the fewer degrees of freedom.
    private RecordedRoute CentralLimit(MeanClaim claim)
    {
        double[] errors = [.. samplers.Select(known => known.LongRun / Math.Sqrt(known.Series.Total.Count))];
        var freedom = 2 / Math.Pow(samplers.Max(known => known.RelativeError), 2);
        var count = samplers[0].Series.Total.Count;
        var variance = Math.Pow(claim.Units(errors.Aggregate(double.Hypot)), 2) * count;
        var draws = LeastSteps.Where(n => SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + n / variance)) <= claim.Alpha);
        PlanInput[][] inputs = [.. samplers.Select((known, i) => new PlanInput[]
        {
            new("standard error", Text.Number(errors[i], 3), InputSource.Estimated, known.AreManyAndShort ? "from the chains' means" : null),
        })];
        return new("central limit theorem, with the Monte Carlo standard error", (double)draws / count, inputs, PlainAverage);
    }

    private IEnumerable<RecordedRoute> Pooled(MeanClaim claim)
    {
        if (samplers is not [var known])
        {
            yield break;
        }

        foreach (var route in new Routes(known.Inputs, [claim]).ForMean().Where(route => known.Chains.Count == 1 || !route.NeedsSingleChain))
        {
            var growth = Math.Max((double)route.Draws(claim) / known.Series.Total.Count, (double)route.ShortestChain / known.ShortestChain);
            yield return new(route.Bound, growth, [Planner.Inputs([claim], route.Inputs, known.Inputs)], PlainAverage) { IsAnchored = route.IsAnchored };
        }
    }
}
