using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>What a check knows of one sampler: from its declarations or matrix, a pilot, and discarded runs.</summary>
internal sealed class SamplerStudy
{
    private readonly BoundInputs given;
    private readonly PilotGoal goal;
    private readonly Pilot? pilot;
    private LeastEstimates least = LeastEstimates.None;
    private Dependence? estimatedGap;
    private double largestMargin = 1;
    private long discardedSteps;
    private long visibleStart;

    /// <param name="role">
    /// Tells several samplers or measurements of one check apart, in messages and in their streams.
    /// </param>
    public SamplerStudy(
        RunContext context, DrawSource source, PilotGoal wanted, string? role = null, bool requiresGuarantee = false)
    {
        (Source, Role) = (source, role);
        Inputs = given = source.Facts.Matrix is { } matrix
            ? ExactInputs.From(source, matrix)
            : DeclaredInputs.From(source, requiresGuarantee);
        goal = wanted with { Estimated = [.. wanted.Measured.Where(i => !given.Covers(i) || HasOnlyARange(i))] };
        if (NeedsEstimates || wanted.Requirement is not null)
        {
            pilot = new(context, source, goal, Phase("pilot"));
        }
    }

    public DrawSource Source { get; }

    public string? Role { get; }

    public BoundInputs Inputs { get; private set; }

    public bool HasPilot => pilot is not null;

    /// <summary>False where a pilot, if there is one, supplies no input of the bound.</summary>
    public bool NeedsEstimates => !given.Suffices(goal.Measured);

    /// <summary>The pilot's last round, once it has run.</summary>
    public PilotRound? Round => pilot is { HasRun: true } ? pilot.Round : null;

    /// <summary>Steps of the pilot and of discarded runs.</summary>
    public long SpentSteps => (pilot?.Steps ?? 0) + discardedSteps;

    public IEnumerable<Note> UnusableDeclarations => DeclaredInputs.Unusable(Source.Facts, given);

    public IEnumerable<Note> PilotNotes
    {
        get
        {
            // Compact batches keep no extremes.
            var channels = pilot is null || Source.IsCompact ? [] : goal.Measured;
            var ranges = channels.Select(i => Inputs.Channels[i].UnseenRange(Round!.Channels[i].Total)).OfType<Note>();
            return pilot?.FoundWalkers is > 1 and var walkers
                ? [new EnsembleFound(walkers), .. ranges.Take(1)]
                : ranges.Take(1);
        }
    }

    /// <summary>What would have to be declared for a guarantee.</summary>
    public IEnumerable<Undeclared> Missing => given.RunLength is not null ? MissingRange : new Undeclared?[]
    {
        given.Dependence is null && goal.Estimated.Count > 0 ? Undeclared.Dependence : null,
        given.Start is null ? Undeclared.Start : null,
        goal.Estimated.Any(channel => given.Channels[channel].BestSpread is null) ? Undeclared.Variance : null,
    }.OfType<Undeclared>();

    private IEnumerable<Undeclared> MissingRange => NeedsEstimates ? [Undeclared.Range] : [];

    /// <summary>Without a range, a gap only bounds n·Var, which the pilot measures directly and more tightly.</summary>
    private bool WantsGap => given is { Dependence: null, RunLength: null }
        && (Source.Facts.IsReversible || Source.CanSymmetrise)
        && goal.Estimated.Count > 0
        && goal.Measured.All(channel => given.Channels[channel].Range is not null);

    public string Phase(string name) => Role is null ? name : $"{Role}: {name}";

    public void RunPilot()
    {
        if (pilot is not null)
        {
            Estimate(long.CreateSaturating(EstimatedInputs.LeastBatch(given) * pilot.Size.BatchesPerChain), WantsGap);
        }
    }

    /// <summary>
    /// Whether a pilot twice as long is likely to save well more than it costs, through a smaller margin.
    /// </summary>
    /// <param name="schedule">This sampler's part of the design.</param>
    /// <param name="room">The steps that are left.</param>
    public bool WouldGainFromDoubling(RunDesign design, RunSchedule schedule, long room)
    {
        if (pilot is null || largestMargin <= Margin(0) + NegligibleMargin)
        {
            return false;
        }

        // A plan that is just over budget has nothing to lose: a smaller margin may bring it within.
        var isJustOver = design.Steps > room && design.Steps < JustOverBudget * room && !design.StopsEarly;
        var saving = (design.LikelyShare ?? 1) * schedule.Work * GainPerDoubling * (1 - LeastMargin / largestMargin);
        var cost = pilot.StepsToDouble + pilot.Size.Chains * (double)Inputs.Costs.StartCost;
        var pays = isJustOver || saving >= LeastPayoff * cost;
        var fitsTheBudget = pilot.StepsToDouble <= (isJustOver ? room / JustOverBudget : room - design.Steps);
        var fitsMemory = 4.0 * pilot.Round.Length <= Inputs.Costs.LongestChain;
        return pays && fitsTheBudget && fitsMemory && pilot.Round.Length < MostEnlargement * pilot.Settled.Length;
    }

    /// <summary>A note, if a schedule drops draws that the pilot saw to be off.</summary>
    public FirstDrawsDropped? DroppedStart(RunSchedule schedule)
    {
        var steps = Source.Costs.StepsPerDraw;
        return visibleStart > 0 && schedule.BurnIn > 0 ? new(visibleStart * steps, schedule.BurnIn * steps) : null;
    }

    public void DoublePilot() => Estimate(minExtent: 0, refreshGap: false);

    public void Discard(IEnumerable<ChainTally> run) => discardedSteps += run.Sum(tally => tally.Replicate.Steps);

    /// <summary>
    /// Keeps what a run that contradicted an estimate showed, and estimates again from a longer pilot.
    /// </summary>
    public void Learn(
        Contradiction contradiction, RunSchedule schedule, IReadOnlyDictionary<int, Series> channels,
        bool isConfirmation)
    {
        foreach (var (channel, series) in channels)
        {
            // A drift that the chains share is the start's doing, and the longer burn-in removes it.
            var evidence = contradiction.IsOfBurnIn && given.RunLength is null ? series.LaterHalf() : series;
            var widest = evidence.WidestSpread(Inputs.Channels[channel].RunSpread?.FromLength ?? 0);
            least = least.Raised(channel, evidence, widest);
        }

        // Chains that were run to confirm a failure are so long that a part of one is enough in any case.
        var takesAllOfIt = contradiction.IsOfBurnIn && !isConfirmation;
        var length = takesAllOfIt ? schedule.Draws : schedule.Draws / PartOfAContradictingChain;
        least = least with { BurnIn = Math.Max(least.BurnIn, 2 * schedule.BurnIn + length) };
        Estimate(given.RunLength is null ? length : 0, WantsGap);
    }

    // A declared range may be far wider than the draws. Where a pilot runs anyway, their variance saves most of the
    // run.
    private bool HasOnlyARange(int channel) =>
        given.Channels[channel] is { Range.Input.Source: InputSource.Declared, Spread: null, RunSpread: null };

    private void Estimate(long minExtent, bool refreshGap)
    {
        var round = pilot!.Settle(minExtent);
        if (refreshGap)
        {
            estimatedGap = PilotGap.From(pilot, Source, Math.Max(goal.Measured.Max(round.Time), least.Time));
        }

        visibleStart = Transient.Visible(pilot, goal.Measured);
        var estimates = new EstimatedInputs(given, Source, pilot, least);
        (Inputs, largestMargin) = estimates.Complete(goal, estimatedGap, visibleStart);
    }
}
