using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Planning;

/// <summary>What recorded draws can do for a goal.</summary>
/// <param name="Plan">The run that the goal needs, with as many chains as were recorded.</param>
/// <param name="Supported">The least tolerance that the draws support; infinite if they are too few for any.</param>
internal sealed record Support(Plan Plan, Moments Mean, double Supported);

/// <summary>Plans backwards: the draws are given, and the question is what they are enough for.</summary>
internal sealed class RecordedPlanner(RecordedInputs known, bool isAsymptotic)
{
    private const double Finest = 1e-15;

    private int Chains => known.Series.Chains.Count;

    private Moments Total => known.Series.Total;

    /// <summary>Pieces of one chain are not independent, so a median has only the recorded chains, and an odd number of them.</summary>
    public static int MedianChains(int recorded) => (recorded - 1) | 1;

    public Support Assess(MeanClaim claim)
    {
        var finest = claim with { Tolerance = Math.Max(claim.Tolerance * Finest, double.Epsilon) };
        var supported = Cheapest(claim).Growth <= 1
            ? Math.Min(claim.Tolerance, Least(finest))
            : Math.Max(Math.BitIncrement(claim.Tolerance), Least(claim));
        var plan = Cheapest(claim);
        var schedule = new RunSchedule(plan.Bound, Chains, 0, LeastSteps.Ceiling(plan.Growth * Total.Count / Chains), 0, plan.Inputs).ToPlan(1, 0);
        var used = double.IsFinite(supported) ? Cheapest(claim with { Tolerance = supported }) : plan;
        return new(isAsymptotic ? schedule with { Assurance = Assurance.Asymptotic } : schedule, used.Mean, supported);

        double Least(MeanClaim from) => from.Tolerance * Planner.Loosening([from], looser => Cheapest(looser[0]).Growth <= 1) ?? double.PositiveInfinity;
    }

    private Candidate Cheapest(MeanClaim claim)
    {
        var best = (isAsymptotic ? [CentralLimit(claim)] : Bounds(claim)).MinBy(candidate => candidate.Growth)!;
        return known.IsDeclared ? best : best with { Growth = Math.Max(best.Growth, RecordedInputs.MinEffectiveDraws / known.EffectiveDraws) };
    }

    // Student's t allows for the noise in the standard error itself.
    private Candidate CentralLimit(MeanClaim claim)
    {
        var (freedom, variance) = (2 / (known.RelativeError * known.RelativeError), Math.Pow(claim.Units(known.LongRun), 2));
        var draws = LeastSteps.Where(
            n => MathNet.Numerics.SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + n / variance)) <= claim.Alpha);
        var error = new PlanInput("standard error", Text.Number(known.LongRun / Math.Sqrt(Total.Count), 3), InputSource.Estimated);
        return new("central limit theorem, with the Monte Carlo standard error", (double)draws / Total.Count, Total, [error]);
    }

    private IEnumerable<Candidate> Bounds(MeanClaim claim)
    {
        var (routes, start) = (new Routes(known.BoundInputs, [claim]), known.BoundInputs.Start!);
        foreach (var route in routes.ForMean().Where(route => Chains == 1 || !route.NeedsSingleChain))
        {
            var growth = Math.Max((double)route.Draws(claim) / Total.Count, (double)route.ShortestChain / known.ShortestChain);
            yield return new(route.Bound, growth, Total, Planner.Inputs([claim], route.Inputs, start));
        }

        var odd = MedianChains(Chains);
        var median = new Series([.. known.Series.Chains.Take(odd).Select(chain => new[] { chain })]).MedianChain;
        foreach (var route in routes.ForSpread().Where(_ => odd > 1))
        {
            var draws = Math.Max(route.ShortestChain, LeastSteps.Where(n => MedianOfMeans.Tail(route.Variance(claim), 1, n, odd) <= claim.Alpha));
            yield return new(
                $"median of means over {odd} independent chains", (double)draws / known.ShortestChain,
                median, Planner.Inputs([claim], route.Inputs, start));
        }
    }

    /// <param name="Growth">How many times longer the chains would have to be.</param>
    private sealed record Candidate(string Bound, double Growth, Moments Mean, PlanInput[] Inputs);
}
