using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>The Markdown table of docs/bug-zoo.md.</summary>
internal static class Report
{
    private static readonly string[] Columns = [.. Detector.Checks.Concat(UsualPractice.With(steps: 0)).Select(detector => detector.Name)];

    public static IEnumerable<string> Lines(IReadOnlyList<Tally> tallies)
    {
        var (faults, twins) = (tallies.Where(tally => tally.Faulty).ToList(), tallies.Where(tally => !tally.Faulty).ToList());
        return
        [
            $"| Fault (bias), {tallies[0].Runs} seeds | {string.Join(" | ", Columns)} |",
            $"|---|{string.Concat(Columns.Select(_ => "--:|"))}",
            .. faults.GroupBy(tally => tally.Specimen).Select(row => Row($"{row.Key.Name} ({Bias.Describe(row.Key)})", row, cell => Catches(cell.Single()))),
            Row("**Faults tried**", faults, cell => $"{cell.Count}"),
            Row("**Always `Failed`, on common settings**", faults, cell => $"{cell.Count(tally => AlwaysFails(tally) && !HasOwnSetting(tally))}"),
            Row("**Always `Failed`, on its own setting**", faults, cell => $"{cell.Count(tally => AlwaysFails(tally) && HasOwnSetting(tally))}"),
            Row("**Never passed, but `Inconclusive`**", faults, cell => $"{cell.Count(tally => NeverPasses(tally) && !AlwaysFails(tally))}"),
            Row("**Twins: runs**", twins, cell => $"{cell.Sum(tally => tally.Runs):N0}"),
            Row("**Twins: false alarms**", twins, cell => Alarms(cell.Sum(tally => tally.Failed), cell.Sum(tally => tally.Inconclusive))),
            Row("**Twins: median steps**", twins, cell => $"{cell.Select(tally => tally.MedianSteps).Order().ElementAt(cell.Count / 2) / 1000:N0}k"),
            "",
            $"Faults that every check passed at least once: {string.Join(", ", Escaped(tallies).Select(specimen => specimen.Name).DefaultIfEmpty("none"))}.",
        ];
    }

    public static IEnumerable<Specimen> Escaped(IReadOnlyList<Tally> tallies) => tallies.Select(tally => tally.Specimen).Except(
        tallies.Where(tally => tally.Faulty && Detector.Checks.Contains(tally.Detector) && NeverPasses(tally)).Select(tally => tally.Specimen));

    private static bool AlwaysFails(Tally tally) => tally.Failed == tally.Runs;

    private static bool NeverPasses(Tally tally) => tally.Alarms == tally.Runs;

    private static bool HasOwnSetting(Tally tally) => tally.Detector.HasOwnSetting(tally.Specimen);

    private static string Row(string name, IEnumerable<Tally> tallies, Func<List<Tally>, string> show)
    {
        var cells = Columns.Select(column => tallies.Where(tally => tally.Detector.Name == column).ToList());
        return $"| {name} | {string.Join(" | ", cells.Select(cell => cell.Count > 0 ? show(cell) : ""))} |";
    }

    private static string Catches(Tally tally) => Alarms(tally.Failed, tally.Inconclusive) + (HasOwnSetting(tally) ? "†" : "");

    private static string Alarms(int failed, int inconclusive) =>
        inconclusive == 0 ? $"{failed}" : failed == 0 ? $"{inconclusive}?" : $"{failed} + {inconclusive}?";
}
