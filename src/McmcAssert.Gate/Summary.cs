using McmcAssert.Results;

namespace McmcAssert.Gate;

/// <summary>The gate's page in Markdown: the outcome, what went wrong, then a row for each assertion.</summary>
internal static class Summary
{
    // CI hosts limit a job's page, GitHub to 1 MiB.
    private const int MaxMessages = 50;
    private const int MaxRows = 500;

    public static string Write(Suite suite)
    {
        var problems = suite.Problems().ToList();
        string[] blocks =
        [
            $"## MCMC gate {(problems.Count == 0 ? "passed" : "failed")}",
            $"{suite.Counts} {suite.Risk}",
            .. Caveats(suite.Records),
            .. problems.Where(problem => problem.Record is null)
                .Select(problem => $"**{problem.Code}**: {Markdown.Escape(problem.Text)}"),
            .. problems.Select(problem => problem.Record).OfType<VerdictRecord>().Take(MaxMessages)
                .Select(record => Message(suite, record)),
            .. Table(suite),
        ];
        return string.Join("\n\n", blocks) + "\n";
    }

    private static IEnumerable<string> Caveats(IReadOnlyList<VerdictRecord> records)
    {
        var unrated = records.Count(record => record.Alpha is null);
        var approximate = records.Count(record => record.Alpha is not null && record.Assurance != Assurance.Guaranteed);
        if (records.Count > 0)
        {
            yield return "That sum bounds the chance that these assertions fail on correct samplers."
                + Counting("Alphas that rest on estimates or limit theorems", approximate)
                + Counting("Assertions that have no alpha, and which the bound leaves out", unrated);
        }
    }

    private static string Counting(string what, int count) => count > 0 ? $" {what}: {Text.Count(count)}." : "";

    private static string Message(Suite suite, VerdictRecord record) =>
        $"### {Markdown.Escape($"{suite.NameOf(record)} at {Suite.Place(record)}")}\n\n"
        + Markdown.Fence(record.Message);

    private static IEnumerable<string> Table(Suite suite)
    {
        var records = suite.Records;
        if (records.Count > 0)
        {
            var passesLast = records.OrderBy(record => record.Outcome == Outcome.Passed).Take(MaxRows);
            yield return "### Assertions";
            yield return "| Outcome | Test | Place | Check | Quantity | Estimate | Expected | Tolerance | Alpha | "
                + "Assurance | Steps | Seconds |\n"
                + "|---|---|---|---|---|--:|--:|--:|--:|---|--:|--:|\n"
                + string.Join('\n', passesLast.Select(record => Row(suite, record)));
        }

        if (records.Count > MaxRows)
        {
            yield return $"The other {Text.Count(records.Count - MaxRows)} are in the results directory.";
        }
    }

    private static string Row(Suite suite, VerdictRecord record)
    {
        var finding = Worst(record.Findings);
        var among = record.Findings.Count > 1 ? $" (worst of {Text.Count(record.Findings.Count)})" : "";
        string[] cells =
        [
            record.Outcome == Outcome.Passed ? "Passed" : $"**{record.Outcome}**",
            Markdown.Escape(suite.NameOf(record)),
            Markdown.Escape(Suite.Place(record)),
            Markdown.Escape(record.Check),
            Markdown.Escape(finding?.Name ?? record.Expression) + among,
            Number(finding?.Estimate, finding?.Tolerance),
            Number(finding?.Expected, finding?.Tolerance),
            Number(finding?.Tolerance),
            Number(record.Alpha),
            record.Assurance.ToString(),
            Text.Count(record.Steps),
            record.Seconds is { } seconds ? Text.Number(seconds, 3) : "",
        ];
        return $"| {string.Join(" | ", cells)} |";
    }

    /// <summary>
    /// Of the findings with the worst outcome, the one that uses most of its tolerance. Without tolerances, the check's
    /// own order decides.
    /// </summary>
    private static FindingRecord? Worst(IReadOnlyList<FindingRecord> findings) => findings
        .OrderByDescending(finding => finding.Outcome == Outcome.Failed)
        .ThenByDescending(finding => finding.Outcome == Outcome.Inconclusive)
        .ThenByDescending(ShareOfTolerance)
        .FirstOrDefault();

    private static double ShareOfTolerance(FindingRecord finding) =>
        finding is { Estimate: { } estimate, Expected: { } expected, Tolerance: > 0 and { } tolerance }
            ? Math.Abs(estimate - expected) / tolerance
            : 0;

    private static string Number(double? value, double? resolution = null) =>
        value is { } number ? Text.Resolved(number, resolution) : "";
}
