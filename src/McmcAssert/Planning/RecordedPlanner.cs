using McmcAssert.Bounds;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>What recorded draws can do for a goal.</summary>
/// <param name="Plan">The run that the goal needs, with as many chains as were recorded.</param>
/// <param name="Supported">The least tolerance that the draws support; infinite if they are too few for any.</param>
internal sealed record Support(Plan Plan, Moments Mean, double Supported);

/// <summary>Plans backwards: the draws are given, and the question is what they are enough for.</summary>
internal sealed class RecordedPlanner(RecordedKnowledge known, bool isAsymptotic)
{
    private const double Finest = 1e-15;

    private int Chains => known.Series.Chains.Count;

    private Moments Total => known.Series.Total;

    /// <summary>Pieces of one chain are not independent, so a median has only the recorded chains, and an odd number of them.</summary>
    public static int MedianChains(int recorded) => (recorded - 1) | 1;

    public Support Assess(Goal goal)
    {
        var finest = goal with { Tolerance = Math.Max(goal.Tolerance * Finest, double.Epsilon) };
        var supported = Cheapest(goal).Growth <= 1
            ? Math.Min(goal.Tolerance, Least(finest))
            : Math.Max(Math.BitIncrement(goal.Tolerance), Least(goal));
        var plan = Cheapest(goal);
        var layout = new Layout(plan.Bound, Chains, 0, LeastSteps.Ceiling(plan.Growth * Total.Count / Chains), 0, plan.Inputs).ToPlan(1, 0);
        var used = double.IsFinite(supported) ? Cheapest(goal with { Tolerance = supported }) : plan;
        return new(isAsymptotic ? layout with { Assurance = Assurance.Asymptotic } : layout, used.Mean, supported);

        double Least(Goal from) => from.Tolerance * Planner.Loosening([from], looser => Cheapest(looser[0]).Growth <= 1) ?? double.PositiveInfinity;
    }

    private Candidate Cheapest(Goal goal)
    {
        var best = (isAsymptotic ? [CentralLimit(goal)] : Bounds(goal)).MinBy(candidate => candidate.Growth)!;
        return known.IsDeclared ? best : best with { Growth = Math.Max(best.Growth, RecordedKnowledge.MinEffectiveDraws / known.EffectiveDraws) };
    }

    // Student's t allows for the noise in the standard error itself.
    private Candidate CentralLimit(Goal goal)
    {
        var (freedom, variance) = (2 / (known.RelativeError * known.RelativeError), Math.Pow(goal.Units(known.LongRun), 2));
        var draws = LeastSteps.Where(
            n => MathNet.Numerics.SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + n / variance)) <= goal.Alpha);
        var error = new PlanInput("standard error", Text.Number(known.LongRun / Math.Sqrt(Total.Count), 3), InputSource.Estimated);
        return new("central limit theorem, with the Monte Carlo standard error", (double)draws / Total.Count, Total, [error]);
    }

    private IEnumerable<Candidate> Bounds(Goal goal)
    {
        var (routes, start) = (new Routes(known.Knowledge, [goal]), known.Knowledge.Start!);
        foreach (var route in routes.ForMean().Where(route => Chains == 1 || !route.NeedsSingleChain))
        {
            var growth = Math.Max((double)route.Draws(goal) / Total.Count, (double)route.ShortestChain / known.ShortestChain);
            yield return new(route.Bound, growth, Total, Planner.Inputs([goal], route.Inputs, start));
        }

        var odd = MedianChains(Chains);
        var median = new Series([.. known.Series.Chains.Take(odd).Select(chain => new[] { chain })]).MedianChain;
        foreach (var route in routes.ForSpread().Where(_ => odd > 1))
        {
            var draws = Math.Max(route.ShortestChain, LeastSteps.Where(n => MedianOfMeans.Tail(route.Variance(goal), 1, n, odd) <= goal.Alpha));
            yield return new(
                $"median of means over {odd} independent chains", (double)draws / known.ShortestChain,
                median, Planner.Inputs([goal], route.Inputs, start));
        }
    }

    /// <param name="Growth">How many times longer the chains would have to be.</param>
    private sealed record Candidate(string Bound, double Growth, Moments Mean, PlanInput[] Inputs);
}
