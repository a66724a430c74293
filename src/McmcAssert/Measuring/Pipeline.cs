namespace McmcAssert.Measuring;

/// <summary>
/// The way from claims to estimates on running samplers: pilot, plan, run, audit, and confirm a failure. It plans again
/// if a run contradicts an estimate. Every loop between those stages is here.
/// </summary>
internal sealed class Pipeline
{
    // Shared state can also make a check very long. Past this many steps, one more chain to rule that out is cheap.
    private const long StepsWorthAReplay = 1 << 21;
    private const int ChainsWorthAReplay = 32;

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
        studies = EachSampler.Map(sources.Count, i => new SamplerStudy(
            context, sources[i], request.Goal, request.Stage ?? EachSampler.Role(i, sources.Count),
            request.RequiresGuarantee));
        ledger = new(request.Alpha, HasPilot: studies.Any(study => study.HasPilot));
        audit = new(context, studies, ledger.OfEachAudit(studies.Length));
        pilotPace = new(context);
    }

    /// <inheritdoc cref="Journal.Pilots"/>
    public IReadOnlyList<PilotRound?> Pilots => [.. studies.Select(study => study.Round)];

    private RunPlanner Planner => new([.. studies.Select(study => study.Inputs)], request.StopsEarly);

    private bool RestsOnAPilot => journal.Plan!.Assurance == Assurance.Estimated;

    public Measured Measure()
    {
        var planned = PilotAndPlan();
        if (request.OnlyPlans)
        {
            journal.Plan = Describe(planned);
            return new([]);
        }

        for (var runs = 1; ; planned = PlanRun(earlierRuns: runs++))
        {
            var draws = Run(planned);
            if (draws.IsCutShort)
            {
                return ConcludeShortRun(planned, draws);
            }

            var contradictions = audit.OfEstimates(planned, draws);
            if (contradictions.Any(contradiction => contradiction is not null))
            {
                if (runs == 1)
                {
                    // A false gap would contradict every estimate that is paired with it, and so would shared state.
                    audit.RequireDeclaredGaps(planned, draws);
                    journal.Notes.AddRange(audit.RequireUnsharedState(planned, draws, planned.Claims[0].Channel));
                }

                Discard(draws.Samplers);
                Learn(contradictions, planned.Design.Schedules, draws.Samplers, runs, isConfirmation: false);
                continue;
            }

            var measured = Judge(planned, draws);
            if (measured is not { Outcome: Outcome.Failed, VoidedBy: null } || !RestsOnAPilot)
            {
                return Conclude(planned, measured);
            }

            var confirmation = new Confirmation(context, studies, planned).Of(measured.Failed, draws);
            if (confirmation.Stands)
            {
                return Conclude(planned, measured.Noting(confirmation.Notes));
            }

            Discard(draws.Samplers);
            Discard(confirmation.Draws);
            Learn(confirmation.Against, confirmation.Schedules, confirmation.Draws, runs, isConfirmation: true);
        }
    }

    private PlannedRun PilotAndPlan()
    {
        var missing = studies.SelectMany(study => study.Missing).Cast<Undeclared?>().Append(request.InPlaceOfPilot);
        var estimates = request.InPlaceOfPilot is not null || studies.Any(study => study.NeedsEstimates);
        journal.Assurance = estimates ? Assurance.Estimated : Assurance.Guaranteed;
        journal.Notes.AddRange(studies.SelectMany(study => study.UnusableDeclarations));
        if (estimates && request.RequiresGuarantee)
        {
            throw new UndecidableException(new DeclarationsMissing([.. missing.OfType<Undeclared>().Distinct()]));
        }

        EachSampler.Do(studies.Length, i => studies[i].RunPilot());
        var planned = PlanRun(earlierRuns: 0);
        while (!pilotPace.RulesOutAhead(planned.Design) && DoublePilotsIfItPays(planned.Design))
        {
            planned = PlanRun(earlierRuns: 0);
        }

        journal.Notes.AddRange(planned.WhyFixed is { } why ? [new StopEarlyUnused(why)] : []);
        journal.Notes.AddRange(studies.SelectMany(study => study.PilotNotes));
        return planned;
    }

    private bool DoublePilotsIfItPays(RunDesign design)
    {
        var room = context.Remaining;
        bool[] pays = [.. studies.Select((study, i) => study.WouldGainFromDoubling(design, design.Schedules[i], room))];
        EachSampler.Do(studies.Length, i =>
        {
            if (pays[i])
            {
                studies[i].DoublePilot();
            }
        });
        return pays.Contains(true);
    }

    private PlannedRun PlanRun(int earlierRuns) => Planner.Plan(
        earlierRuns == 0 ? "main run" : $"main run {earlierRuns + 1}",
        ledger.Allot(request.Claims(studies[0].Round), earlierRuns),
        context.Remaining);

    private Plan Describe(PlannedRun planned) => Plan.OfAll(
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

    private Measured Judge(PlannedRun planned, RunDraws draws)
    {
        var measured = RunEstimates.Judge(planned, draws) with { Pilot = studies[0].Round };
        measured = audit.OfDeclarations(planned, draws, measured);
        var wasVeryLong = RestsOnAPilot && context.Steps >= StepsWorthAReplay && draws.Chains >= ChainsWorthAReplay;
        var suspect = measured.Failed is [var first, ..] ? first : wasVeryLong ? measured.Means[0] : null;
        return suspect is null || measured.VoidedBy is not null
            ? measured
            : measured.Noting(audit.RequireUnsharedState(planned, draws, suspect.Claim.Channel));
    }

    private void Discard(IReadOnlyList<SamplerDraws> draws) =>
        EachSampler.Do(studies.Length, i => studies[i].Discard(draws[i].Tallies));

    private void Learn(
        IReadOnlyList<Contradiction?> contradictions, IReadOnlyList<RunSchedule> schedules,
        IReadOnlyList<SamplerDraws> draws, int runs, bool isConfirmation) => EachSampler.Do(studies.Length, i =>
    {
        if (contradictions[i] is not { } contradiction || !studies[i].HasPilot)
        {
            return;
        }

        if (runs > AlphaLedger.MaxFurtherRuns)
        {
            throw new UndecidableException(new EstimatesKeptFailing(contradiction));
        }

        journal.Notes.Add(isConfirmation ? new FailureWithdrawn(contradiction) : new RunDiscarded(contradiction));
        studies[i].Learn(contradiction, schedules[i], draws[i].Channels, isConfirmation);
    });

    private Measured ConcludeShortRun(PlannedRun planned, RunDraws draws)
    {
        var shortRun = new ShortRun(context, studies, Planner, audit, ledger.OfEachLateLook, request.Observe);
        return shortRun.Conclude(planned, journal.Plan!, draws) with { Pilot = studies[0].Round };
    }

    private Measured Conclude(PlannedRun planned, Measured measured)
    {
        if (measured.VoidedBy is not null)
        {
            return measured;
        }

        measured = measured.Noting(audit.OfTheStart(planned, measured));
        return request.WantsEfficiency
            ? EfficiencyRun.AddTo(measured, context, studies[0], planned.Design.Schedules[0])
            : measured;
    }
}
