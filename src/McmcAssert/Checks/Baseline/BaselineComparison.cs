using MathNet.Numerics;
using McmcAssert.Baselines;

namespace McmcAssert.Checks;

/// <summary>What can differ from a baseline, the gravest first.</summary>
internal enum Change
{
    /// <summary>A mean has moved, so the sampler's law has.</summary>
    Shift,

    /// <summary>The baseline does not hold what this check compares.</summary>
    Coverage,
    Efficiency,
    None,
}

/// <summary>One statistic against its baseline.</summary>
/// <param name="Detail">Continues the statistic's name.</param>
internal readonly record struct BaselineComparison(Outcome Outcome, Change Change, string? Detail)
{
    public static BaselineComparison Agrees { get; } = new(Outcome.Passed, Change.None, null);

    public static BaselineComparison Uncovered(string detail) => new(Outcome.Failed, Change.Coverage, detail);

    /// <summary>
    /// Compares the cost of the same precision: in the chain's own unit if the baseline has it too, and otherwise in
    /// steps.
    /// </summary>
    /// <param name="level">The chance of failing a sampler that is as efficient as before.</param>
    public static BaselineComparison OfEfficiency(
        BaselineEntry before, BaselineEntry after, double maxSlowdown, double level)
    {
        if (before.Cost is { } stored && stored.Unit != after.Cost?.Unit)
        {
            return Uncovered($"was recorded with its cost in {stored.Unit}, which this chain does not report");
        }

        if (before.Efficiency is not { } old || after.Efficiency is not { } fresh)
        {
            return before.Efficiency is null && after.Efficiency is null
                ? Agrees with { Detail = "has no efficiency to compare, since its averages do not vary" }
                : new(Outcome.Inconclusive, Change.Efficiency, "has no measurable efficiency in "
                    + $"{(before.Efficiency is null ? "the baseline" : "this run")}");
        }

        var ratio = Math.Pow(fresh.Deviation / old.Deviation, 2) * (after.Cost?.PerStep / before.Cost?.PerStep ?? 1);
        var words =
            $"needs {Text.Number(ratio, 3)} times the baseline's {before.Cost?.Unit ?? "steps"} for the same precision";
        if (ratio <= maxSlowdown)
        {
            return Agrees with { Detail = words };
        }

        // Both variances are noisy: each is taken as a scaled χ² with the degrees of freedom that give its error.
        var (oldFreedom, freshFreedom) = (2 / Math.Pow(old.RelativeError, 2), 2 / Math.Pow(fresh.RelativeError, 2));
        var chance = SpecialFunctions.BetaRegularized(
            oldFreedom / 2, freshFreedom / 2, oldFreedom / (oldFreedom + freshFreedom * ratio));
        return chance <= level
            ? new(Outcome.Failed, Change.Efficiency, $"has lost efficiency: it {words}, and MaxSlowdown is "
                + $"{Text.Number(maxSlowdown)}")
            : new(Outcome.Inconclusive, Change.Efficiency, $"{words}, but with so few draws that may be noise");
    }
}
