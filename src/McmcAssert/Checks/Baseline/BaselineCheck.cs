using McmcAssert.Baselines;
using McmcAssert.Configuration;
using McmcAssert.Estimators;
using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>Compares fresh estimates with stored ones. Each side gets half of the tolerance, as when two samplers are compared.</summary>
internal sealed class BaselineCheck
{
    // Of alpha, this much goes to the stored means and this much to the fresh ones; the rest is for efficiency.
    private const double MeansShare = 0.45;

    // Stored bounds have six digits.
    private const double Slack = 1 + 1e-5;

    private readonly CheckRun run;
    private readonly BaselineOptions options;
    private readonly IReadOnlyList<string> names;
    private readonly double[] tolerances;
    private readonly double alphaEach;
    private readonly BaselineFile file;
    private readonly BaselineEntry[]? stored;

    public BaselineCheck(CheckRun run, IReadOnlyList<string> names, double tol, double alpha, BaselineOptions? baseline)
    {
        (this.run, this.names, options, alphaEach) = (run, names, baseline ?? new BaselineOptions(), alpha / names.Count);
        Require.Positive(tol);
        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"Two statistics are named '{repeated}', but a baseline finds them by name.");
        }

        if (options.Tolerances?.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"A tolerance is given for '{unknown}', which is not among the statistics.", nameof(baseline));
        }

        tolerances = [.. names.Select(name => Require.Positive(options.Tolerances?.GetValueOrDefault(name, tol) ?? tol, $"The tolerance for '{name}'"))];
        file = BaselineFile.For(options, run.Site.File, run.Site.Member, run.Site.Line);
        stored = file.Read();
        run.Notes.Add($"The baseline is {file.Location}");
    }

    public bool ComparesEfficiency => double.IsFinite(options.MaxSlowdown);

    public static Verdict Judge(CheckRun run, DrawSource source, double tol, double alpha, BaselineOptions? baseline)
    {
        var check = new BaselineCheck(run, [.. source.Statistics.Select(statistic => statistic.Name)], tol, alpha, baseline);
        var channels = Enumerable.Range(0, source.ChannelCount).ToList();

        // 256 chain lengths make several hundred long batches, which measure σ² to about 6%.
        using var measurement = new Measurement(
            run, source, MeasurementRequest.For(tol, [.. channels.Select(c => check.MeanClaim(c, c))]) with { MinChainLengths = 256 });
        return run.Judge(() =>
        {
            check.RefuseUnlessGuaranteed();
            measurement.PrepareAndRun();
            measurement.Audit(passed: true);
            Series[] series = [.. channels.Select(measurement.Series)];
            if (check.ComparesEfficiency)
            {
                series = EfficiencyRun.Refine(run, source, measurement.RunSchedule, series);
            }

            return check.Conclude(
                [.. channels.Select(c => check.Entry(c, measurement.Mean(c), series[c], source.StepsPerDraw, measurement.RunSchedule.Assurance))]);
        });
    }

    /// <summary>The <c>tol</c> whose goal asks for this precision.</summary>
    public static double ToleranceFor(double precision) => 2 * precision / (1 - BaselineFormat.Rounding);

    public MeanClaim MeanClaim(int statistic, int channel) =>
        Planning.MeanClaim.Precision(channel, tolerances[statistic] / 2 * (1 - BaselineFormat.Rounding), MeansShare * alphaEach);

    public BaselineEntry Entry(int statistic, Moments mean, Series series, int stepsPerDraw, Assurance assurance) => new(
        names[statistic],
        mean.Mean,
        tolerances[statistic] / 2,
        MeansShare * alphaEach,
        assurance,
        series.LongRunSpread() is { Deviation: > 0 } spread
            ? new Efficiency(spread.Deviation * Math.Sqrt(stepsPerDraw), spread.RelativeError)
            : null);

    public void RefuseUnlessGuaranteed() => run.RefuseUnlessGuaranteed(
        ComparesEfficiency ? Assurance.Asymptotic : Assurance.Guaranteed, "Set MaxSlowdown to infinity so that only the means are compared");

    public (Outcome Outcome, string Reason) Conclude(BaselineEntry[] fresh)
    {
        var removed = stored?.ExceptBy(names, entry => entry.Name) ?? [];
        run.Findings =
        [
            .. fresh.Select(Compare)
                .Concat(removed.Select(Removed))
                .OrderBy(finding => finding.Outcome switch { Outcome.Failed => 0, Outcome.Inconclusive => 1, _ => 2 }),
        ];
        var first = run.Findings[0];
        var accepting = first.Outcome != Outcome.Passed && (options.Accept ?? Settings.Current.AcceptBaselines);
        Weaken(accepting ? [] : stored ?? []);
        if (first.Outcome == Outcome.Passed)
        {
            file.DiscardReceived();
            return (Outcome.Passed, "every statistic agrees with the baseline.");
        }

        var change = stored is null ? "there was no baseline" : $"{first.Name} {first.Detail}";
        if (accepting)
        {
            run.RefuseUnlessGuaranteed(run.Plan!.Assurance);
            file.Accept(fresh);
            run.Findings = [.. run.Findings.Where(finding => names.Contains(finding.Name)).Select(finding => finding with { Outcome = Outcome.Passed })];
            return (Outcome.Passed, $"this run was accepted as the new baseline ({change}).");
        }

        file.Receive(fresh);
        run.Notes.Add($"This run is in {file.Received}");
        return (first.Outcome, $"{change}. If this run is right, accept it with {Vocabulary.Current.Accept}, or rename the received file.");
    }

    private static Finding Removed(BaselineEntry entry) =>
        new(entry.Name, Outcome.Failed, double.NaN) { Expected = entry.Estimate, Detail = "is in the baseline but no longer checked" };

    private void Weaken(IEnumerable<BaselineEntry> compared)
    {
        var plan = run.Plan!;
        var weakest = compared.Select(entry => entry.Assurance).Append(plan.Assurance).Max();
        if (weakest != plan.Assurance)
        {
            run.Notes.Add($"The baseline's own error bounds are only {weakest}.");
        }

        run.Plan = ComparesEfficiency
            ? plan with { Assurance = Assurance.Asymptotic, Bound = $"{plan.Bound} for the means ({weakest}); batch means for the efficiency" }
            : plan with { Assurance = weakest };
    }

    private Finding Compare(BaselineEntry fresh, int statistic)
    {
        var (old, tol) = (stored?.FirstOrDefault(entry => entry.Name == fresh.Name), tolerances[statistic]);
        var shift = fresh.Estimate - old?.Estimate ?? 0;
        var (outcome, detail) = old switch
        {
            null => (Outcome.Failed, "is not in the baseline"),
            _ when old.ErrorBound > fresh.ErrorBound * Slack || old.Alpha > fresh.Alpha * Slack =>
                (Outcome.Failed, "was recorded with a looser tol or alpha than this check needs"),
            _ when Math.Abs(shift) >= tol => (Outcome.Failed, $"has shifted by {Text.Number(shift, 3)}, beyond the tolerance of {Text.Number(tol)}"),
            _ when ComparesEfficiency => CompareEfficiency(old.Efficiency, fresh.Efficiency),
            _ => (Outcome.Passed, null),
        };
        return new(fresh.Name, outcome, fresh.Estimate)
        {
            Expected = old?.Estimate,
            Tolerance = tol,
            Lower = fresh.Estimate - fresh.ErrorBound,
            Upper = fresh.Estimate + fresh.ErrorBound,
            Detail = detail,
        };
    }

    private (Outcome, string?) CompareEfficiency(Efficiency? before, Efficiency? after)
    {
        if (before is not { } old || after is not { } fresh)
        {
            return before is null && after is null
                ? (Outcome.Passed, "has no efficiency to compare, since its averages do not vary")
                : (Outcome.Inconclusive, $"has no measurable efficiency in {(before is null ? "the baseline" : "this run")}");
        }

        // Both variances are noisy: each is taken as a scaled χ² with the degrees of freedom that give its error.
        var ratio = Math.Pow(fresh.Deviation / old.Deviation, 2);
        var (oldFreedom, freshFreedom) = (2 / Math.Pow(old.RelativeError, 2), 2 / Math.Pow(fresh.RelativeError, 2));
        var words = $"needs {Text.Number(ratio, 3)} times the baseline's steps for the same precision";
        if (ratio <= options.MaxSlowdown)
        {
            return (Outcome.Passed, words);
        }

        var chance = MathNet.Numerics.SpecialFunctions.BetaRegularized(
            oldFreedom / 2, freshFreedom / 2, oldFreedom / (oldFreedom + freshFreedom * ratio));
        return chance <= (1 - 2 * MeansShare) * alphaEach
            ? (Outcome.Failed, $"has lost efficiency: it {words}, and MaxSlowdown is {Text.Number(options.MaxSlowdown)}")
            : (Outcome.Inconclusive, $"{words}, but with so few draws that may be noise");
    }
}
