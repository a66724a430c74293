namespace McmcAssert.Measuring;

/// <summary>
/// Measures the recorded draws of one sampler, or the difference of two. They cannot be run longer, so too few never
/// pass. They still fail where even the interval that they support holds no mean that has to pass.
/// </summary>
/// <param name="samplers">By sampler, then by channel.</param>
internal sealed class RecordedMeasurement(IReadOnlyList<IReadOnlyList<RecordedDraws>> samplers, bool isAsymptotic)
    : IMeasurement
{
    // A note for each of a hundred variables would bury the verdict.
    private const int MostNotes = 3;

    public bool CanStopEarly => false;

    /// <summary>
    /// Set where the channels are indicators of these draws. A constant one says nothing of the mixing.
    /// </summary>
    public RecordedInputs? Parent { get; init; }

    /// <summary>
    /// From a claim and the precision that the draws support for it, the least <c>tol</c> that would do.
    /// </summary>
    public Func<MeanClaim, double, double> SupportedTol { get; init; } =
        (claim, supported) => claim.StatedTolerance * claim.WideningFor(supported);

    public Measured Measure(MeasurementRequest request, RunContext context, Journal journal)
    {
        var inputs = EachSampler.Map(samplers.Count, i => samplers[i].Select(Examine).ToArray());
        var all = inputs.SelectMany(sampler => sampler).ToList();
        var declaresVariance = !isAsymptotic && all.Exists(known => known.Declared.Channels[0].Spread is not null);
        var ledger = new AlphaLedger(request.Alpha, HasPilot: false, HasSafeguards: declaresVariance);
        var assessed = ledger.Allot(request.Claims(null))
            .Select(claim => Assess(claim, [.. inputs.Select(sampler => sampler[claim.Channel])]))
            .ToList();
        var worst = assessed.MaxBy(
            one => (one.Mean.Claim.WideningFor(one.Support.Supported), one.Support.Plan.TotalSteps))!;
        journal.Plan = worst.Support.Plan with { Assurance = assessed.Max(one => one.Support.Plan.Assurance) };
        var measured = new Measured([.. assessed.Select(one => one.Mean)])
        {
            Shortfall = assessed.Select(one => one.FewVisits).FirstOrDefault(reason => reason is not null)
                ?? (worst.Support.Supported > worst.Mean.Claim.Tolerance ? TooFew(worst) : null),
            DrawsSeen = all.Min(known => known.Draws.Count),
            Notes = [.. all.SelectMany(Notes).Take(MostNotes)],
        };
        var level = AlphaLedger.OfEach(ledger.AllSafeguards, all.Count);
        return isAsymptotic
            ? measured
            : DeclarationAudit.Weigh(
                measured, [.. inputs.Select(own => Array.ConvertAll(own, one => Audit(one, level)))]);
    }

    /// <exception cref="UndecidableException">
    /// The draws are stuck, or estimates from them would mean nothing.
    /// </exception>
    public RecordedInputs Examine(RecordedDraws draws)
    {
        var known = new RecordedInputs(draws, ignoresDeclarations: isAsymptotic, Parent);
        return Parent is null && known.WhyUnusable() is { } reason ? throw new UndecidableException(reason) : known;
    }

    /// <summary>The same method for indicators of some draws.</summary>
    public RecordedMeasurement OfEvents(
        RecordedInputs parent, IEnumerable<Event> events, Func<MeanClaim, double, double> supportedTol) =>
        new([[parent.Draws, .. events.Select(one => parent.Draws.Select(one.Name, one.Holds))]], isAsymptotic)
        {
            Parent = parent,
            SupportedTol = supportedTol,
        };

    /// <summary>What some draws can do for a claim on the probability of an event.</summary>
    public Support SupportFor(RecordedInputs parent, Event counted, MeanClaim claim)
    {
        var known = new RecordedInputs(parent.Draws.Select(counted.Name, counted.Holds), isAsymptotic, parent);
        return new RecordedPlanner([known], isAsymptotic, claim.Alpha).Assess(claim);
    }

    private static IEnumerable<Note> Notes(RecordedInputs known) => new Note?[]
    {
        known is { ChainsDisagree: true, IsDeclared: false } ? new WholeChainsDisagree(known.Draws.Name) : null,
        known.Inputs.Channels[0].UnseenRange(known.Series.Total),
    }.OfType<Note>();

    private static DeclarationAudit Audit(RecordedInputs known, double level) =>
        new(known.Declared, new Dictionary<int, Series> { [0] = known.Series }, level, fresh: null)
        {
            Values = known.Draws.AreWalkers ? null : _ => known.Chains,
        };

    private Assessment Assess(MeanClaim claim, RecordedInputs[] known)
    {
        var support = new RecordedPlanner(known, isAsymptotic, claim.Alpha).Assess(claim);
        var estimate = (support.Route?.Estimate ?? RecordedPlanner.PlainAverage)([.. known.Select(one => one.Chains)]);
        (double, double)? interval = support.Route switch
        {
            null => null,
            { IsAnchored: true } => known[0].Inputs.MeanLimits(0, estimate, AlphaLedger.OfEachEnd(claim.Alpha)),
            _ => (estimate.Mean - support.Supported, estimate.Mean + support.Supported),
        };
        var mean = support.Supported <= claim.Tolerance
            ? MeasuredMean.ByTheFixedRule(claim, estimate)
            : MeasuredMean.FromTooFew(claim, estimate, interval);
        var fewVisits = mean.Outcome == Outcome.Failed && Parent is null
            ? RareValues.Excuse(mean, interval, known)
            : null;
        return new(known, support, fewVisits, mean with
        {
            Outcome = fewVisits is null ? mean.Outcome : Outcome.Inconclusive,
            Interval = fewVisits is null ? interval : null,
            Draws = [.. known.Select(sampler => sampler.Series)],
            SpreadPerStep = EfficiencyRun.PerStep(known[0].Series.LongRunSpread(), new()),
        });
    }

    private Reason TooFew(Assessment worst)
    {
        var wildDraws = worst.Known.Select(known => (Parent ?? known).WildFirstDraw());
        if (wildDraws.FirstOrDefault(found => found is not null) is { } wild)
        {
            return wild;
        }

        var count = worst.Known.Sum(known => known.Draws.Count);
        var needed = Math.Max(worst.Support.Plan.TotalSteps, count + 1);
        var name = Parent is null ? worst.Known[0].Draws.Name : null;
        var supported = SupportedTol(worst.Mean.Claim, worst.Support.Supported);
        return new TooFewDraws(name, samplers.Count, count, needed, supported) { IsAsymptotic = isAsymptotic };
    }

    private sealed record Assessment(RecordedInputs[] Known, Support Support, Reason? FewVisits, MeasuredMean Mean);
}
