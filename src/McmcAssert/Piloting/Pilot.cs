using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>
/// Says what a pilot still lacks for one check, or null if nothing. On the last chance, less will do.
/// </summary>
internal delegate Reason? PilotRequirement(PilotRound round, bool lastChance);

/// <summary>What a pilot is run for.</summary>
/// <param name="Measured">The channels that must settle. The state's coordinates always must.</param>
internal sealed record PilotGoal(IReadOnlyList<int> Measured)
{
    /// <summary>Those channels whose variance it must also measure.</summary>
    public IReadOnlyList<int> Estimated { get; init; } = [];

    /// <summary>Set by a check that needs a pilot whatever is declared.</summary>
    public PilotRequirement? Requirement { get; init; }

    /// <summary>Picks the statistics for which never varying is no sign of a stuck chain.</summary>
    public Predicate<int>? MayBeConstant { get; init; }

    /// <summary>Set where the draws only shape a check, and no bound rests on them.</summary>
    public bool IsRough { get; init; }
}

/// <summary>
/// Independent chains that double in length, forgetting their first half, until they agree. Where the user has fixed
/// their length, they double in number.
/// </summary>
internal sealed class Pilot
{
    private readonly RunContext context;
    private readonly DrawSource source;
    private readonly PilotGoal goal;
    private readonly string phase;
    private readonly List<PilotWindow> earlier = [];
    private PilotRound? round;

    // A trace takes other steps than a replay would.
    private bool wasTraced;

    // The rounds in a row whose early draws depended on the length of the run.
    private int sortedRounds;

    public Pilot(RunContext context, DrawSource source, PilotGoal goal, string phase)
    {
        (this.context, this.source, this.goal, this.phase) = (context, source, goal, phase);
        Chains = source.Facts.RunLength is { } length
            ? new RepeatedRuns(context, source, length, phase)
            : Lengthening(source.Facts.Walkers ?? 1, phase);
    }

    public PilotChains Chains { get; private set; }

    public PilotSize Size => Chains.Size;

    public bool HasRun => round is not null;

    public PilotRound Round => round ?? throw new InvalidOperationException("The pilot has not run.");

    /// <inheritdoc cref="PilotChains"/>
    public long Extent { get; private set; }

    public long Steps { get; private set; }

    /// <summary>The walkers that the draws turned out to have: 1 for none, and null if nobody looked.</summary>
    public int? FoundWalkers { get; private set; }

    /// <summary>Every window before the last round's.</summary>
    public IReadOnlyList<PilotWindow> Earlier => earlier;

    /// <summary>The length and slowest autocorrelation time of the round since which the chains look settled.</summary>
    public (long Length, double Time) Settled { get; private set; }

    public double StepsToDouble => Chains.StepsFor(2 * Extent);

    /// <summary>
    /// Grows until it has at least this extent, and lacks nothing. Each later call at least doubles it.
    /// </summary>
    /// <param name="kept">The fewest states to keep of each chain, from the count of numbers in a state.</param>
    /// <exception cref="UndecidableException">The budget or the pilot's patience ran out first.</exception>
    public PilotRound Settle(long minExtent, Func<int, int>? kept = null)
    {
        for (var extent = round is null ? Chains.FirstExtent : 2 * Extent; ; extent = Chains.NextExtent(Extent, Round))
        {
            var isFirst = round is null;
            RunRound(extent, minExtent, kept);
            if (isFirst && TurnsOutToBeAnEnsemble())
            {
                RunRound(Chains.FirstExtent, minExtent, kept);
            }

            var isOutOfBudget = StepsToDouble > context.Remaining;
            var isOutOfPatience = Chains.IsOutOfPatience(Steps);
            var isLastChance = isOutOfBudget || isOutOfPatience;
            if ((Lack(isLastChance) ?? goal.Requirement?.Invoke(Round, isLastChance)) is not { } lack)
            {
                return Round;
            }

            var isFarFromSettling = isOutOfPatience && !Round.IsPromising;
            var isStuckForGood = Round.IsStuck && Steps >= Chains.Patience / ImpatienceIfStuck;
            if (isOutOfBudget || isFarFromSettling || isStuckForGood)
            {
                RequireUnsharedState(lack);
                throw new UndecidableException(new PilotGaveUp(lack, context.MaxSteps));
            }
        }
    }

    /// <inheritdoc cref="PilotChains.Trace"/>
    public List<double[]>[]? Trace(int snapshots, long spacing)
    {
        wasTraced = true;
        return Counted(() => Chains.Trace(snapshots, spacing));
    }

    private LengtheningChains Lengthening(int walkers, string name)
    {
        var size = goal.IsRough ? Rough : walkers > 1 ? OfEnsembles : source.Sampler.CanResume ? Full : OfWholeRuns;
        return new(context, source, size with { Walkers = walkers }, name);
    }

