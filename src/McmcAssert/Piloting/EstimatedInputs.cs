using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>
/// Fills in what was not declared from a settled pilot, with margins. No estimate undercuts a declaration.
/// </summary>
internal sealed class EstimatedInputs(BoundInputs declared, DrawSource source, Pilot pilot, LeastEstimates least)
{
    /// <summary>Only chains that may hide a slow mode need to be long.</summary>
    private long ShortestChain => source.Facts is { AreDrawsIndependent: true } or { RunLength: not null }
        ? declared.RunLength?.Draws ?? 1
        : Math.Max(pilot.Settled.Length, PilotPolicy.ShortestChain * pilot.Size.Walkers);

    /// <summary>A declared gap may warn of a slow mode that shorter batches would miss.</summary>
    public static double LeastBatch(BoundInputs declared) => TimesPerBatch * (declared.Dependence?.Relaxation ?? 0);

    /// <summary>
    /// Raises an estimate of √(n·Var) to what the declarations allow. A declared variance that the draws do not show
    /// may lie in rare values, which are taken to last as long as the common ones.
    /// </summary>
    /// <param name="shown">√V in the draws, with its margin.</param>
    public static double NotBelowDeclared(ChannelInputs declared, double runSpread, double shown)
    {
        var deviation = declared.Spread?.Deviation ?? 0;
        var unseenShare = deviation > 0 ? Math.Max(0, 1 - Math.Pow(shown / deviation, 2)) : 0;
        var unseen = deviation * Math.Sqrt(unseenShare) * (shown > 0 ? Math.Max(1, runSpread / shown) : 1);
        return Math.Max(double.Hypot(runSpread, unseen), declared.AsymptoticSpread?.Deviation ?? 0);
    }

    /// <returns>The inputs, and the largest margin on a variance among them; that is 1 if none was estimated.</returns>
    /// <param name="visibleStart">The first draws of each chain that were visibly off.</param>
    public (BoundInputs Inputs, double LargestMargin) Complete(
        PilotGoal goal, Dependence? estimatedGap, long visibleStart)
    {
        var forDeclaredGap = (long)(2 * LeastBatch(declared));
        var burnIn = Math.Max(Transient.BurnIn(pilot, visibleStart), Math.Max(least.BurnIn, forDeclaredGap));
        var leastBatch = Math.Max(LeastBatch(declared), (double)pilot.Settled.Length / pilot.Round.Batches);
        var estimates = goal.Estimated.ToDictionary(i => i, i => pilot.Size.MustMix
            ? VarianceEstimate.From(pilot, i, leastBatch, burnIn)
            : VarianceEstimate.OfFixedRuns(pilot.Round, i));
        var channels = declared.Channels.Select((known, i) =>
            estimates.TryGetValue(i, out var estimate) ? Estimated(known, i, estimate) : known);
        var costs = source.Sampler.Costs(pilot.Chains.StateSize);
        var burnInInput = PlanInputs.BurnIn(burnIn * costs.StepsPerDraw, costs.WarmUp, TimesToForget);
        var inputs = declared with
        {
            Dependence = declared.Dependence ?? estimatedGap,
            Start = declared.Start ?? new(_ => burnIn, burnInInput),
            Channels = [.. channels],
            Costs = costs,
            Walkers = pilot.Size.Walkers,
            SettledLength = estimates.Values.Select(estimate => estimate.BatchLength).Append(ShortestChain).Max(),
        };
        if (declared.Dependence is null && (pilot.Size.MustMix || estimates.Count > 0))
        {
            inputs = inputs with
            {
                MixingIsEstimated = true,
                FewestChains = pilot.Size.Chains,
                EarliestStop = EarliestStop,
            };
        }

        return (inputs, estimates.Values.Select(estimate => estimate.Margin).Append(1).Max());
    }

    private ChannelInputs Estimated(ChannelInputs known, int channel, VarianceEstimate estimate)
    {
        var (total, spread) = (pilot.Round.Channels[channel].Total, pilot.Round.Spread(channel));
        var (runSpread, floor) = (estimate.Deviation, least.Of(channel));
        var wasHardlySeen = source.IsEvent(channel) && (!total.Varies || spread.RelativeError > pilot.Size.GoodError);
        if (wasHardlySeen)
        {
            var visit = pilot.Settled.Time / pilot.Size.Walkers;
            runSpread = double.Hypot(runSpread, visit * Math.Sqrt(UnseenVisits / total.Count));
        }

        var shown = Math.Max(total.Deviation * Math.Sqrt(estimate.Margin), floor.Spread);
        var margin = floor.RunSpread > runSpread ? (double?)null : estimate.Margin;
        runSpread = NotBelowDeclared(known, Math.Max(runSpread, floor.RunSpread), shown);
        var hadExcursion = estimate.Deviation > PlainVarianceLimit * Math.Max(spread.Deviation, total.Deviation);
        var hasPlainVariance = !source.IsEvent(channel) && !hadExcursion;
        return known with
        {
            RunSpread = Bound(VarianceKind.OfAverages, runSpread) with { FromLength = estimate.BatchLength },
            Spread = known.Spread ?? (hasPlainVariance ? Bound(VarianceKind.OfOneDraw, shown) : null),
        };

        DeviationBound Bound(VarianceKind kind, double deviation) => new(
            deviation,
            PlanInputs.FromPilot(PlanInputs.Variance(kind, known.Name, deviation, InputSource.Estimated), margin));
    }
}
