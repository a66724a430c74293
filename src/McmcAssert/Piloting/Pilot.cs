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

/// <summary>Independent chains that double in length, forgetting their first half, until they agree.</summary>
internal sealed class Pilot
{
    private readonly RunContext context;
    private readonly DrawSource source;
    private readonly PilotGoal goal;
    private readonly List<PilotWindow> earlier = [];
    private PilotRound? round;

    public Pilot(RunContext context, DrawSource source, PilotGoal goal, string phase)
    {
        (this.context, this.source, this.goal) = (context, source, goal);
        Size = goal.IsRough ? Rough : source.Sampler.CanResume ? Full : OfWholeRuns;
        Chains = new(context, source, Size, phase);
    }

    public PilotSize Size { get; }

    public PilotChains Chains { get; }

    public PilotRound Round => round ?? throw new InvalidOperationException("The pilot has not run.");

    /// <summary>Every window before the last round's.</summary>
    public IReadOnlyList<PilotWindow> Earlier => earlier;

    /// <summary>The length and slowest autocorrelation time of the round since which the chains look settled.</summary>
    public (long Length, double Time) Settled { get; private set; }

    public double StepsToDouble => Chains.StepsFor(2 * Round.Length);

    private long Patience => Math.Clamp(context.MaxSteps / BudgetsPerPatience, LeastPatience, MostPatience);

    /// <summary>
    /// Lengthens the chains until they are at least <paramref name="minLength"/> long, and lack nothing.
    /// </summary>
    /// <param name="snapshots">The fewest looks at each chain's state, from the count of numbers in it.</param>
    /// <exception cref="UndecidableException">The budget or the pilot's patience ran out first.</exception>
    public PilotRound Settle(long minLength, Func<int, int>? snapshots = null)
    {
        var length = round is null ? Chains.FirstLength() : 2 * round.Length;
        while (length < minLength && length < long.MaxValue / 4)
        {
            length *= 2;
        }

        for (; ; length = Chains.NextLength(Round))
        {
            RunRound(length, snapshots?.Invoke(Chains.StateSize) ?? 0);
            var isOutOfBudget = StepsToDouble > context.Remaining;
            var isOutOfPatience = Chains.Steps >= Patience;
            var isLastChance = isOutOfBudget || isOutOfPatience;
            if ((Lack(isLastChance) ?? goal.Requirement?.Invoke(Round, isLastChance)) is not { } lack)
            {
                return Round;
            }

            var isFarFromSettling = isOutOfPatience && !Round.IsPromising;
            var isStuckForGood = Round.IsStuck && Chains.Steps >= Patience / ImpatienceIfStuck;
            if (isOutOfBudget || isFarFromSettling || isStuckForGood)
            {
                throw new UndecidableException(new PilotGaveUp(lack, context.MaxSteps));
            }
        }
    }

    private void RunRound(long length, int snapshots)
    {
        if (Chains.StepsFor(length) is var steps && steps > context.Remaining)
        {
            var needed = long.CreateSaturating(context.Steps + steps);
            throw new UndecidableException(new PilotOverBudget(needed, context.MaxSteps, goal.Requirement is null));
        }

        var windows = Chains.Extend(length, snapshots);
        earlier.AddRange(round is null ? windows[..^1] : [round.Window, .. windows[..^1]]);
        round = new(source, goal.Measured, windows[^1], Size);
        IdenticalChains.RequireNone(round.Window.Tallies, source);
        if (!round.IsSettled || ConstantStatistics().Any())
        {
            Settled = default;
        }
        else if (Settled == default)
        {
            Settled = (length, round.SlowestTime);
        }
    }

    private Reason? Lack(bool isLastChance)
    {
        if (!Round.Moved)
        {
            return new PilotNeverMoved(Chains.Steps, Round.Window.Tallies[0].Replicate.Id);
        }

        if (!Round.IsSettled)
        {
            return Round.WhyUnsettled();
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
        return error > GoodError && !(isLastChance && isTolerable);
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
