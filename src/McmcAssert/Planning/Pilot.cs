using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Says what a pilot still lacks, or null if nothing. On the last chance, less will do.</summary>
internal delegate string? PilotObstacle(PilotRound round, bool lastChance);

/// <summary>What a pilot is run for.</summary>
/// <param name="Measured">The channels that must settle.</param>
/// <param name="Estimated">Those of them whose variance it must also measure.</param>
internal sealed record PilotPurpose(IReadOnlyList<int> Measured, IReadOnlyList<int> Estimated)
{
    public PilotObstacle? Obstacle { get; init; }

    /// <summary>Picks the statistics for which never varying is no sign of a stuck chain.</summary>
    public Predicate<int>? MayBeConstant { get; init; }
}

/// <summary>Independent chains that double in length, forgetting their first half, until they agree.</summary>
internal sealed class Pilot : IDisposable
{
    public const int LiveChains = 16;

    /// <summary>For whole runs, whose starts are costly.</summary>
    public const int FewestChains = 8;

    private const long FirstLength = 128;

    // An ensemble's walkers look like independent draws until a run holds many sweeps.
    private const long FirstWholeRun = 512;

    // Relative standard errors of n·Var: normal batch means give 0.125, and one outlier alone gives 1.
    private const double GoodError = 0.3;
    private const double TolerableError = 0.6;

    private readonly RunContext context;
    private readonly DrawSource source;
    private readonly PilotPurpose purpose;
    private readonly PilotChains chains;
    private readonly List<PilotWindow> earlier = [];
    private PilotRound? round;

    public Pilot(RunContext context, DrawSource source, PilotPurpose purpose, string phase)
    {
        (this.context, this.source, this.purpose) = (context, source, purpose);
        Chains = source.Facts.Runs is null ? LiveChains : FewestChains;
        chains = new(context, source, Chains, phase);
    }

    public int Chains { get; }

    public PilotRound Round => round ?? throw new InvalidOperationException("The pilot has not run.");

    /// <summary>Every window before the last round's.</summary>
    public IReadOnlyList<PilotWindow> Earlier => earlier;

    /// <summary>The length and the slowest autocorrelation time of the round since which the chains have looked settled.</summary>
    public (long Length, double Time) Settled { get; private set; }

    public long Steps => chains.Steps;

    public int StateSize => chains.StateSize;

    /// <summary>The steps that a round of twice the length would add.</summary>
    public double StepsToDouble => chains.StepsFor(2 * Round.Length);

    /// <summary>The steps after which chains that show no sign of settling are given up.</summary>
    private long Patience => Math.Clamp(context.MaxSteps / 100, 8_000_000, 1_000_000_000);

    /// <summary>Lengthens the chains until they are settled, at least <paramref name="minLength"/> long, and free of obstacles.</summary>
    public void Settle(long minLength)
    {
        var length = round is null ? StartingLength() : 2 * round.Length;
        while (length < minLength && length < long.MaxValue / 4)
        {
            length *= 2;
        }

        while (true)
        {
            if (chains.StepsFor(length) > context.Remaining)
            {
                throw OutOfBudget(chains.StepsFor(length));
            }

            RunRound(length);
            var affordable = StepsToDouble <= context.Remaining;
            var tired = !affordable || Steps >= Patience;
            if ((Lack(tired) ?? purpose.Obstacle?.Invoke(Round, tired)) is not { } lack)
            {
                return;
            }

            if (!affordable || (tired && !Round.IsPromising) || (Round.IsLifeless && Steps >= Patience / 16))
            {
                throw new UndecidableException($"{lack}, or raise {Vocabulary.Current.MaxSteps} (now {Text.Count(context.MaxSteps)}) for a longer pilot.");
            }

            // Whole runs start afresh, so a round that was far too short is followed by a much longer one.
            var leaps = source.Facts.Runs is not null && !Round.IsSettled && !Round.IsNearlySettled && chains.StepsFor(4 * length) <= context.Remaining;
            length *= leaps ? 4 : 2;
        }
    }

    public bool CanTrace(long drawsPerChain) => source.Facts.Runs is null && Chains * source.StepsFor(drawsPerChain) <= context.Remaining;

