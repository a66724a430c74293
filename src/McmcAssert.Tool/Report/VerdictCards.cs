using McmcAssert.Results;
using McmcAssert.Verdicts;

namespace McmcAssert.Tool.Report;

/// <summary>The verdicts, worst first, each with its intervals drawn against their tolerances.</summary>
internal static class VerdictCards
{
    // The next few are behind a fold, and the rest only counted.
    private const int MostInView = 5;
    private const int MostDrawn = 40;

    public static Html Of(IReadOnlyList<VerdictRecord> verdicts)
    {
        var key = verdicts.Any(verdict => StrongestFirst(verdict).Count > 0)
            ? Html.Of($"""
                <p class="key">The band is the expected value ± its tolerance, or reaches to a limit. The dot is the
                estimate, and the bar its interval. The strongest findings come first.</p>
                """)
            : Html.Empty;
        return Html.Of($"{key}{verdicts.OrderBy(verdict => Outcomes.Rank(verdict.Outcome)).Select(Card)}");
    }

    private static List<FindingPlot> StrongestFirst(VerdictRecord verdict) =>
    [
        .. verdict.Findings.Select(finding => FindingPlot.Of(finding, isNamed: verdict.Findings.Count > 1))
            .OfType<FindingPlot>()
            .OrderBy(plot => Outcomes.Rank(plot.Outcome))
            .ThenByDescending(plot => plot.Strength),
    ];

    private static Html Card(VerdictRecord verdict)
    {
        var outcome = Outcomes.Word(verdict.Outcome);
        var findings = StrongestFirst(verdict);
        var plots = findings.Take(MostInView).Select(Figure);
        var details = verdict.Check == ResultsDirectory.GateCheck
            ? Html.Empty
            : Html.Of($"<details><summary>{Facts(verdict)}</summary><pre>{verdict.Message}</pre></details>");
        var rest = findings.Count > MostInView ? Folded(findings[MostInView..]) : Html.Empty;
        return Html.Of($"""
            <article class="{outcome}">
            <div class="words">
            <h3><span class="badge {outcome}">{outcome}</span> {verdict.Check} <code>{Subject(verdict)}</code></h3>
            <p>{Sentence(verdict)}</p>
            </div>
            <div class="intervals">{plots}{rest}</div>
            {details}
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

    private static Html Folded(List<FindingPlot> findings)
    {
        var drawn = findings.Take(MostDrawn - MostInView).Select(Figure).ToList();
        var shortened = drawn.Count < findings.Count ? $", of which {Text.Count(drawn.Count)} are drawn" : "";
        return Html.Of($"<details><summary>{Text.Count(findings.Count)} more{shortened}</summary>{drawn}</details>");
    }

    private static Html Figure(FindingPlot plot) =>
        Html.Of($"<figure><figcaption>{plot.Caption}</figcaption>{IntervalPlot.Of(plot)}</figure>");
}
