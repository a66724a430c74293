namespace McmcAssert.Execution;

/// <summary>
/// Runs a plan's fresh chains in waves, until its stopping rule decides or chains, steps or time run out.
/// </summary>
internal sealed class MainRun(
    RunContext context, IReadOnlyList<SamplerStudy> studies, PlannedRun planned,
    Func<Replicate, BlockObserver>? observe)
{
    // Enough batches to audit a run on, and few where there are many chains or channels to hold in memory.
    private const int BatchesInAll = 1024;
    private const int FewestBatches = 8;
    private const int MostBatches = 64;
    private const int ManyChannels = 256;

    // Runs of a fixed length get this many times more, to show where their first draws stop being off.
    private const int FinerIfFixed = 16;

    private readonly ChainTally?[][] finished = [.. studies.Select(_ => new ChainTally?[planned.AffordableChains])];
    private readonly Moments[]?[] checkpoints = new Moments[studies.Count][];
    private readonly Pace pace = new(context);

    private RunDesign Design => planned.Design;

    public RunDraws Run()
    {
        var uncounted = context.Threads * Design.Schedules.Max(UncountedWork);
        context.IsHopeless = () => pace.RulesOutFinishing(Design, uncounted);
        try
        {
            return RunInWaves(Design.StopsEarly ? new SequentialRule(Design, planned.Claims) : null);
        }
        catch (TimeLimitException)
        {
            return Draws(Ending.OutOfTime);
        }
        finally
        {
            context.IsHopeless = null;
        }
    }

    /// <summary>The result of a run that an earlier pace has ruled out.</summary>
    public RunDraws Skip(Pace earlier) => Draws(Ending.NotStarted) with { Pace = earlier };

    /// <summary>The work that a chain may do before it counts any.</summary>
    private static double UncountedWork(RunSchedule schedule) =>
        schedule.Known.Costs.Work(
            Math.Min((double)schedule.BurnIn + schedule.Draws, schedule.Known.Costs.DrawsPerCount));

    /// <param name="rule">Null to run every chain in one wave.</param>
    private RunDraws RunInWaves(SequentialRule? rule)
    {
        for (var done = 0; done < planned.AffordableChains;)
        {
            var count = Math.Min(rule?.NextWave ?? int.MaxValue, planned.AffordableChains - done);
            RunWave(done, count);
            var decision = rule?.Look(Enumerable.Range(done, count).Select(Averages));
            done += count;
            if (decision is not null)
            {
                return Draws(Ending.StoppedEarly) with { Decision = decision };
            }
        }

        return Draws(planned.AffordableChains < Design.Chains ? Ending.OutOfSteps : Ending.AsPlanned);
    }

    // The samplers take turns, so that a run that is cut short still has pairs.
    private void RunWave(int first, int count)
    {
        var samplerOf = studies
            .Select(study => context.Replicates(study.Phase(planned.Phase), count, first))
            .SelectMany((replicates, sampler) => replicates.Select(replicate => (replicate, sampler)))
            .ToDictionary();
        Replicate[] inTurn = [.. samplerOf.Keys.OrderBy(chain => (chain.Index, samplerOf[chain]))];
        context.Map(inTurn, chain => finished[samplerOf[chain]][chain.Index] = RunChain(samplerOf[chain], chain));
    }

    private ChainTally RunChain(int sampler, Replicate replicate)
    {
        var (study, schedule) = (studies[sampler], Design.Schedules[sampler]);
        using var stream = study.Source.Open(replicate, schedule.BurnIn + schedule.Draws);
        stream.Observer = observe?.Invoke(replicate);
        stream.OnBlock = replicate.Index == 0 && context.TimeLimit is not null ? KeepCheckpoints(sampler) : null;
        var tally = Runner.Read(stream, schedule.BurnIn, schedule.Draws, Batches(study.Source));
        return study.HasPilot ? tally.EndingAt(stream) : tally;
    }

    private int Batches(DrawSource source) =>
        source.ChannelCount > ManyChannels ? 2
        : source.Facts.RunLength is not null ? Math.Clamp(FinerIfFixed * BatchesInAll / Design.Chains, 2, MostBatches)
        : Design.Robust is not null ? Math.Clamp(BatchesInAll / Design.Chains, FewestBatches, MostBatches)
        : Design.StopsEarly ? FewestBatches
        : Runner.DefaultBatches(Design.Chains);

    private Action<Moments[]> KeepCheckpoints(int sampler)
    {
        var totals = new Moments[studies[sampler].Source.ChannelCount];
        return block =>
        {
            for (var channel = 0; channel < totals.Length; channel++)
            {
                totals[channel] += block[channel];
            }

            if (totals[0].Count >= 2 * (checkpoints[sampler]?[0].Count ?? 0))
            {
                checkpoints[sampler] = [.. totals];
            }
        };
    }

    /// <summary>Gives a chain's average for each claim, or that of a pair's difference.</summary>
    private Func<int, Moments> Averages(int chain) => claim =>
    {
        var channel = planned.Claims[claim].Channel;
        return finished is [var before, var after]
            ? RobustEstimate.Contrast([before[chain]!.Total(channel), after[chain]!.Total(channel)])
            : finished[0][chain]!.Total(channel);
    };

    private RunDraws Draws(Ending ending)
    {
        var chains = finished.Min(sampler => sampler.TakeWhile(tally => tally is not null).Count());
        int[] channels = [.. planned.Claims.Select(claim => claim.Channel)];
        var samplers = finished.Zip(
            checkpoints, (tallies, last) => new SamplerDraws(tallies[..chains]!, channels, last));
        return new([.. samplers], ending, pace);
    }
}
