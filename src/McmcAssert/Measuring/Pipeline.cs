namespace McmcAssert.Measuring;

/// <summary>
/// The way from claims to estimates on running samplers: pilot, plan, run, audit, and plan again if the run contradicts
/// an estimate. Every loop between those stages is here.
/// </summary>
internal sealed class Pipeline
{
    private readonly MeasurementRequest request;
    private readonly RunContext context;
    private readonly Journal journal;
    private readonly SamplerStudy[] studies;
    private readonly AlphaLedger ledger;
    private readonly RunAudit audit;
    private readonly Pace pilotPace;

    public Pipeline(IReadOnlyList<DrawSource> sources, MeasurementRequest request, RunContext context, Journal journal)
    {
        (this.request, this.context, this.journal) = (request, context, journal);
        studies = EachSampler.Map(sources.Count, i =>
            new SamplerStudy(context, sources[i], request.Goal, request.Stage ?? EachSampler.Role(i, sources.Count)));
        ledger = new(request.Alpha, HasPilot: studies.Any(study => study.HasPilot));
        audit = new(context, studies, ledger.OfEachAudit(studies.Length));
        pilotPace = new(context);
    }

    private RunPlanner Planner => new([.. studies.Select(study => study.Inputs)], request.StopsEarly);

    public Measured Measure()
    {
        var planned = PilotAndPlan();
        if (request.OnlyPlans)
        {
            journal.Plan = Describe(planned);
            return new([]);
        }

        for (var runs = 1; ; runs++)
        {
            var draws = Run(planned);
            if (draws.IsCutShort)
            {
                var shortRun = new ShortRun(context, studies, Planner, audit, ledger.OfEachLateLook, request.Observe);
                return shortRun.Conclude(planned, journal.Plan!, draws) with { Pilot = studies[0].Round };
            }

            var contradictions = audit.OfEstimates(planned, draws);
            if (contradictions.All(contradiction => contradiction is null))
            {
                return Conclude(planned, draws);
            }

            if (runs == 1)
            {
                // A false gap would contradict every estimate that is paired with it.
                audit.RequireDeclaredGaps(planned, draws);
            }

            EachSampler.Do(studies.Length, i => Learn(i, contradictions[i], planned, draws, runs));
            planned = Plan(earlierRuns: runs);
        }
    }

    private PlannedRun PilotAndPlan()
    {
        journal.Assurance = ledger.HasPilot ? Assurance.Estimated : Assurance.Guaranteed;
        journal.Notes.AddRange(studies.SelectMany(study => study.UnusableDeclarations));
        if (ledger.HasPilot && request.RequiresGuarantee)
        {
            var missing = studies.SelectMany(study => study.Missing).Cast<Undeclared?>().Append(request.InPlaceOfPilot);
            throw new UndecidableException(new DeclarationsMissing([.. missing.OfType<Undeclared>().Distinct()]));
        }

        EachSampler.Do(studies.Length, i => studies[i].RunPilot());
        var planned = Plan(earlierRuns: 0);
        while (!pilotPace.RulesOutAhead(planned.Design) && DoublePilotsIfItPays(planned.Design))
        {
            planned = Plan(earlierRuns: 0);
        }

        journal.Notes.AddRange(planned.WhyFixed is { } why ? [new StopEarlyUnused(why)] : []);
        journal.Notes.AddRange(studies.SelectMany(study => study.UnseenRanges).Take(1));
        return planned;
    }

    private bool DoublePilotsIfItPays(RunDesign design)
    {
        var room = context.Remaining;
        var pays = studies.Zip(
            design.Schedules, (study, own) => study.WouldGainFromDoubling(design, own, room)).ToList();
        EachSampler.Do(studies.Length, i =>
        {
            if (pays[i])
            {
                studies[i].DoublePilot();
            }
        });
        return pays.Contains(true);
    }

    private PlannedRun Plan(int earlierRuns) => Planner.Plan(
        earlierRuns == 0 ? "main run" : $"main run {earlierRuns + 1}",
        ledger.Allot(request.Claims(studies[0].Round), earlierRuns),
        context.Remaining);

    private Plan Describe(PlannedRun planned) => McmcAssert.Plan.OfAll(
        [.. planned.Design.Schedules.Zip(studies, (own, study) => own.ToPlan(planned.Design.Bound, study.SpentSteps))]);

    private RunDraws Run(PlannedRun planned)
    {
        journal.Plan = Describe(planned);
        context.Admit(
            journal.Plan,
            planned.MostSteps,
            () => Planner.Advise(planned.Claims, design => design.Steps <= context.Remaining));
        var main = new MainRun(context, studies, planned, request.Observe);
        var draws = pilotPace.RulesOutAhead(planned.Design) ? main.Skip(pilotPace) : main.Run();
        journal.Notes.AddRange(audit.RequireIndependentChains(draws));
        return draws;
    }

    private void Learn(int sampler, Contradiction? contradiction, PlannedRun planned, RunDraws draws, int runs)
    {
        studies[sampler].Discard(draws.Samplers[sampler].Tallies);
        if (contradiction is null)
        {
            return;
        }

        if (runs > AlphaLedger.MaxFurtherRuns)
        {
            throw new UndecidableException(new EstimatesKeptFailing(contradiction));
        }

        journal.Notes.Add(new RunDiscarded(contradiction));
        studies[sampler].Learn(contradiction, planned.Design.Schedules[sampler], draws.Samplers[sampler].Channels);
    }

    private Measured Conclude(PlannedRun planned, RunDraws draws)
    {
        var measured = RunEstimates.Judge(planned, draws) with { Pilot = studies[0].Round };
        measured = audit.OfDeclarations(planned, draws, measured);
        return request.WantsEfficiency && measured.VoidedBy is null
            ? EfficiencyRun.AddTo(measured, context, studies[0], planned.Design.Schedules[0])
            : measured;
    }
}
