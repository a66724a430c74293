namespace McmcAssert.Audit;

/// <summary>What fresh, longer chains said of a failure.</summary>
/// <param name="Draws">Those of each sampler; empty if none were run to their end.</param>
/// <param name="Against">For each sampler, why the failure does not stand; all null if it does.</param>
internal sealed record ConfirmationResult(
    IReadOnlyList<RunSchedule> Schedules,
    IReadOnlyList<SamplerDraws> Draws,
    IReadOnlyList<Contradiction?> Against,
    IReadOnlyList<Note> Notes)
{
    public bool Stands => Against.All(contradiction => contradiction is null);
}

/// <summary>
/// Tests a failure that rests on a pilot. A slow mode that the pilot missed biases short chains, and shows in long
/// ones. Where the user has fixed the length, what a pilot can miss is a rare kind of run, so there are more runs.
/// </summary>
/// <remarks>
/// It spends no alpha. It can only withhold a failure, and what follows is a further run, with its share of the ledger.
/// </remarks>
internal sealed class Confirmation(RunContext context, IReadOnlyList<SamplerStudy> studies, PlannedRun planned)
{
    // A start's bias is diluted this much, and a switch that the main run could miss happens several times.
    private const int TimesAsLong = 16;

    // More chains would add little: their averages are far more precise than the tolerance.
    private const int MostChains = 8;

    // Enough for two long chains after the eight of the shortest run. A failure then costs under six times its run.
    private const double TimesTheStepsSoFar = 4;

    // Chains that are not even this many times as long would show nothing new.
    private const int LeastLengthening = 2;

    // A failure stands if this share of its error is left. An early stop overstates the error, but by far less.
    private const double ShareThatPersists = 0.5;

    // Standard errors by which long chains may differ from short ones, of which an early stop accounts for about one.
    private const double MostShift = 6;

    // Enough batches to see a mode that lasts as long as a quarter of a main chain, or a short run's start.
    private const int Batches = 64;
    private const int BatchesIfCompact = 8;

    /// <param name="failed">The means that failed.</param>
    public ConfirmationResult Of(IReadOnlyList<MeasuredMean> failed, RunDraws main)
    {
        var (schedules, isCutBySteps) = Schedules();
        if (schedules.Length == 0)
        {
            return new([], [], [], [new FailureUnconfirmed(Limit.Steps)]);
        }

        try
        {
            int[] channels = [.. failed.Select(mean => mean.Claim.Channel)];
            var draws = EachSampler.Map(studies.Count, i => new SamplerDraws(Run(i, schedules[i]), channels));
            var against = EachSampler.Map(studies.Count, i =>
                Contradiction(i, schedules[i], failed, draws[i], main.Samplers[i]));
            if (against.All(found => found is null) && !failed.Any(mean => Persists(mean, schedules, draws)))
            {
                against = [.. schedules.Select(Faded)];
            }

            var (chains, length) = (schedules[^1].Chains, OwnDraws(schedules[^1]));
            Note[] cut = isCutBySteps ? [new FailureUnconfirmed(Limit.Steps)] : [];
            return new(schedules, draws, against, [new ErrorPersisted(chains, length, IsFixed(schedules[^1])), .. cut]);
        }
        catch (TimeLimitException)
        {
            return new([], [], [], [new FailureUnconfirmed(Limit.Time)]);
        }
        catch (UndecidableException problem)
        {
            return new([], [], [], [new ConfirmationBrokeOff(problem.Reason)]);
        }
    }

    private static bool IsFixed(RunSchedule schedule) => schedule.Known.RunLength is not null;

    private static long OwnDraws(RunSchedule schedule) =>
        (schedule.BurnIn + schedule.Draws) * schedule.Known.Costs.StepsPerDraw;

    /// <summary>The draws that are furthest from the start, unless the start is part of what is checked.</summary>
    private static Moments Late(RunSchedule schedule, Series series) =>
        (IsFixed(schedule) ? series : series.LaterHalf()).Total;

