namespace McmcAssert.Audit;

/// <summary>
/// Holds a live run against what its plan took for granted: independence, estimates and declarations.
/// </summary>
/// <param name="level">The chance with which each test of a declaration may find against a true one.</param>
internal sealed class RunAudit(RunContext context, IReadOnlyList<SamplerStudy> studies, double level)
{
    /// <exception cref="UndecidableException">The chains repeat each other.</exception>
    public Note[] RequireIndependentChains(RunDraws draws)
    {
        EachSampler.Do(studies.Count, i => IdenticalChains.RequireNone(draws.Samplers[i].Tallies, studies[i].Source));
        var ignoresRng = draws.Samplers.Any(sampler => sampler.Moved && !sampler.Tallies.Any(tally => tally.UsedRng));
        return ignoresRng ? [new RngIgnored()] : [];
    }

    /// <summary>For each sampler, how this run contradicts an estimate, or null.</summary>
    public Contradiction?[] OfEstimates(PlannedRun planned, RunDraws draws) => [.. studies.Select((study, i) =>
        study.HasPilot
            ? EstimateAudit.Find(study, planned.Design.Schedules[i], planned.Claims, draws.Samplers[i])
            : null)];

    /// <exception cref="UndecidableException">The draws contradict a declared gap.</exception>
    public void RequireDeclaredGaps(PlannedRun planned, RunDraws draws) => EachSampler.Do(studies.Count, i =>
    {
        if (Audit(i, planned, draws, "early audit") is [var audit] && audit.OfGap() is { } contradicted)
        {
            throw new UndecidableException(contradicted);
        }
    });

    /// <summary>Replays alone the chain of each sampler that lies furthest out in a channel.</summary>
    /// <exception cref="UndecidableException">A sampler shares state between its chains.</exception>
    public IEnumerable<Note> RequireUnsharedState(PlannedRun planned, RunDraws draws, int channel) =>
        EachSampler.Map(studies.Count, i =>
        {
            var (schedule, middle) = (planned.Design.Schedules[i], draws.Samplers[i].Channels[channel].Total.Mean);
            var furthest = draws.Samplers[i].Tallies.MaxBy(tally => Math.Abs(tally.Total(channel).Mean - middle))!;
            return Replay.Of(studies[i].Source, furthest, schedule.BurnIn, schedule.Draws, channel);
        }).OfType<Note>();

    /// <summary>What a pass has left out of the chains' starts, or what a failure owes to them.</summary>
    public IEnumerable<Note> OfTheStart(PlannedRun planned, Measured measured)
    {
        var schedules = planned.Design.Schedules;
        if (measured.Outcome == Outcome.Passed)
        {
            return studies.Zip(schedules, (study, schedule) => study.DroppedStart(schedule)).OfType<Note>().Take(1);
        }

        return schedules is [{ Known: { RunLength: { } length, Costs: var costs } }]
            && EarlyDraws.Explain(measured.Failed, length, costs.StepsPerDraw) is { } advice
            ? [advice]
            : [];
    }

    /// <summary>Voids the result if the draws contradict a declaration.</summary>
    public Measured OfDeclarations(PlannedRun planned, RunDraws draws, Measured measured, bool mayRunMore = true)
    {
        try
        {
            var phase = mayRunMore ? "audit" : null;
            return DeclarationAudit.Weigh(
                measured, EachSampler.Map(studies.Count, i => Audit(i, planned, draws, phase)));
        }
        catch (UndecidableException problem)
        {
            return measured with { VoidedBy = problem.Reason };
        }
        catch (TimeLimitException) when (measured.Outcome == Outcome.Failed)
        {
            return OfDeclarations(planned, draws, measured, mayRunMore: false);
        }
    }

    /// <summary>None for a chain with a matrix, where nothing was taken on trust.</summary>
    /// <param name="phase">That of the fresh chains; null if there may be none.</param>
    private DeclarationAudit[] Audit(int sampler, PlannedRun planned, RunDraws draws, string? phase)
    {
        var (study, schedule, seen) = (studies[sampler], planned.Design.Schedules[sampler], draws.Samplers[sampler]);
        if (schedule.Known.Matrix is not null)
        {
            return [];
        }

        var fresh = phase is null ? null : new FreshChains(context, study.Source, schedule, study.Phase(phase));
        var wasNeverSeenToMove = !study.HasPilot && !seen.Moved;
        var channels = wasNeverSeenToMove && fresh is not null
            ? fresh.RequireMovement(seen.Channels.Keys)
            : seen.Channels;
        return [new(schedule.Known, channels, level, fresh)];
    }
}
