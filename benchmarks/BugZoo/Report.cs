using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>The Markdown tables of docs/bug-zoo.md.</summary>
internal static class Report
{
    private static readonly Detector[] Columns = [.. Detector.Checks, .. Detector.Usual];

    public static IEnumerable<string> Lines(IReadOnlyList<Tally> tallies) =>
    [
        .. Header("Fault (bias)"),
        .. tallies.Where(tally => tally.Faulty).GroupBy(tally => tally.Specimen)
            .Select(row => Row($"{row.Key.Name} ({Bias.Describe(row.Key)})", row, cell => Catches(cell.Single()))),
        "",
        .. Header("In all"),
        Row("Faults caught in 99% of seeds", tallies.Where(tally => tally.Faulty), cell => $"{cell.Count(IsReliable)} of {cell.Count}"),
        Row("Correct twins: runs", tallies.Where(tally => !tally.Faulty), cell => $"{cell.Sum(tally => tally.Runs):N0}"),
        Row(
            "Correct twins: false alarms", tallies.Where(tally => !tally.Faulty),
            cell => Alarms(cell.Sum(tally => tally.Failed), cell.Sum(tally => tally.Inconclusive))),
        Row("Correct twins: most on one twin", tallies.Where(tally => !tally.Faulty), cell => $"{cell.Max(tally => tally.Alarms)}"),
        "",
        "Faults that no check caught in 99% of seeds: "
        + $"{string.Join(", ", Escaped(tallies).Select(specimen => specimen.Name).DefaultIfEmpty("none"))}.",
    ];

    public static IEnumerable<Specimen> Escaped(IReadOnlyList<Tally> tallies) => tallies.Select(tally => tally.Specimen).Distinct()
        .Except(
            tallies.Where(tally => tally.Faulty && Detector.Checks.Contains(tally.Detector) && IsReliable(tally))
                .Select(tally => tally.Specimen));

    private static bool IsReliable(Tally tally) => 100L * tally.Alarms >= 99L * tally.Runs;

    private static string[] Header(string corner) =>
        [$"| {corner} | {string.Join(" | ", Columns.Select(column => column.Name))} |", $"|---|{string.Concat(Columns.Select(_ => "--:|"))}"];

    private static string Row(string name, IEnumerable<Tally> tallies, Func<List<Tally>, string> show) =>
        $"| {name} | {string.Join(" | ", Columns.Select(column => tallies.Where(tally => tally.Detector == column).ToList() is [_, ..] cell ? show(cell) : "–"))} |";

    private static string Catches(Tally tally) =>
        Alarms(tally.Failed, tally.Inconclusive) + (Detector.Checks.Contains(tally.Detector) ? $" ({tally.MedianSteps / 1000:N0}k)" : "");

    private static string Alarms(int failed, int inconclusive) =>
        inconclusive == 0 ? $"{failed}" : failed == 0 ? $"{inconclusive}?" : $"{failed} + {inconclusive}?";
}
