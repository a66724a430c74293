using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>What a check has learnt of one sampler: from its declarations or its matrix, from a pilot, and from discarded runs.</summary>
internal sealed class SamplerStudy : IDisposable
{
    // Doubling the pilot takes about a fifth off the part of the margin that it can reach.
    private const double MarginGainPerDoubling = 0.2;

    private readonly Floors floors = new();
    private readonly PilotPurpose purpose;
    private readonly Pilot? pilot;
    private readonly EstimatedInputs? estimator;
    private Dependence? estimatedGap;
    private long discardedSteps;

    /// <param name="role">"before" or "after" in a comparison, to tell the samplers apart in messages and in their random streams.</param>
    public SamplerStudy(RunContext context, DrawSource source, PilotPurpose wanted, string? role = null)
    {
        (Source, Role) = (source, role);
        Declared = source.Facts.Matrix is not null ? null : DeclaredInputs.From(source);
        Inputs = Declared ?? ExactInputs.From(source, source.Facts.Matrix!);
        purpose = wanted with { Estimated = [.. wanted.Measured.Where(channel => !Inputs.Covers(channel) || HasOnlyARange(channel))] };
        if (!Inputs.Suffices(wanted.Measured) || wanted.Obstacle is not null)
        {
            pilot = new(context, source, purpose, Phase("pilot"));
            estimator = new(Inputs, source, pilot, purpose, floors);
        }
    }

    public DrawSource Source { get; }

    public string? Role { get; }

    /// <summary>Null for a chain with a matrix, where nothing is taken on trust.</summary>
    public BoundInputs? Declared { get; }

    public BoundInputs Inputs { get; private set; }

    public bool NeedsPilot => pilot is not null;

    /// <summary>The pilot's last round, once it has run.</summary>
    public PilotRound? Round => pilot?.Round;

    /// <summary>Steps of the pilot and of discarded runs.</summary>
    public long SpentSteps => (pilot?.Steps ?? 0) + discardedSteps;

    /// <summary>What would have to be declared for a guarantee.</summary>
    public IEnumerable<string> Undeclared => new[]
    {
        Inputs.Dependence is null && purpose.Estimated.Count > 0 ? "a gap or mixing time" : null,
        Inputs.Start is null ? "the start (stationary, or its distance with an absolute or pseudo gap)" : null,
        purpose.Estimated.Any(channel => Inputs.Channels[channel].BestSpread is null) ? "the statistic's range or variance" : null,
    }.OfType<string>();

    public string Phase(string name) => Role is null ? name : $"{Role}: {name}";

    public void RunPilot()
    {
        if (pilot is not null)
        {
            Estimate(long.CreateSaturating(EstimatedInputs.LeastBatch(Inputs) * PilotRound.BatchesInAll / pilot.Chains), refreshGap: true);
        }
    }

    /// <summary>Doubles the pilot if the smaller margin is likely to save well more than that costs.</summary>
    /// <param name="mainWork">The likely work of this sampler's main run.</param>
    /// <param name="spareSteps">What the budget can spare.</param>
    public bool TryEnlargePilot(double mainWork, double spareSteps)
    {
        if (pilot is null || estimator!.LargestMargin <= VarianceEstimate.Margin(0) + 0.05)
        {
            return false;
        }

        var saving = mainWork * MarginGainPerDoubling * (1 - VarianceEstimate.LeastFactor / estimator.LargestMargin);
        var cost = pilot.StepsToDouble + pilot.Chains * (double)Inputs.Costs.StartCost;
        var isTooLong = 4.0 * pilot.Round.Length > Inputs.Costs.LongestChain || pilot.Round.Length >= 64 * pilot.Settled.Length;
        if (saving < 1.5 * cost || pilot.StepsToDouble > spareSteps || isTooLong)
        {
            return false;
        }

        Estimate(2 * pilot.Round.Length, refreshGap: false);
        return true;
    }

    public Refutation? Examine(RunSchedule schedule, IReadOnlyList<MeanClaim> claims, IReadOnlyList<ChainTally> tallies, IReadOnlyDictionary<int, Series> channels) =>
        pilot is null ? null : Refutation.Find(schedule, claims, channels) ?? Refutation.FindWakingCoordinate(schedule, Source, pilot.Round, tallies);

    public void Discard(long steps) => discardedSteps += steps;

    /// <summary>Keeps what a refuted run showed as a floor, and estimates again from a longer pilot.</summary>
    public void Learn(Refutation refutation, RunSchedule schedule, IReadOnlyDictionary<int, Series> channels)
    {
        foreach (var (channel, series) in channels)
        {
            // A drift that the chains share is the start's doing, and the longer burn-in removes it.
            var evidence = refutation.IsOfBurnIn ? series.LaterHalf() : series;
            floors.Raise(channel, evidence, Refutation.Widest(evidence, Inputs.Channels[channel]));
        }

        // An excess of variance may come from a slow mode, which outlasts the burn-in too.
        floors.RaiseBurnIn(2 * schedule.BurnIn + schedule.Draws / (refutation.IsOfBurnIn ? 1 : 4));
        Estimate(schedule.Draws / (refutation.IsOfBurnIn ? 1 : 4), refreshGap: true);
    }

    public void Dispose() => pilot?.Dispose();

    // A declared range may be far wider than the draws. Where a pilot runs anyway, their variance saves most of the run.
    private bool HasOnlyARange(int channel) => Inputs.Channels[channel] is { Range.Input.Source: InputSource.Declared, Spread: null, RunSpread: null };

    private void Estimate(long minLength, bool refreshGap)
    {
        pilot!.Settle(minLength);
        if (refreshGap && estimator!.WantsGap)
        {
            estimatedGap = estimator.Gap();
        }

        Inputs = estimator!.Complete(estimatedGap);
    }
}
