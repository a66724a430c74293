using McmcAssert.Results;
using McmcAssert.Verdicts;

namespace McmcAssert.Tool.Report;

/// <summary>The verdicts, worst first, each with its intervals drawn against their tolerances.</summary>
internal static class VerdictCards
{
    private const int MostIntervals = 25;

    public static Html Of(IReadOnlyList<VerdictRecord> verdicts)
    {
        var key = verdicts.Any(verdict => verdict.Findings.Any(IntervalPlot.CanShow))
            ? Html.Of($"""
                <p class="key">The band is the expected value ± its tolerance.
                The dot is the estimate, and the bar its interval.</p>
                """)
            : Html.Empty;
        return Html.Of($"{key}{verdicts.OrderBy(verdict => Outcomes.Rank(verdict.Outcome)).Select(Card)}");
    }

    private static Html Card(VerdictRecord verdict)
    {
        var outcome = Outcomes.Word(verdict.Outcome);
        var drawn = verdict.Findings.Where(IntervalPlot.CanShow).ToList();
        var plots = drawn.Take(MostIntervals).Select(finding => Interval(finding, verdict.Findings.Count > 1));
        var rest = drawn.Count > MostIntervals
            ? Html.Of($"""<p class="key">and {Text.Count(drawn.Count - MostIntervals)} more</p>""")
            : Html.Empty;
        return Html.Of($"""
            <article class="{outcome}">
            <div class="words">
            <h3><span class="badge {outcome}">{outcome}</span> {verdict.Check} <code>{Subject(verdict)}</code></h3>
            <p>{Sentence(verdict)}</p>
            </div>
            <div class="intervals">{plots}{rest}</div>
            <details><summary>{Facts(verdict)}</summary><pre>{verdict.Message}</pre></details>
            </article>
            """);
    }

    // A reason may start with a variable's name, whose case must be kept.
    private static string Sentence(VerdictRecord verdict) =>
        verdict.Reason is [var first, .. var rest]
            && !verdict.Findings.Any(finding => verdict.Reason.StartsWith(finding.Name + " ", StringComparison.Ordinal))
            ? char.ToUpperInvariant(first) + rest
            : verdict.Reason;

    private static string Subject(VerdictRecord verdict) =>
        verdict.Expression != "" ? verdict.Expression : verdict.Findings is [var only] ? only.Name : "";

    private static string Facts(VerdictRecord verdict) => string.Join(" · ", new[]
    {
        verdict.File == ""
            ? null
            : $"{verdict.Member} ({new CallSite("", "", verdict.File, 0).FileName}:{verdict.Line})",
        verdict.Assurance.ToString(),
        verdict.Alpha is { } alpha ? $"alpha {Text.Number(alpha, 3)}" : null,
        $"{Text.Count(verdict.Steps)} {(verdict.Seed is null ? "draws" : "steps")}",
    }.OfType<string>());

    private static Html Interval(FindingRecord finding, bool named)
    {
        var estimate = Text.Resolved(finding.Estimate!.Value, finding.Tolerance);
        var expected = finding.Expected is { } value ? $", expected {Text.Resolved(value, finding.Tolerance)}" : "";
        var tolerance = finding.Tolerance is { } tol
            ? $"{(finding.Expected is null ? ", tolerance" : " ±")} {Text.Number(tol)}"
            : "";
        return Html.Of(
            $"<figure><figcaption>{(named ? finding.Name + ":" : "estimate")} "
            + $"{estimate}{expected}{tolerance}</figcaption>{IntervalPlot.Of(finding)}</figure>");
    }
}