    private TResult Counted<TResult>(Func<TResult> work)
    {
        var before = context.Steps;
        var result = work();
        Steps += context.Steps - before;
        return result;
    }

    /// <summary>If it does, the pilot is made ready to start again in sweeps.</summary>
    private bool TurnsOutToBeAnEnsemble()
    {
        if (HiddenEnsemble.IsPossible(source, Round))
        {
            FoundWalkers = Counted(() => HiddenEnsemble.Walkers(context, source, Chains.StateSize, phase)) ?? 1;
        }

        if (FoundWalkers is > 1 and var walkers)
        {
            (Chains, round, Settled) = (Lengthening(walkers, $"{phase} in sweeps"), null, default);
            earlier.Clear();
        }

        return FoundWalkers > 1;
    }

    private void RunRound(long extent, long minExtent, Func<int, int>? kept)
    {
        while (extent < minExtent && extent < long.MaxValue / 4)
        {
            extent *= 2;
        }

        if (Chains.StepsFor(extent) is var steps && steps > context.Remaining)
        {
            var needed = long.CreateSaturating(context.Steps + steps);
            var declarationsWouldDo = goal.Requirement is null && Size is { MustMix: true, Walkers: 1 };
            throw new UndecidableException(new PilotOverBudget(needed, context.MaxSteps, declarationsWouldDo));
        }

        if (round is not null && Size.MustMix)
        {
            earlier.Add(round.Window.Condensed());
        }

        // With thousands of channels a round is large, so the last one is let go unless it is to be compared.
        var last = source.Sampler.CanResume ? null : round;
        round = null;
        var windows = Counted(() => Chains.Extend(extent, kept?.Invoke(Chains.StateSize) ?? 0));
        earlier.AddRange(windows[..^1]);
        (round, Extent) = (new(source, goal.Measured, windows[^1], Size), extent);
        IdenticalChains.RequireNone(round.Window.Tallies, source);
        RequireUnsorted(last, windows);
        if (!round.IsSettled || ConstantStatistics().Any())
        {
            Settled = default;
        }
        else if (Settled == default)
        {
            Settled = (round.Length, round.SlowestTime);
        }
    }

    // Chains that overwrite each other's state look like a sampler that needs tuning.
    private void RequireUnsharedState(Reason lack)
    {
        if (lack is Unsettled or HeavyTails && Size.MustMix && !wasTraced)
        {
            Replay.Of(source, Round.Window.Tallies[0], Round.Window.Start, Round.Length, channel: null);
        }
    }

    // No longer run helps a sampler that sorts its draws. Its runs never settle, and start over with each length.
    private void RequireUnsorted(PilotRound? last, PilotWindow[] windows)
    {
        var again = windows[..^1].FirstOrDefault(window => window.Start == last?.Window.Start);
        var changed = again is null || last!.IsSettled || Round.IsSettled ? null : Transient.Changed(last, again);
        sortedRounds = changed is null ? 0 : sortedRounds + 1;
        if (sortedRounds == SortedRounds)
        {
            throw new UndecidableException(new RunsLookSorted(changed!));
        }
    }

    private Reason? Lack(bool isLastChance)
    {
        if (!Round.Moved)
        {
            return new PilotNeverMoved(Steps, Round.Window.Tallies[0].Replicate.Id);
        }

        if (!Round.IsSettled)
        {
            return Round.WhyUnsettled(source.Costs.StepsPerDraw);
        }

        return ConstantStatistics().Select(WhyConstant).FirstOrDefault()
            ?? goal.Estimated
                .Where(channel => !source.IsEvent(channel) && IsDominatedByExtremes(channel, isLastChance))
                .Select(channel => new HeavyTails(source.NameOf(channel)))
                .FirstOrDefault();
    }

    private bool IsDominatedByExtremes(int channel, bool isLastChance)
    {
        var error = Round.Spread(channel).RelativeError;
        var isTolerable = error <= TolerableError || source.FactsOf(channel).Range is not null;
        return error > Size.GoodError && !(isLastChance && isTolerable);
    }

    private IEnumerable<int> ConstantStatistics() => goal.Estimated.Select(source.StatisticOf)
        .Where(statistic => !Round.Channels[statistic].Total.Varies && goal.MayBeConstant?.Invoke(statistic) != true);

    private Reason WhyConstant(int statistic)
    {
        var (name, total) = (source.NameOf(statistic), Round.Channels[statistic].Total);
        return Round.IsStuck
            ? new FixedCycle(name)
            : new ConstantStatistic(name, total.Min, source.FactsOf(statistic).IsIndicator, total.Count);
    }
}
