using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Fills in what was not declared from a settled pilot, each value with a safety margin. No estimate undercuts a declaration.</summary>
internal sealed class EstimatedInputs(BoundInputs declared, DrawSource source, Pilot pilot, PilotPurpose purpose, Floors floors)
{
    private const int TraceLength = 256;

    // The smallest pilot cannot see a faint mode that lasts a hundred draws. Chains of this length dilute it, and show it.
    private const long ShortestUnderAnEstimate = 384;

    /// <summary>The largest margin on a variance in the last estimate; 1 if it had none.</summary>
    public double LargestMargin { get; private set; } = 1;

    /// <summary>Whether a gap would help. Without a range it only bounds n·Var, which the pilot measures directly and more tightly.</summary>
    public bool WantsGap => declared.Dependence is null
        && (source.Facts.IsReversible || source.HasReversedKernel)
        && purpose.Estimated.Count > 0
        && purpose.Measured.All(channel => declared.Channels[channel].Range is not null);

    /// <summary>A declared gap may warn of a slow mode that shorter batches would miss.</summary>
    public static double LeastBatch(BoundInputs declared) => Mixing.TimesPerBatch * (declared.Dependence?.Relaxation ?? 0);

    /// <summary>Gyori &amp; Paulin's estimator errs high, by a third on their own example, so its result is halved.</summary>
    public static Dependence Halved(double gap, bool reversible)
    {
        var input = new PlanInput(
            "spectral gap", $"≥ {Text.Number(gap / 2, 3)}{(reversible ? "" : " of (P + P*)/2")}",
            InputSource.Estimated, "half the measured value");
        return reversible ? Dependence.FromGap(gap / 2, input) : Dependence.FromLambda(1 - gap / 2, input);
    }

    /// <summary>
    /// Raises an estimate of √(n·Var) to what the declarations allow. A declared variance that the draws do not show may lie in rare values,
    /// which are taken to last as long as the common ones.
    /// </summary>
    /// <param name="shown">√V in the draws, with its margin.</param>
    public static double NotBelowDeclared(ChannelInputs declared, double runSpread, double shown)
    {
        var unseenShare = declared.Spread is { } spread ? Math.Max(0, 1 - Math.Pow(shown / spread.Deviation, 2)) : 0;
        var unseen = (declared.Spread?.Deviation ?? 0) * Math.Sqrt(unseenShare) * (shown > 0 ? Math.Max(1, runSpread / shown) : 1);
        return Math.Max(double.Hypot(runSpread, unseen), declared.AsymptoticSpread?.Deviation ?? 0);
    }

    public BoundInputs Complete(Dependence? estimatedGap)
    {
        var burnIn = Math.Max(Transient.BurnIn(pilot, purpose.Measured), floors.BurnIn);
        burnIn = Math.Max(burnIn, (long)(2 * LeastBatch(declared)));
        var leastBatch = Math.Max(LeastBatch(declared), (double)pilot.Settled.Length / pilot.Round.Batches);
        var estimates = purpose.Estimated.ToDictionary(channel => channel, channel => VarianceEstimate.From(pilot, channel, leastBatch, burnIn));
        LargestMargin = estimates.Values.Select(estimate => estimate.Factor).Append(1).Max();

        var words = $"past the start as the pilot saw it, and {Transient.TimesToForget} autocorrelation times";
        var start = new Start(_ => burnIn, new("burn-in", $"of {Text.Count(burnIn)} draws", InputSource.Estimated, words));
        var dependence = declared.Dependence ?? estimatedGap;
        return new(dependence, declared.Start ?? start, [.. declared.Channels.Select(Completed)])
        {
            Costs = RunCosts.Of(source, pilot.StateSize),
            SettledLength = estimates.Values.Select(estimate => estimate.BatchLength).Append(pilot.Settled.Length).Append(ShortestUnderAnEstimate).Max(),
            FewestChains = declared.Dependence is null ? pilot.Chains : 1,
        };

        ChannelInputs Completed(ChannelInputs known, int channel) =>
            estimates.TryGetValue(channel, out var estimate) ? Estimated(known, channel, estimate) : known;
    }

    public Dependence? Gap()
    {
        // The estimator works best when neighbouring snapshots are clearly, but not almost perfectly, correlated.
        var spacing = pilot.Settled.Length / (2 * TraceLength);
        for (var attempt = 0; attempt < 6 && pilot.CanTrace(TraceLength * (spacing | 1)); attempt++)
        {
            // An odd power keeps negative eigenvalues negative.
            spacing |= 1;
            if (pilot.Trace(TraceLength, spacing).Min(f => GapEstimator.Pooled(f.Values)) is not { } thinned)
            {
                return null;
            }

            if (thinned < 0.03 || (thinned > 0.6 && spacing > 1))
            {
                spacing = thinned < 0.03 ? spacing * 6 : spacing / 6;
                continue;
            }

            // σ² ≤ V(2 − γ)/γ, so each measured autocorrelation time caps the gap as well.
            var gap = 1 - Math.Pow(Math.Max(0, 1 - thinned), 1.0 / spacing);
            var time = Math.Max(purpose.Measured.Max(pilot.Round.Time), floors.Time);
            return Halved(Math.Min(gap, 2 / (1 + time)), source.Facts.IsReversible);
        }

        return null;
    }

    private ChannelInputs Estimated(ChannelInputs known, int channel, VarianceEstimate estimate)
    {
        var (total, floor) = (pilot.Round.Channels[channel].Total, floors.Of(channel));
        var runSpread = estimate.Deviation;
        if (source.IsEvent(channel) && (!total.Varies || pilot.Round.Spread(channel).RelativeError > 0.3))
        {
            // An event that was hardly seen may have three more visits than were, each an autocorrelation time long.
            runSpread = double.Hypot(runSpread, pilot.Settled.Time * Math.Sqrt(3.0 / total.Count));
        }

        var shown = Math.Max(total.Deviation * Math.Sqrt(estimate.Factor), floor.Spread);
        var words = floor.RunSpread > runSpread ? "above what a discarded run showed" : $"at least {Text.Number(estimate.Factor, 3)} × the pilot's value";
        runSpread = NotBelowDeclared(known, Math.Max(runSpread, floor.RunSpread), shown);

        // Where the pilot saw an excursion before its last round, that round's plain variance is no guide.
        var hasPlainVariance = !source.IsEvent(channel) && estimate.Deviation <= 4 * Math.Max(pilot.Round.Spread(channel).Deviation, total.Deviation);
        return known with
        {
            RunSpread = DeviationBound.Of("n·Var(mean)", known.Name, runSpread, InputSource.Estimated, words) with { FromLength = estimate.BatchLength },
            Spread = known.Spread ?? (hasPlainVariance ? DeviationBound.Of("variance", known.Name, shown, InputSource.Estimated, words) : null),
        };
    }
}
