using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>Runs a plan's fresh chains in waves, until its stopping rule decides or the chains, the steps or the time run out.</summary>
internal sealed class MainRun(RunContext context, IReadOnlyList<SamplerStudy> studies, PlannedRun planned, Func<Replicate, BlockObserver>? observe)
{
    private readonly ChainTally?[][] finished = [.. studies.Select(_ => new ChainTally?[planned.AffordableChains])];
    private readonly Moments[]?[] checkpoints = new Moments[studies.Count][];
    private readonly Pace pace = new(context);

    private RunDesign Design => planned.Design;

    public RunDraws Run()
    {
        var uncounted = context.Threads * Design.Schedules.Max(Lump);
        context.IsHopeless = () => pace.RulesOutFinishing(Design, uncounted);
        try
        {
            return RunInWaves(planned.NewRule());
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

    /// <summary>The result of a run that was not even started.</summary>
    public RunDraws Skip(Pace reason) => Draws(Ending.OutOfTime) with { Pace = reason };

    /// <summary>The work that a chain does before it reports any.</summary>
    private double Lump(RunSchedule schedule) =>
        studies.Any(study => study.Source.Facts.Runs is not null) ? schedule.Work / schedule.Chains : schedule.Known.Costs.Steps(DrawStream.LongestBlock);

    private RunDraws RunInWaves(IStoppingRule rule)
    {
        for (var done = 0; done < planned.AffordableChains;)
        {
            var count = Math.Min(rule.NextWave, planned.AffordableChains - done);
            RunWave(done, count);
            var decision = rule.Look(Enumerable.Range(done, count).Select(Averages));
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
        var samplerOf = studies.Index()
            .SelectMany(study => context.Replicates(study.Item.Phase(planned.Phase), count, first).Select(replicate => (replicate, study.Index)))
            .ToDictionary();
        Replicate[] inTurn = [.. samplerOf.Keys.OrderBy(replicate => replicate.Index).ThenBy(replicate => samplerOf[replicate])];
        context.Map(inTurn, replicate => finished[samplerOf[replicate]][replicate.Index] = RunChain(samplerOf[replicate], replicate));
    }

    private ChainTally RunChain(int sampler, Replicate replicate)
    {
        var (study, schedule) = (studies[sampler], Design.Schedules[sampler]);
        using var stream = study.Source.Open(replicate, schedule.BurnIn + schedule.Draws);
        stream.Observer = observe?.Invoke(replicate);
        stream.OnBlock = replicate.Index == 0 && context.TimeLimit is not null ? KeepCheckpoints(sampler) : null;
        var tally = Runner.Read(stream, replicate, schedule.BurnIn, schedule.Draws, Batches(study.Source));
        return study.NeedsPilot ? tally with { End = stream.Coordinates() } : tally;
    }

    /// <summary>Enough to audit the run on, and few where there are many chains or channels to hold.</summary>
    private int Batches(DrawSource source) =>
        source.ChannelCount > 256 ? 2
        : Design.Robust is not null ? Math.Clamp(1024 / Design.Chains, 8, 64)
        : Design.StopsEarly ? 8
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

    private Moments[] Averages(int chain) =>
        [.. planned.Claims.Select(claim => RobustEstimate.Contrast([.. finished.Select(sampler => sampler[chain]!.Total(claim.Channel))]))];

    private RunDraws Draws(Ending ending)
    {
        var chains = finished.Min(sampler => sampler.TakeWhile(tally => tally is not null).Count());
        int[] channels = [.. planned.Claims.Select(claim => claim.Channel)];
        return new([.. finished.Select((sampler, i) => new SamplerDraws(sampler[..chains]!, channels) { Checkpoint = checkpoints[i] })], ending, pace);
    }
}
