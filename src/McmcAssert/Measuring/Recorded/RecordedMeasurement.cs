using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>
/// Measures the recorded draws of one sampler, or the difference of two. They cannot be run longer, so too few never pass.
/// They still fail where even the interval that they support holds no mean that has to pass.
/// </summary>
/// <param name="samplers">By sampler, then by channel.</param>
internal sealed class RecordedMeasurement(IReadOnlyList<IReadOnlyList<RecordedDraws>> samplers, bool isAsymptotic) : IMeasurement
{
    /// <summary>Set where the channels are indicators of these draws. An indicator may be constant, and then says nothing of the mixing.</summary>
    public RecordedInputs? Parent { get; init; }

    /// <summary>From a claim and the precision that the draws support for it, the least <c>tol</c> that would do.</summary>
    public Func<MeanClaim, double, double> SupportedTol { get; init; } = (claim, supported) => claim.StatedTolerance * (supported / claim.Tolerance);

    /// <summary>Readies a run for recorded draws, which take no steps and use no seed.</summary>
    public static RecordedMeasurement For(CheckRun run, RecordedMethod method, params IReadOnlyList<IReadOnlyList<RecordedDraws>> samplers)
    {
        Require.That(Enum.IsDefined(method), (int)method, "FiniteSample or Asymptotic", nameof(method));
        run.Assurance = method == RecordedMethod.Asymptotic ? Assurance.Asymptotic : Assurance.Estimated;
        run.RecordedDraws = samplers.Sum(variables => variables.Max(draws => draws.Count));
        run.Note(samplers.SelectMany(variables => variables).SelectMany(draws => draws.Notes));
        return new(samplers, method == RecordedMethod.Asymptotic);
    }

    public Measured Measure(CheckRun run, MeasurementRequest request)
    {
        var inputs = Blame.Each(samplers.Count, i => samplers[i].Select(Examine).ToArray());
        var declaresVariance = !isAsymptotic && inputs.Any(sampler => sampler.Any(known => known.Declared.Channels[0].Spread is not null));
        var ledger = new AlphaLedger(request.Alpha, HasPilot: false, HasSafeguards: declaresVariance);
        var assessed = ledger.Allot(request.Claims(null)).Select(claim => Assess(claim, [.. inputs.Select(sampler => sampler[claim.Channel])])).ToList();

        var worst = assessed.MaxBy(one => (one.Support.Supported / one.Mean.Claim.Tolerance, one.Support.Plan.TotalSteps))!;
        run.Plan = worst.Support.Plan with { Assurance = assessed.Max(one => one.Support.Plan.Assurance) };
        run.DrawsSeen = inputs.Min(sampler => sampler.Min(known => known.Draws.Count));
        run.Note(inputs.SelectMany(sampler => sampler).SelectMany(Remarks).Take(3));
        var measured = new Measured([.. assessed.Select(one => one.Mean)])
        {
            Shortfall = worst.Support.Supported > worst.Mean.Claim.Tolerance ? TooFew(worst) : null,
        };
        var level = ledger.AllSafeguards / inputs.Sum(sampler => sampler.Length);
        return isAsymptotic ? measured : AuditReport.Apply(run, measured, [.. inputs.Select(sampler => Audits(sampler, level))]);
    }

    /// <exception cref="UndecidableException">The draws are stuck, or estimates from them would mean nothing.</exception>
    public RecordedInputs Examine(RecordedDraws draws)
    {
        var known = new RecordedInputs(draws, ignoresDeclarations: isAsymptotic, Parent);
        if (Parent is null)
        {
            known.RequireLife();
            known.RequireConvergence();
        }

        return known;
    }

    /// <summary>The same method for indicators of some draws.</summary>
    public RecordedMeasurement OfEvents(RecordedInputs parent, IEnumerable<Event> events, Func<MeanClaim, double, double> supportedTol) =>
        new([[parent.Draws, .. events.Select(counted => parent.Draws.Select(counted.Name, counted.Holds))]], isAsymptotic)
        {
            Parent = parent,
            SupportedTol = supportedTol,
        };

    /// <summary>What some draws can do for a claim on the probability of an event.</summary>
    public Support SupportFor(RecordedInputs parent, Event counted, MeanClaim claim)
    {
        var known = new RecordedInputs(parent.Draws.Select(counted.Name, counted.Holds), ignoresDeclarations: isAsymptotic, parent);
        return new RecordedPlanner([known], isAsymptotic, claim.Alpha).Assess(claim);
    }

    private static IEnumerable<string> Remarks(RecordedInputs known) => new[]
    {
        known is { ChainsDisagree: true, IsDeclared: false }
            ? $"Whole chains of {known.Draws.Name} differ by more than their parts predict, as a slow mode makes them. The error was measured on whole chains."
            : null,
        Caveats.UnseenRange(known.Inputs.Channels[0], known.Series.Total),
    }.OfType<string>();

    private static DeclarationAudit[] Audits(RecordedInputs[] sampler, double level) =>
    [
        .. sampler.Select(known => new DeclarationAudit(known.Declared, new Dictionary<int, Series> { [0] = known.Series }, level, fresh: null)
        {
            Values = known.Draws.AreWalkers ? null : _ => known.Chains,
        }),
    ];

    private Assessment Assess(MeanClaim claim, RecordedInputs[] known)
    {
        var support = new RecordedPlanner(known, isAsymptotic, claim.Alpha).Assess(claim);
        var estimate = (support.Route?.Estimate ?? RecordedPlanner.PlainAverage)([.. known.Select(sampler => sampler.Chains)]);
        (double, double)? interval = support.Route switch
        {
            null => null,
            { IsAnchored: true } => known[0].Inputs.MeanLimits(0, estimate, AlphaLedger.OfEachEnd(claim.Alpha)),
            _ => (estimate.Mean - support.Supported, estimate.Mean + support.Supported),
        };
        var mean = support.Supported <= claim.Tolerance ? MeasuredMean.ByTheFixedRule(claim, estimate) : MeasuredMean.FromTooFew(claim, estimate, interval);
        return new(known, support, mean with
        {
            Interval = interval,
            Draws = [.. known.Select(sampler => sampler.Series)],
            SpreadPerStep = EfficiencyRun.PerStep(known[0].Series, stepsPerDraw: 1),
        });
    }

    private string TooFew(Assessment worst)
    {
        if (worst.Known.Select(known => (Parent ?? known).DescribeWildStart()).FirstOrDefault(words => words is not null) is { } wildStart)
        {
            return wildStart;
        }

        var count = worst.Known.Sum(known => known.Draws.Count);
        var whose = samplers.Count > 1 ? " of both samplers" : Parent is null ? $" of {worst.Known[0].Draws.Name}" : "";
        var tooFew = $"{Text.Count(count)} draws{whose} are too few: this tol and alpha need about {Text.Count(Math.Max(worst.Support.Plan.TotalSteps, count + 1))}.";
        var supported = SupportedTol(worst.Mean.Claim, worst.Support.Supported);
        var otherMethod = isAsymptotic ? "" : $" {Vocabulary.Current.Asymptotic} needs fewer, but its error rate is approximate.";
        return double.IsFinite(supported)
            ? $"{tooFew} These support {ToleranceSearch.Describe(supported)}.{otherMethod}"
            : $"{tooFew} These are too few for any tolerance.";
    }

    private sealed record Assessment(RecordedInputs[] Known, Support Support, MeasuredMean Mean);
}
