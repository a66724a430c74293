namespace McmcAssert.Calibration;

/// <summary>The Markdown tables of docs/calibration.md.</summary>
internal static class Report
{
    public static IEnumerable<string> Lines(IReadOnlyList<Cell> cells) =>
    [
        .. ByAssertion(cells),
        "",
        $"{cells.Sum(cell => cell.Runs):N0} runs in {cells.Count} cells: {cells.Sum(cell => cell.Wrong):N0} wrong, of which "
        + $"{cells.Sum(cell => cell.Inconclusive):N0} "
            + $"inconclusive. Cells above alpha: {cells.Count(cell => cell.Share > cell.Alpha)}; beyond binomial noise: "
            + $"{cells.Count(cell => cell.ExceedsAlpha)}.",
    ];

    private static IEnumerable<string> ByAssertion(IEnumerable<Cell> cells) =>
    [
        "| Assertion | Facts | Samplers | Alpha 0.05: all | worst | Alpha 0.01: all | worst |",
        "|---|---|--:|--:|--:|--:|--:|",
        .. from cell in cells
           group cell by (cell.Assertion, cell.Facts) into row
           select $"| {row.Key.Assertion} | {Words(row.Key.Facts)} | {row.DistinctBy(cell => cell.Sampler).Count()} | "
               + $"{string.Join(" | ", Cell.Alphas.Select(alpha => Rates([.. row.Where(cell => cell.Alpha == alpha)])))} |",
    ];

    private static string Rates(List<Cell> cells) => cells.Count == 0
        ? "– | –"
        : $"{100.0 * cells.Sum(cell => cell.Wrong) / cells.Sum(cell => cell.Runs):F2}% | {100 * cells.Max(cell => cell.Share):F1}%";

    private static string Words(Facts facts) => facts switch
    {
        Facts.Declared => "declared",
        Facts.ReversibleOnly => "reversible",
        _ => "nothing",
    };
}
