using MathNet.Numerics.Distributions;
using McmcAssert.Baselines;

namespace McmcAssert.Checks;

/// <summary>Compares costs that the caller measured with stored ones, on a logarithmic scale.</summary>
internal sealed class CostCheck
{
    // A cost is stored as an estimate whose error bound is one standard error, which it exceeds with this probability.
    private const double AlphaOfOneError = 0.3173;

    private readonly CheckRun run;
    private readonly BaselineEntry[] fresh;
    private readonly double alpha;
    private readonly double maxSlowdown;
    private readonly BaselineKeeper keeper;

    public CostCheck(CheckRun run, IReadOnlyList<MeasuredCost> costs, double alpha, BaselineOptions baseline)
    {
        ArgumentNullException.ThrowIfNull(costs);
        if (costs.Count == 0 || costs.Contains(null) || costs.DistinctBy(cost => cost.Name).Count() < costs.Count)
        {
            throw new ArgumentException(
                "The check needs at least one cost, each with a name of its own.", nameof(costs));
        }

        if (baseline.Tolerances is not null || !double.IsFinite(baseline.MaxSlowdown))
        {
            throw new ArgumentException(
                "Costs are held to a finite MaxSlowdown, and take no Tolerances.", nameof(baseline));
        }

        (this.run, this.alpha, maxSlowdown) = (run, alpha, baseline.MaxSlowdown);
        fresh = [.. costs.Select(cost => new BaselineEntry(
            cost.Name, cost.Value, cost.Value * cost.RelativeError, AlphaOfOneError, Assurance.Asymptotic, null))];
        keeper = new(run, baseline, () => StableHash.Of(string.Concat(fresh.Select(entry => entry.ToString()))));
        run.RecordedDraws = costs.Sum(cost => cost.Draws);
        run.Plan = new("normal approximation to the logarithm of each ratio of costs", Assurance.Asymptotic);
    }

    public Verdict Judge() => run.Judge(() =>
    {
        run.RefuseUnlessGuaranteed(Assurance.Asymptotic);
        var removed = (keeper.Stored ?? []).ExceptBy(fresh.Select(entry => entry.Name), entry => entry.Name);
        run.Findings =
        [
            .. fresh.Select(Compare)
                .Concat(removed.Select(Removed))
                .OrderBy(finding => Ranking.Of(finding.Outcome))
                .ThenByDescending(finding => finding.Estimate / finding.Expected),
        ];
        var first = run.Findings[0];
        if (first.Outcome == Outcome.Passed)
        {
            keeper.Keep();
            return (Outcome.Passed, $"no cost is more than {Text.Number(maxSlowdown)} times its baseline.");
        }

        var change = keeper.Stored is null ? "there was no baseline" : $"{first.Name} {first.Detail}";
        if (keeper.IsAccepting && first.Outcome == Outcome.Failed)
        {
            return keeper.TryAccept(fresh)
                ? Accepted(change)
                : (Outcome.Failed, $"this run could not be accepted ({change}).");
        }

        keeper.Receive(fresh);
        return first.Outcome == Outcome.Failed
            ? (Outcome.Failed, $"{change}. If this run is right, {BaselineKeeper.HowToAccept}.")
            : (Outcome.Inconclusive, $"{change}. {BaselineKeeper.KeptForWantOfDraws}");
    });

    private static Finding Removed(BaselineEntry entry) => new(entry.Name, Outcome.Failed, double.NaN)
    {
        Expected = entry.Estimate,
        Detail = "is in the baseline but no longer checked",
    };

    private Finding Compare(BaselineEntry now)
    {
        var finding = new Finding(now.Name, Outcome.Failed, now.Estimate) { EstimateLabel = "cost" };
        if (keeper.Stored?.FirstOrDefault(entry => entry.Name == now.Name) is not { Estimate: > 0 } old)
        {
            return finding with { Detail = "is not in the baseline" };
        }

        var ratio = now.Estimate / old.Estimate;
        var noise = double.Hypot(now.ErrorBound / now.Estimate, old.ErrorBound / old.Estimate);
        var isBeyondNoise = Normal.CDF(0, noise, -Math.Log(ratio)) <= AlphaLedger.OfEach(alpha, fresh.Length);
        var words = $"costs {Text.Number(ratio, 3)} times as much as in the baseline";
        var (outcome, detail) =
            ratio <= maxSlowdown ? (Outcome.Passed, words)
            : isBeyondNoise
                ? (Outcome.Failed, $"has lost efficiency: it {words}, and MaxSlowdown is {Text.Number(maxSlowdown)}")
            : (Outcome.Inconclusive, $"{words}, but with so few draws that may be noise");
        return finding with { Outcome = outcome, Expected = old.Estimate, Detail = detail };
    }

    private (Outcome, string) Accepted(string change)
    {
        var kept = run.Findings.Where(finding => !double.IsNaN(finding.Estimate));
        run.Findings = [.. kept.Select(finding => finding with { Outcome = Outcome.Passed })];
        return (Outcome.Passed, $"this run was accepted as the new baseline ({change}).");
    }
}
