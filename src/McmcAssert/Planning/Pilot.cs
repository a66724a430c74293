using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Says what a pilot still lacks, or null if nothing. On the last chance, less will do.</summary>
internal delegate string? PilotObstacle(PilotRound round, bool lastChance);

/// <summary>Independent chains that double in length, forgetting their first half, until they agree.</summary>
internal sealed class Pilot(RunContext context, DrawSource source, IReadOnlyList<int> measured, string phase) : IDisposable
{
    public const int Chains = 16;

    private const long FirstLength = 512;
    private const int SnapshotsPerChain = 128;

    // Relative standard errors of n·Var: normal batch means give 0.125, and one outlier alone gives 1.
    private const double GoodError = 0.3;
    private const double TolerableError = 0.6;

    private readonly Replicate[] replicates = context.Replicates(phase, Chains);
    private readonly DrawStream?[] streams = new DrawStream?[Chains];
    private PilotRound? round;

    public PilotRound Round => round ?? throw new InvalidOperationException("The pilot has not run.");

    /// <summary>The length of the round since which the chains have looked settled.</summary>
    public long WarmUp { get; private set; }

    public long Steps => replicates.Sum(replicate => replicate.Steps);

    /// <summary>The steps after which chains that show no sign of settling are given up.</summary>
    private long Patience => Math.Clamp(context.MaxSteps / 100, 8_000_000, 1_000_000_000);

    private long NextLength => round is null ? FirstLength : 2 * round.Length;

    /// <summary>Doubles the chains until they are settled, at least <paramref name="minLength"/> long, and free of obstacles.</summary>
    public void Settle(long minLength, PilotObstacle? obstacle)
    {
        var least = 2.0 * Math.Max(minLength, FirstLength) * Chains * source.StepsPerDraw - Steps;
        if (least > context.Remaining)
        {
            throw OutOfBudget(least);
        }

        while (true)
        {
            Double();
            var affordable = CanAfford(NextLength);
            var tired = !affordable || Steps >= Patience;
            var lack = Lack(tired) ?? obstacle?.Invoke(Round, tired);
            if (lack is null && Round.Length >= minLength)
            {
                return;
            }

            if (lack is not null && (!affordable || (tired && !Round.IsPromising) || (!Round.Moved && Steps >= Patience / 16)))
            {
                throw new UndecidableException($"{lack}, or raise MaxSteps (now {Text.Count(context.MaxSteps)}) for a longer pilot.");
            }

            if (!affordable)
            {
                throw OutOfBudget((double)NextLength * Chains * source.StepsPerDraw);
            }
        }
    }

    public bool CanAfford(long drawsPerChain) => (double)drawsPerChain * Chains * source.StepsPerDraw <= context.Remaining;

    /// <summary>Continues the chains, with the reversible kernel (P + P*)/2 if there is a P*, and watches every few states.</summary>
    public IEnumerable<MonitoredFunction> Trace(int snapshots, long spacing) => Watch(context.Map(replicates, replicate =>
    {
        var (stream, trace) = (streams[replicate.Index]!, new List<double[]>(snapshots));
        stream.Symmetrise(!source.Facts.IsReversible);
        stream.Tally(snapshots * spacing, trace, spacing);
        stream.Symmetrise(false);
        return trace;
    }));

    public void Dispose() => Array.ForEach(streams, stream => stream?.Dispose());

    private void Double()
    {
        var length = NextLength;
        var results = context.Map(replicates, replicate =>
        {
            var stream = streams[replicate.Index];
            if (stream is null)
            {
                stream = streams[replicate.Index] = source.Open(replicate);
                stream.Tally(length);
            }

            var snapshots = new List<double[]>(SnapshotsPerChain);
            var (batchLength, spacing) = (length / PilotRound.Batches, length / SnapshotsPerChain);
            Moments[][] batches = [.. Enumerable.Range(0, PilotRound.Batches).Select(_ => stream.Tally(batchLength, snapshots, spacing))];
            return (Tally: new ChainTally(batches, stream.HasMoved), Snapshots: snapshots);
        });

        round = new(source, measured, [.. results.Select(result => result.Tally)], Watch([.. results.Select(result => result.Snapshots)]), length);
        WarmUp = !round.IsSettled || Constant() is not null ? 0 : WarmUp > 0 ? WarmUp : length;
    }

    private IEnumerable<MonitoredFunction> Watch(List<double[]>[] snapshots) =>
        MonitoredFunction.From(snapshots, [.. source.Statistics.Select(statistic => statistic.Name)]);

    private string? Lack(bool lastChance)
    {
        if (!Round.Moved)
        {
            return $"the chain never moved: in {Text.Count(Steps)} steps, no pilot chain left its first state. Check that proposals can be accepted";
        }

        if (!Round.IsSettled)
        {
            return Round.DescribeUnsettled();
        }

        if (Constant() is { } constant)
        {
            var (name, total) = (source.NameOf(constant), Round.Channels[constant].Total);
            var seen = !source.FactsOf(constant).IsIndicator ? $"{name} was {Text.Number(total.Min)} throughout the pilot"
                : total.Min == 0 ? $"the pilot never saw the event {name}"
                : $"the pilot never saw the event {name} fail";
            return $"{seen} ({Text.Count(total.Count)} draws), so it cannot tell a rare event from a stuck or faulty chain. "
                + "Declare a gap, the start and a range";
        }

        foreach (var channel in measured.Where(channel => !source.IsEvent(channel)))
        {
            var error = Round.Channels[channel].Spread(PilotRound.Batches).RelativeError;
            if (error > GoodError && !(lastChance && (error <= TolerableError || source.FactsOf(channel).Range is not null)))
            {
                return $"a few extreme values dominate the variance of {source.NameOf(channel)}, which may be infinite. "
                    + "Check a bounded function or a quantile instead";
            }
        }

        return null;
    }

    private int? Constant() =>
        Enumerable.Range(0, source.Statistics.Count).Cast<int?>().FirstOrDefault(statistic => !Round.Channels[statistic!.Value].Total.Varies);

    private UndecidableException OutOfBudget(double more) => new(
        $"the pilot alone needs at least {Text.Count(long.CreateSaturating(context.Steps + more))} steps, and MaxSteps is "
        + $"{Text.Count(context.MaxSteps)}. "
        + "Raise MaxSteps, or declare a gap, the start and a range or variance so that no pilot is needed.");
}
