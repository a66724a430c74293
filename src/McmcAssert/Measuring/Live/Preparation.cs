using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>Everything before a main run on live samplers: pilots for what is undeclared, the plan, and its place in the budget.</summary>
internal sealed class Preparation : IDisposable
{
    private readonly CheckRun run;
    private readonly MeasurementRequest request;
    private readonly bool stopsEarly;

    public Preparation(CheckRun run, IReadOnlyList<DrawSource> samplers, MeasurementRequest request)
    {
        (this.run, this.request) = (run, request);
        var purpose = new PilotPurpose(request.Channels, []) { Obstacle = request.Obstacle, MayBeConstant = request.MayBeConstant };
        Studies = Blame.Each(samplers.Count, i => new SamplerStudy(run.Context, samplers[i], purpose, request.Stage ?? Blame.Role(i, samplers.Count)));
        Ledger = new(request.Alpha, HasPilot: Studies.Any(study => study.NeedsPilot));
        stopsEarly = request.Stage is null && run.StopsEarly(request.StopsEarlyByDefault);
        PilotPace = new(run.Context);
    }

    public IReadOnlyList<SamplerStudy> Studies { get; }

    public AlphaLedger Ledger { get; }

    public Pace PilotPace { get; }

    private BoundInputs[] Inputs => [.. Studies.Select(study => study.Inputs)];

    /// <summary>Runs the pilots, and plans the first run.</summary>
    public PlannedRun First()
    {
        run.Assurance = Ledger.HasPilot ? Assurance.Estimated : Assurance.Guaranteed;
        run.Note(Studies.Where(study => study.Declared is not null).SelectMany(study => DeclaredInputs.Unusable(study.Source.Facts, study.Declared!)));
        var undeclared = Studies.SelectMany(study => study.Undeclared).Append(request.InPlaceOfPilot).OfType<string>().Distinct();
        run.RefuseUnlessGuaranteed(run.Assurance, $"Declare {string.Join(" and ", undeclared)}");
        Blame.Each(Studies.Count, i => Studies[i].RunPilot());

        var (planned, whyFixed) = Choose(number: 0);
        while (!PilotPace.RulesOutAhead(planned.Design) && EnlargePilots(planned.Design))
        {
            (planned, whyFixed) = Choose(number: 0);
        }

        run.Note(whyFixed is not null && run.Options.StopEarly ? $"{Vocabulary.Current.StopEarly} did not apply: {whyFixed}." : null);
        run.Note(Studies.Where(study => study.NeedsPilot).SelectMany(study =>
            request.Channels.Select(channel => Caveats.UnseenRange(study.Inputs.Channels[channel], study.Round!.Channels[channel].Total))).OfType<string>().Take(1));
        return planned;
    }

    /// <summary>Plans again, after the studies have learnt from a discarded run.</summary>
    public PlannedRun Further(int number) => Choose(number).Planned;

    public Plan Describe(PlannedRun planned)
    {
        Plan[] plans = [.. planned.Design.Schedules.Select((schedule, i) => schedule.ToPlan(planned.Design.Bound, Studies[i].SpentSteps))];
        return plans is [var before, var after] ? Plan.Comparing(before, after) : plans[0];
    }

    /// <summary>Makes this the verdict's plan, or ends the check if it is over budget or too weak.</summary>
    public void Adopt(PlannedRun planned)
    {
        var steps = planned.Design.Steps * planned.AffordableChains / planned.Design.Chains;
        run.Adopt(Describe(planned), steps, () => Advice(planned.Claims, design => design.Steps <= run.Context.Remaining));
    }

    /// <summary>Words such as "use a tol of 0.02 or more"; null if no tolerance gives a run that fits.</summary>
    public string? Advice(IReadOnlyList<MeanClaim> claims, Func<RunDesign, bool> fits)
    {
        var factor = ToleranceSearch.Widening(tried => fits(Design([.. claims.Select(claim => claim.Widened(tried))]).Design));
        return factor is null ? null : $"use {ToleranceSearch.Describe(claims, factor.Value)}";
    }

    public RunDesign Fixed(IReadOnlyList<MeanClaim> claims) => Planner.Fixed(Inputs, claims);

    public void Dispose()
    {
        foreach (var study in Studies)
        {
            study.Dispose();
        }
    }

    // A plan that is just over budget has nothing to lose: a smaller margin may bring it within.
    private bool EnlargePilots(RunDesign design)
    {
        var room = run.Context.Remaining;
        var isJustOver = design.Steps > room && design.Steps < 4.0 * room && !design.StopsEarly;
        var enlarged = Blame.Each(Studies.Count, i => isJustOver
            ? Studies[i].TryEnlargePilot(double.PositiveInfinity, spareSteps: room / 4.0)
            : Studies[i].TryEnlargePilot((design.LikelyShare ?? 1) * design.Schedules[i].Work, spareSteps: room - design.Steps));
        return enlarged.Contains(true);
    }

    private (RunDesign Design, string? WhyFixed) Design(IReadOnlyList<MeanClaim> claims) => stopsEarly ? Planner.Early(Inputs, claims) : (Fixed(claims), null);

    private (PlannedRun Planned, string? WhyFixed) Choose(int number)
    {
        var claims = Ledger.Allot(request.Claims(Studies[0].Round), number);
        var (design, whyFixed) = Design(claims);
        var planned = new PlannedRun(number == 0 ? "main run" : $"main run {number + 1}", claims, design);
        var room = run.Context.Remaining;
        if (!design.StopsEarly || design.Steps <= room)
        {
            return (planned, whyFixed);
        }

        // A run that is sure to decide comes first. Failing that, one that is likely to is better than a refusal.
        if (Fixed(claims) is var sure && sure.Steps <= room)
        {
            return (new(planned.Phase, claims, sure), $"{Vocabulary.Current.MaxSteps} has room only for the fixed-length plan");
        }

        var affordable = room / design.Steps;
        return (affordable >= design.LikelyShare ? planned with { AffordableChains = (int)(affordable * design.Chains) } : planned, null);
    }
}
