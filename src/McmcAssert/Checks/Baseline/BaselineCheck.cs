using McmcAssert.Baselines;
using McmcAssert.Reporting;

namespace McmcAssert.Checks;

/// <summary>Compares fresh estimates with stored ones. Each side gets half of the tolerance.</summary>
internal sealed class BaselineCheck
{
    // Stored bounds have six digits.
    private const double Slack = 1 + 1e-5;

    private readonly CheckRun run;
    private readonly BaselineSubject subject;
    private readonly BaselineOptions options;
    private readonly double[] tolerances;
    private readonly (double Means, double Efficiency) alpha;
    private readonly BaselineKeeper keeper;
    private readonly BaselineEntry[]? stored;

    public BaselineCheck(CheckRun run, BaselineSubject subject, double tol, double alpha, BaselineOptions? baseline)
    {
        (this.run, this.subject, options, this.alpha) =
            (run, subject, baseline ?? new BaselineOptions(), AlphaLedger.OfBaseline(alpha));
        Require.Positive(tol);
        if (Names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"Two statistics are named '{repeated}', but a baseline finds them by name.");
        }

        if (options.Tolerances?.Keys.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException(
                $"A tolerance is given for '{unknown}', which is not among the statistics.", nameof(baseline));
        }

        tolerances = [.. Names.Select(name => Require.Positive(
            options.Tolerances?.GetValueOrDefault(name, tol) ?? tol, $"The tolerance for '{name}'"))];
        keeper = new(run, options, subject.Fingerprint);
        stored = keeper.Stored is { } entries ? BaselineNames.Respell(entries, Names) : null;
    }

    private IReadOnlyList<string> Names => subject.Names;

    private bool ComparesEfficiency => double.IsFinite(options.MaxSlowdown);

    private bool LacksTheCost =>
        subject.CostUnit is not null && ComparesEfficiency && stored?.Any(entry => entry.Cost is null) == true;

    public Verdict Judge() => run.Judge(() =>
    {
        run.RefuseUnlessGuaranteed(
            ComparesEfficiency ? Assurance.Asymptotic : Assurance.Guaranteed,
            "Set MaxSlowdown to infinity so that only the means are compared");
        var request = MeasurementRequest.For(alpha.Means, [.. Names.Select((_, i) => Claim(i))]) with
        {
            WantsEfficiency = ComparesEfficiency,
        };
        var (measured, fresh) = Measure(request);
        var compared = Compare(measured, fresh);
        run.Findings = [.. compared.Select(one => one.Finding)];
        measured.RequireValid();

        var first = compared[0].Comparison;
        var change = stored is null ? "there was no baseline" : $"{run.Findings[0].Name} {first.Detail}";
        if (measured.Shortfall is { } shortfall)
        {
            Weaken(stored ?? []);
            return measured.Outcome == Outcome.Failed
                ? (Outcome.Failed, $"{change}.")
                : (Outcome.Inconclusive, Wording.Of(shortfall));
        }

        if (first.Outcome == Outcome.Passed && !(LacksTheCost && keeper.IsAccepting))
        {
            return Keep();
        }

        // An estimate from a run that stopped early is too rough to be stored.
        fresh = measured.IsPrecise ? fresh : Record(request);
        return keeper.IsAccepting && first.Outcome != Outcome.Inconclusive
            ? Accept(fresh, first.Outcome == Outcome.Passed ? $"the old one had no cost in {subject.CostUnit}" : change)
            : Reject(fresh, first, change);
    });

    private BaselineEntry? Stored(int statistic) => stored?.FirstOrDefault(entry => entry.Name == Names[statistic]);

    private bool IsTightEnough(BaselineEntry old, int statistic) =>
        old.ErrorBound <= tolerances[statistic] / 2 * Slack && old.Alpha <= alpha.Means / Names.Count * Slack;

    private MeanClaim Claim(int statistic)
    {
        var (tol, old) = (tolerances[statistic], Stored(statistic));

        // A fresh estimate may be stored in its turn, and writing rounds it.
        var precision = tol / 2 * (1 - BaselineFormat.Rounding);
        var claim = old is not null && IsTightEnough(old, statistic)
            ? MeanClaim.Unchanged(statistic, old.Estimate, precision)
            : MeanClaim.Precision(statistic, precision);
        return claim with { StatedTolerance = tol };
    }

    private (Measured Measured, BaselineEntry[] Entries) Measure(MeasurementRequest request)
    {
        var (measured, cost) = subject.Measure(run, request);
        return (measured, [.. measured.Means.Select((mean, i) => new BaselineEntry(
            Names[i], mean.Value, tolerances[i] / 2, alpha.Means / Names.Count, run.Plan!.Assurance,
            mean.SpreadPerStep is { } spread ? new Efficiency(spread.Deviation, spread.RelativeError) : null)
        {
            Cost = cost,
        })]);
    }

    private BaselineEntry[] Record(MeasurementRequest request)
    {
        var (measured, entries) = Measure(request with { Stage = "recording" });
        measured.RequireValid();
        return measured.Shortfall is { } shortfall ? throw new UndecidableException(shortfall) : entries;
    }

    private List<(BaselineComparison Comparison, Finding Finding)> Compare(Measured measured, BaselineEntry[] fresh)
    {
        var removed = (stored ?? []).ExceptBy(Names, entry => entry.Name).Select(entry => (
            Comparison: BaselineComparison.Uncovered("is in the baseline but no longer checked"),
            Finding: new Finding(entry.Name, Outcome.Failed, double.NaN) { Expected = entry.Estimate }));
        return
        [
            .. measured.Means
                .Select((mean, i) => (
                    Comparison: Compare(mean, fresh[i], i, measured),
                    Finding: mean.Fill(new(Names[i], mean.Outcome, double.NaN) { Expected = Stored(i)?.Estimate, Tolerance = tolerances[i] })))
                .Concat(removed)
                .Select(one => one with { Finding = one.Finding with { Outcome = one.Comparison.Outcome, Detail = one.Comparison.Detail } })
                .OrderBy(one => Ranking.Of(one.Comparison.Outcome))
                .ThenBy(one => one.Comparison.Change)
                .ThenByDescending(
                    one => Math.Abs(one.Finding.Estimate - one.Finding.Expected ?? 0) / one.Finding.Tolerance),
        ];
    }

    private BaselineComparison Compare(MeasuredMean mean, BaselineEntry fresh, int statistic, Measured measured) =>
        Stored(statistic) switch
        {
            _ when mean.Outcome == Outcome.Inconclusive => new(Outcome.Inconclusive, Change.None, null),
            null => BaselineComparison.Uncovered("is not in the baseline"),
            var old when !IsTightEnough(old, statistic) =>
                BaselineComparison.Uncovered("was recorded with a looser tol or alpha than this check needs"),
            _ when mean.Outcome == Outcome.Failed && Math.Abs(mean.Error) >= tolerances[statistic] => new(
                Outcome.Failed, Change.Shift,
                $"has shifted by {Text.Number(mean.Error, 3)}, beyond the tolerance of "
                + $"{Text.Number(tolerances[statistic])}"),
            var old when ComparesEfficiency && measured.Shortfall is null =>
                BaselineComparison.OfEfficiency(old, fresh, options.MaxSlowdown, alpha.Efficiency / Names.Count),
            _ => BaselineComparison.Agrees,
        };

    private (Outcome, string) Keep()
    {
        Weaken(stored!);
        keeper.Keep();
        run.Note(LacksTheCost
            ? $"The baseline has no cost in {subject.CostUnit}, so efficiency was compared in steps. Record it with "
                + $"{Vocabulary.Current.Accept}."
            : null);
        return (Outcome.Passed, "every statistic agrees with the baseline.");
    }

    private (Outcome, string) Accept(BaselineEntry[] fresh, string change)
    {
        Weaken([]);
        run.RefuseUnlessGuaranteed(run.Plan!.Assurance);
        if (!keeper.TryAccept(fresh))
        {
            Weaken(stored ?? []);
            var agreed = run.Findings[0].Outcome == Outcome.Passed;
            return (agreed ? Outcome.Inconclusive : Outcome.Failed, $"this run could not be accepted ({change}).");
        }

        var kept = run.Findings.Where(finding => Names.Contains(finding.Name));
        run.Findings = [.. kept.Select(finding => finding with { Outcome = Outcome.Passed })];
        return (Outcome.Passed, $"this run was accepted as the new baseline ({change}).");
    }

    private (Outcome, string) Reject(BaselineEntry[] fresh, BaselineComparison first, string change)
    {
        Weaken(stored ?? []);
        keeper.Receive(fresh);
        var accept = BaselineKeeper.HowToAccept;
        return (first.Outcome, first switch
        {
            { Outcome: Outcome.Inconclusive } => $"{change}. {BaselineKeeper.KeptForWantOfDraws}",
            { Change: Change.Shift } => $"{change}, so the sampler now draws from another distribution. Look for a "
                + $"bug. If the change is meant, {accept}.",
            _ => $"{change}. If this run is right, {accept}.",
        });
    }

    private void Weaken(IEnumerable<BaselineEntry> compared)
    {
        var plan = run.Plan!;
        var weakest = compared.Select(entry => entry.Assurance).Append(plan.Assurance).Max();
        run.Note(weakest == plan.Assurance ? null : $"The baseline's own error bounds are only {weakest}.");
        run.Plan = ComparesEfficiency
            ? plan with
            {
                Assurance = Assurance.Asymptotic,
                Bound = $"{plan.Bound} for the means ({weakest}); batch means for the efficiency"
            }
            : plan with { Assurance = weakest };
    }
}
