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
            .. problems.Where(problem => problem.Record is null).Select(problem => $"**{problem.Code}**: {Markdown.Escape(problem.Text)}"),
            .. problems.Select(problem => problem.Record).OfType<VerdictRecord>().Take(MaxMessages).Select(Message),
            .. Table(suite.Records),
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
                + (approximate > 0 ? $" Alphas that rest on estimates or limit theorems: {Text.Count(approximate)}." : "")
                + (unrated > 0 ? $" Assertions that have no alpha, and which the bound leaves out: {Text.Count(unrated)}." : "");
        }
    }

    private static string Message(VerdictRecord record) =>
        $"### {Markdown.Escape($"{record.Member} at {Suite.Place(record)}")}\n\n{Markdown.Fence(record.Message)}";

    private static IEnumerable<string> Table(IReadOnlyList<VerdictRecord> records)
    {
        if (records.Count > 0)
        {
            yield return "### Assertions";
            yield return "| Outcome | Test | Place | Check | Quantity | Estimate | Expected | Tolerance | Alpha | Assurance | Steps |\n"
                + "|---|---|---|---|---|--:|--:|--:|--:|---|--:|\n"
                + string.Join('\n', records.OrderBy(record => record.Outcome == Outcome.Passed).Take(MaxRows).Select(Row));
        }

        if (records.Count > MaxRows)
        {
            yield return $"The other {Text.Count(records.Count - MaxRows)} are in the results directory.";
        }
    }

    private static string Row(VerdictRecord record)
    {
        var finding = record.Findings is [var deciding, ..] ? deciding : null;
        string[] cells =
        [
            record.Outcome == Outcome.Passed ? "Passed" : $"**{record.Outcome}**",
            Markdown.Escape(record.Member),
            Markdown.Escape(Suite.Place(record)),
            Markdown.Escape(record.Check),
            Markdown.Escape(finding?.Name ?? record.Expression),
            Number(finding?.Estimate, finding?.Tolerance),
            Number(finding?.Expected, finding?.Tolerance),
            Number(finding?.Tolerance),
            Number(record.Alpha),
            record.Assurance.ToString(),
            Text.Count(record.Steps),
        ];
        return $"| {string.Join(" | ", cells)} |";
    }

    private static string Number(double? value, double? resolution = null) => value is { } number ? Text.Resolved(number, resolution) : "";
}
