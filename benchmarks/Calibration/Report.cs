using MathNet.Numerics.Statistics;

namespace McmcAssert.Calibration;

/// <summary>The Markdown tables of docs/calibration.md.</summary>
internal static class Report
{
    public static IEnumerable<string> Lines(IReadOnlyList<Cell> cells) =>
    [
        .. ByAssertion(cells),
        "",
        .. BySampler([.. cells.Where(cell => cell.Assertion == ChainAssertion.Main)]),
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
           let rates = Cell.Alphas.Select(alpha => row.Where(cell => cell.Alpha == alpha).Select(cell => cell.Share).ToList())
           select $"| {row.Key.Assertion} | {Words(row.Key.Facts)} | {row.DistinctBy(cell => cell.Sampler).Count()} | "
               + $"{string.Join(" | ", rates.Select(shares => shares.Count == 0 ? "– | –" : $"{100 * shares.Average():F2}% | {100 * shares.Max():F1}%"))} |",
    ];

    private static IEnumerable<string> BySampler(IReadOnlyList<Cell> cells)
    {
        var columns = (from facts in new[] { Facts.Nothing, Facts.ReversibleOnly } from alpha in Cell.Alphas select (Facts: facts, Alpha: alpha)).ToList();
        var samplers = cells.Select(cell => cell.Sampler).Distinct().ToList();
        return
        [
            $"| Sampler | Declared steps, 0.05 | {string.Join(" | ", columns.Select(column => $"{Words(column.Facts)}, {column.Alpha}"))} |",
            "|---|--:|--:|--:|--:|--:|",
            .. samplers.Select(
                sampler => Row(sampler, $"{Steps(sampler, Facts.Declared, Cell.Alphas[0]):N0}", (facts, alpha) => Ratio(sampler, facts, alpha))),
            Row("**Median**", "", (facts, alpha) => samplers.Select(sampler => Ratio(sampler, facts, alpha)).OfType<double>().Median()),
        ];

        double? Steps(string sampler, Facts facts, double alpha) =>
            cells.FirstOrDefault(cell => (cell.Sampler, cell.Facts, cell.Alpha) == (sampler, facts, alpha))?.MedianSteps;

        double? Ratio(string sampler, Facts facts, double alpha) => Steps(sampler, facts, alpha) / Steps(sampler, Facts.Declared, alpha);

        string Row(string name, string steps, Func<Facts, double, double?> ratio) =>
            $"| {name} | {steps} | {string.Join(" | ", columns.Select(column => ratio(column.Facts, column.Alpha) is > 0 and var times ? $"{times:F1}" : "–"))} |";
    }

    private static string Words(Facts facts) => facts switch
    {
        Facts.Declared => "declared",
        Facts.ReversibleOnly => "reversible",
        _ => "nothing",
    };
}
