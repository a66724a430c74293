using System.Globalization;

namespace McmcAssert.Verdicts;

/// <summary>The wording of a verdict, kept apart from deciding it.</summary>
internal static class VerdictMessage
{
    private const int MaxFindings = 8;
    private const int MaxExpressionLength = 300;

    public static string Write(Verdict verdict)
    {
        var outcome = verdict.Outcome switch
        {
            Outcome.Passed => "passed",
            Outcome.Failed => "failed",
            _ => "was inconclusive",
        };
        var name = verdict.Name is null ? "" : $"{LabelledLines.OneLine(verdict.Name)}: ";
        return $"{name}Mcmc{verdict.Check} {outcome}: "
            + $"{LabelledLines.OneLine(verdict.Reason)}\n{LabelledLines.Join(Lines(verdict), "  ")}";
    }

    private static IEnumerable<(string, string)> Lines(Verdict verdict) =>
    [
        .. WhatWasChecked(verdict),
        .. verdict.Findings.Count == 1 ? Single(verdict.Findings[0]) : Several(verdict.Findings),
        .. Optional("alpha", verdict.Alpha is { } alpha ? Text.Number(alpha) : null),
        .. verdict.Plan?.Describe() ?? [("bound", "none chosen"), ("assurance", Plan.Explain(verdict.Assurance))],
        (verdict.UsesSeed ? "steps" : "draws", Text.Count(verdict.Steps)),
        .. verdict.Notes.Select(note => ("note", note)),
        .. Replay(verdict),
    ];

    private static IEnumerable<(string, string)> WhatWasChecked(Verdict verdict)
    {
        var expression = LabelledLines.OneLine(verdict.Site.Expression);
        var name = verdict.Findings is [var only] && only.Name != expression ? only.Name : null;
        return [.. Optional("expression", Shorten(expression)), .. Optional("quantity", Shorten(name))];
    }

    private static IEnumerable<(string, string)> Single(Finding finding) =>
    [
        .. Optional("expected", Show(finding.Expected, finding)),
        (finding.EstimateLabel, Show(finding.Estimate, finding) ?? "none"),
        .. Optional("tolerance", finding.Tolerance is { } tolerance ? Text.Number(tolerance) : null),
        .. Optional("interval", Interval(finding)),
        .. Optional("detail", finding.Detail),
    ];

    private static IEnumerable<(string, string)> Several(IReadOnlyList<Finding> findings)
    {
        // A failure ends a run early, and leaves the other findings undecided with nothing to say.
        var hasFailed = findings.Any(finding => finding.Outcome == Outcome.Failed);
        var shown = findings.Where(finding =>
            !hasFailed || finding is not { Outcome: Outcome.Inconclusive, Detail: null }).Take(MaxFindings).ToList();
        var more = findings.Count - shown.Count;
        return
        [
            .. shown.Select(finding => (
                finding.Outcome == Outcome.Inconclusive ? "undecided" : finding.Outcome.ToString().ToLowerInvariant(),
                $"{Shorten(finding.Name)}: {string.Join(", ", Single(finding).Select(Phrase))}")),
            .. Optional("", more > 0 ? $"and {Text.Count(more)} more in {Vocabulary.Current.AllFindings}" : null),
        ];
    }

    private static string Phrase((string Label, string Value) line) =>
        line.Label == "detail" ? line.Value : $"{line.Label} {line.Value}";

    private static IEnumerable<(string, string)> Replay(Verdict verdict)
    {
        var seed = verdict.Seed.ToString(CultureInfo.InvariantCulture);
        return verdict.UsesSeed
            ? [("seed", seed), ("replay", Vocabulary.Current.Replay(seed))]
            : [];
    }

    private static string? Interval(Finding finding) => finding.Lower is null && finding.Upper is null
        ? null
        : $"[{Show(finding.Lower, finding) ?? "-∞"}, {Show(finding.Upper, finding) ?? "∞"}]";

    private static string? Show(double? value, Finding finding) =>
        value is { } number && !double.IsNaN(number)
            ? Text.Resolved(number, finding.Tolerance ?? finding.Upper - finding.Lower)
            : null;

    private static string? Shorten(string? text) =>
        text?.Length > MaxExpressionLength ? text[..MaxExpressionLength] + "…" : text;

    private static IEnumerable<(string, string)> Optional(string label, string? value) =>
        string.IsNullOrEmpty(value) ? [] : [(label, value)];
}