    public IEnumerable<MonitoredFunction> Trace(int snapshots, long spacing) => MonitoredFunction.From(chains.Trace(snapshots, spacing), source);

    public void Dispose() => chains.Dispose();

    // A run is worth about what its start costs, if the budget has room for that.
    private long StartingLength()
    {
        if (source.Facts.Runs is null)
        {
            return FirstLength;
        }

        var costs = RunCosts.Of(source);
        var worthwhile = Math.Clamp(costs.StartInDraws, FirstWholeRun, 1 << 16);
        var room = Math.Min(context.Remaining / (8.0 * Chains * source.StepsPerDraw), costs.LongestChain / 2.0);
        return Math.Max(2 * FirstLength, Planner.PowerOfTwoUpTo(Math.Min(worthwhile, room)));
    }

    private void RunRound(long length)
    {
        var windows = chains.Extend(length);
        earlier.AddRange(round is null ? windows[..^1] : [round.Window, .. windows[..^1]]);
        round = new(source, purpose.Measured, windows[^1]);
        if (IdenticalChains.RepeatEachOther(round.Window.Tallies, source))
        {
            throw new UndecidableException($"{IdenticalChains.Describe(round.Window.Tallies, source)}.{round.Window.Tallies[0].Replicate!.Circumstances}");
        }

        if (!round.IsSettled || Constant() is not null)
        {
            Settled = default;
        }
        else if (Settled == default)
        {
            Settled = (length, round.SlowestTime);
        }
    }

    private string? Lack(bool lastChance)
    {
        if (!Round.Moved)
        {
            var reused = source.Facts.Runs is null ? "" : $", and that {Round.Window.Tallies[0].Replicate} does not reuse one array for every draw";
            return $"the chain never moved: in {Text.Count(Steps)} steps, no pilot chain left its first state. Check that proposals can be accepted{reused}";
        }

        if (!Round.IsSettled)
        {
            return Round.DescribeUnsettled();
        }

        if (Constant() is { } constant)
        {
            return Round.IsLifeless ? DescribeCycle(constant) : DescribeConstant(constant);
        }

        var wild = purpose.Estimated.Where(channel => !source.IsEvent(channel) && IsDominatedByExtremes(channel, lastChance)).ToList();
        return wild.Count == 0
            ? null
            : $"a few extreme values dominate the variance of {source.NameOf(wild[0])}, which may be infinite. Check a bounded function or a quantile instead";
    }

    private bool IsDominatedByExtremes(int channel, bool lastChance)
    {
        var error = Round.Spread(channel).RelativeError;
        var isTolerable = error <= TolerableError || source.FactsOf(channel).Range is not null;
        return error > GoodError && !(lastChance && isTolerable);
    }

    private int? Constant() => purpose.Estimated.Select(source.StatisticOf)
        .Where(statistic => !Round.Channels[statistic].Total.Varies && purpose.MayBeConstant?.Invoke(statistic) != true)
        .Cast<int?>()
        .FirstOrDefault();

    private string DescribeCycle(int statistic) =>
        $"all pilot chains went through identical states, in which {source.NameOf(statistic)} never changed. The sampler runs in a fixed cycle, "
        + "or only a counter in its state moves. Give it a random move";

    private string DescribeConstant(int statistic)
    {
        var (name, total) = (source.NameOf(statistic), Round.Channels[statistic].Total);
        var seen = !source.FactsOf(statistic).IsIndicator ? $"{name} was {Text.Number(total.Min)} throughout the pilot"
            : total.Min == 0 ? $"the pilot never saw the event {name}"
            : $"the pilot never saw the event {name} fail";
        return $"{seen} ({Text.Count(total.Count)} draws), so it cannot tell a rare event from a stuck or faulty chain. Declare a gap, the start and a range";
    }

    private UndecidableException OutOfBudget(double more)
    {
        var limit = Vocabulary.Current.MaxSteps;
        var instead = purpose.Obstacle is null ? ", or declare a gap, the start and a range or variance so that no pilot is needed" : "";
        return new(
            $"the pilot alone needs at least {Text.Count(long.CreateSaturating(context.Steps + more))} steps, and {limit} is "
            + $"{Text.Count(context.MaxSteps)}. Raise {limit}{instead}.");
    }
}
