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

    /// <param name="role">
    /// Tells several samplers or measurements of one check apart, in messages and in their streams.
    /// </param>
    public SamplerStudy(RunContext context, DrawSource source, PilotGoal wanted, string? role = null)
    {
        (Source, Role) = (source, role);
        Inputs = given = source.Facts.Matrix is { } matrix
            ? ExactInputs.From(source, matrix)
            : DeclaredInputs.From(source);
        goal = wanted with { Estimated = [.. wanted.Measured.Where(i => !given.Covers(i) || HasOnlyARange(i))] };
        if (!given.Suffices(wanted.Measured) || wanted.Requirement is not null)
        {
            pilot = new(context, source, goal, Phase("pilot"));
        }
    }

    public DrawSource Source { get; }

    public string? Role { get; }

    public BoundInputs Inputs { get; private set; }

    public bool HasPilot => pilot is not null;

    /// <summary>The pilot's last round, once it has run.</summary>
    public PilotRound? Round => pilot?.Round;

    /// <summary>Steps of the pilot and of discarded runs.</summary>
    public long SpentSteps => (pilot?.Chains.Steps ?? 0) + discardedSteps;

    public IEnumerable<Note> UnusableDeclarations => DeclaredInputs.Unusable(Source.Facts, given);

    public IEnumerable<Note> UnseenRanges => pilot is null
        ? []
        : goal.Measured.Select(i => Inputs.Channels[i].UnseenRange(pilot.Round.Channels[i].Total)).OfType<Note>();

    /// <summary>What would have to be declared for a guarantee.</summary>
    public IEnumerable<Undeclared> Missing => new Undeclared?[]
    {
        given.Dependence is null && goal.Estimated.Count > 0 ? Undeclared.Dependence : null,
        given.Start is null ? Undeclared.Start : null,
        goal.Estimated.Any(channel => given.Channels[channel].BestSpread is null) ? Undeclared.Variance : null,
    }.OfType<Undeclared>();

    /// <summary>Without a range, a gap only bounds n·Var, which the pilot measures directly and more tightly.</summary>
    private bool WantsGap => given.Dependence is null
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

    public void DoublePilot() => Estimate(2 * pilot!.Round.Length, refreshGap: false);

    public void Discard(IEnumerable<ChainTally> run) => discardedSteps += run.Sum(tally => tally.Replicate.Steps);

    /// <summary>
    /// Keeps what a run that contradicted an estimate showed, and estimates again from a longer pilot.
    /// </summary>
    public void Learn(Contradiction contradiction, RunSchedule schedule, IReadOnlyDictionary<int, Series> channels)
    {
        foreach (var (channel, series) in channels)
        {
            // A drift that the chains share is the start's doing, and the longer burn-in removes it.
            var evidence = contradiction.IsOfBurnIn ? series.LaterHalf() : series;
            var widest = evidence.WidestSpread(Inputs.Channels[channel].RunSpread?.FromLength ?? 0);
            least = least.Raised(channel, evidence, widest);
        }

        var length = contradiction.IsOfBurnIn ? schedule.Draws : schedule.Draws / PartOfAContradictingChain;
        least = least with { BurnIn = Math.Max(least.BurnIn, 2 * schedule.BurnIn + length) };
        Estimate(length, WantsGap);
    }

    // A declared range may be far wider than the draws. Where a pilot runs anyway, their variance saves most of the
    // run.
    private bool HasOnlyARange(int channel) =>
        given.Channels[channel] is { Range.Input.Source: InputSource.Declared, Spread: null, RunSpread: null };

    private void Estimate(long minLength, bool refreshGap)
    {
        var round = pilot!.Settle(minLength);
        if (refreshGap)
        {
            estimatedGap = PilotGap.From(pilot, Source, Math.Max(goal.Measured.Max(round.Time), least.Time));
        }

        (Inputs, largestMargin) = new EstimatedInputs(given, Source, pilot, least).Complete(goal, estimatedGap);
    }
}