    private static bool Persists(MeasuredMean mean, RunSchedule[] schedules, SamplerDraws[] draws)
    {
        var late = schedules.Zip(draws, (schedule, own) => Late(schedule, own.Channels[mean.Claim.Channel]));
        var error = RobustEstimate.Contrast([.. late]).From(mean.Claim.Anchor!.Value);
        return error / mean.Error >= ShareThatPersists;
    }

    private static Contradiction Faded(RunSchedule schedule) => new ErrorFaded(schedule.Known.Start!.Input);

    /// <summary>No schedules if the budget has no room for chains that are worth running.</summary>
    private (RunSchedule[] Schedules, bool IsCutBySteps) Schedules()
    {
        var wanted = planned.Design.Schedules.Select(Lengthened).ToList();
        var ofTheReplay = planned.Design.Steps / planned.Design.Chains;
        var room = Math.Min(TimesTheStepsSoFar * (context.Steps - ofTheReplay), context.Remaining);
        var oneOfEach = wanted.Sum(schedule => schedule.Steps);
        var areAllFixed = wanted.TrueForAll(IsFixed);
        var chains = (int)Math.Clamp(room / oneOfEach, 1, areAllFixed ? int.MaxValue : MostChains);
        if (oneOfEach <= room)
        {
            return ([.. wanted.Select(schedule => schedule with { Chains = chains })], false);
        }

        var shortened = wanted.ConvertAll(
            schedule => IsFixed(schedule) ? schedule : schedule.Within(room / wanted.Count));
        var areWorthRunning = !areAllFixed
            && shortened.Sum(schedule => schedule.Steps) <= context.Remaining
            && shortened.Zip(planned.Design.Schedules).All(pair =>
                IsFixed(pair.First) || pair.First.Draws >= LeastLengthening * pair.Second.Draws);
        return (areWorthRunning ? [.. shortened] : [], room == context.Remaining);
    }

    /// <summary>One chain, as long as the confirmation wants and the sampler allows.</summary>
    private RunSchedule Lengthened(RunSchedule main)
    {
        var length = (double)main.BurnIn + main.Draws;
        var longer = Math.Min(TimesAsLong * length, Math.Max(length, main.Known.Costs.LongestChain));
        var one = main with { Chains = 1 };
        return IsFixed(main) ? one : (one with { Draws = LeastSteps.Ceiling(longer) - main.BurnIn }).InWholeSweeps();
    }

    private ChainTally[] Run(int sampler, RunSchedule schedule)
    {
        var study = studies[sampler];
        var replicates = context.Replicates(study.Phase($"confirmation of the {planned.Phase}"), schedule.Chains);
        var batches = study.Source.IsCompact || schedule.Chains > MostChains * Batches ? BatchesIfCompact : Batches;
        context.Expect(schedule.Steps);
        return context.Map(replicates, replicate =>
        {
            using var stream = study.Source.Open(replicate, schedule.BurnIn + schedule.Draws);
            return Runner.Read(stream, schedule.BurnIn, schedule.Draws, batches).EndingAt(stream);
        });
    }

    private Contradiction? Contradiction(
        int sampler, RunSchedule schedule, IReadOnlyList<MeasuredMean> failed, SamplerDraws longer, SamplerDraws main)
    {
        if (!studies[sampler].HasPilot)
        {
            return null;
        }

        MeanClaim[] claims = [.. failed.Select(mean => mean.Claim)];
        var shifted = claims.Where(claim => !IsFixed(schedule) && HasShifted(claim.Channel))
            .Select(
                claim => new StillDrifting(schedule.Known.Start!.Input, schedule.Known.Channels[claim.Channel].Name));
        return EstimateAudit.Find(studies[sampler], schedule, claims, longer) ?? shifted.FirstOrDefault();

        bool HasShifted(int channel)
        {
            var (late, early) = (Late(schedule, longer.Channels[channel]), main.Channels[channel].Total);
            var spread = schedule.Known.RunSpreadOf(channel)!.Deviation;
            var error = spread * Math.Sqrt(1.0 / late.Count + 1.0 / early.Count);
            return Math.Abs(RobustEstimate.Contrast([early, late]).Mean) > MostShift * error;
        }
    }
}
