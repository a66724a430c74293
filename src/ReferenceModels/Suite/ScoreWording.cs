using System.Globalization;

namespace McmcAssert.ReferenceModels;

/// <summary>The suite's words and its table, kept apart from deciding.</summary>
internal static class ScoreWording
{
    public const string NoExactStarts =
        "No run called the target's Draw. Unless each run starts at a draw of its own, or warms up for long enough, "
        + "a correct sampler can fail because of its start.";

    private const string AdviceOnSteps = "Look for a lost update, and size the steps by the target's Scale.";

    public static string Purpose(TestTarget target) => $"This target is there to expose {target.Exposes}.";

    /// <param name="travel">In units of the target's scale.</param>
    public static string NeverMoved(double travel) =>
        (travel == 0
            ? "the sampler never moved within a run"
            : $"the sampler never moved by more than {Number(travel)} of the target's scale within a run")
        + $", so its draws show only its starts. {AdviceOnSteps}";

    public static string NeverChanged(int coordinate) =>
        $"x[{coordinate}] never moved within a run, so its draws show only its starts. {AdviceOnSteps}";

    public static string Cost(SamplingCost cost)
    {
        var calls = $"{Number(cost.DensityCalls)} density calls and {Number(cost.GradientCalls)} gradient calls";
        return cost.RunsAreTooShort
            ? $"The runs are too short to tell the cost of an effective draw, which is at least {calls}. A fault that "
                + "takes longer than a run to show could be missed."
            : $"An effective draw takes about {calls}.";
    }

    public static string Table(Scorecard card, string? name)
    {
        string[][] cells =
        [
            ["target", "outcome", "density calls", "gradient calls", "tuned walk", ""],
            .. card.Rows.Select(Cells),
        ];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        var lines = cells.Select(row => "  " + string.Join("  ", row.Select(Pad)).TrimEnd());
        return string.Join('\n', [Headline(card, name), "", .. lines, .. Footnotes(card)]);

        string Pad(string cell, int column) =>
            column is >= 2 and <= 4 ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
    }

    private static string Headline(Scorecard card, string? name)
    {
        var subject = name is null ? "SamplerSuite" : $"{OneLine(name)}: SamplerSuite";
        var count = card.Rows.Count(row => row.Outcome == card.Outcome);
        var share = $"{count} of {card.Rows.Count} {(card.Rows.Count == 1 ? "target" : "targets")}";
        if (card.FirstProblem is { } problem)
        {
            var ending = card.Outcome == Outcome.Failed ? "failed" : "was inconclusive";
            return $"{subject} {ending} on {share}. The simplest is '{OneLine(problem.Target.Name)}': "
                + OneLine(problem.Verdict.Reason);
        }

        var slow = card.Rows.Count(IsTooShort);
        return $"{subject} passed on {share}."
            + (slow == 0 ? "" : $" On {slow} of them the sampler mixes too slowly for these runs to tell much.");
    }

    private static string[] Cells(TargetScore row) =>
    [
        OneLine(row.Target.Name),
        row.Outcome.ToString().ToLowerInvariant(),
        Calls(row.Cost, cost => cost.DensityCalls),
        Calls(row.Cost, cost => cost.GradientCalls),
        Calls(row.Cost is null ? null : row.RandomWalkCost, cost => cost.DensityCalls),
        row switch
        {
            { Outcome: Outcome.Passed } => IsTooShort(row) ? "runs too short to tell" : "",
            { Outcome: Outcome.Failed, Verdict: { Exception: null, Findings: [{ Expected: { } expected } worst, ..] } }
                when double.IsFinite(worst.Estimate) =>
                $"{OneLine(worst.Name)} averages {Number(worst.Estimate)}, not {Number(expected)}",
            _ => Shortened(OneLine(row.Verdict.Exception?.Message ?? row.Verdict.Reason)),
        },
    ];

    private static IEnumerable<string> Footnotes(Scorecard card)
    {
        if (card.Rows.Any(row => row.Cost is not null))
        {
            yield return "";
            yield return "Calls are for one effective draw of the statistic that mixes worst, tails aside. '>' marks a "
                + "lower limit.";
        }

        if (card.Rows.Any(IsTooShort))
        {
            yield return "Where runs are too short, a fault that shows slowly could be missed. Ask for more draws "
                + "to see it. If they stay too short, the sampler may never reach part of the target.";
        }
    }

    private static bool IsTooShort(TargetScore row) => row.Cost?.RunsAreTooShort == true;

    private static string Calls(SamplingCost? cost, Func<SamplingCost, double> kind) =>
        cost is null ? "" : (cost.RunsAreTooShort && kind(cost) > 0 ? "> " : "") + Number(kind(cost));

    private static string Number(double value) =>
        value.ToString(value >= 100 ? "N0" : "G3", CultureInfo.InvariantCulture);

    private static string Shortened(string text)
    {
        const int Longest = 70;
        return text.Length > Longest ? text[..Longest] + "…" : text;
    }

    /// <summary>Flattens a user's text, so that it cannot pose as further rows or steer a terminal.</summary>
    private static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
