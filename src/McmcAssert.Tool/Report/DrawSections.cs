using McmcAssert.Estimators;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Report;

/// <summary>The table of variables, and their plots.</summary>
internal static class DrawSections
{
    // Beyond these a page is slow to open and of no more use.
    private const int MostRows = 2000;
    private const int MostPlotted = 30;

    public static Html Of(IReadOnlyList<VariableSummary> rows, ConvergenceLimits limits, IReadOnlyList<Verdict> verdicts, Terminal terminal)
    {
        var ranks = verdicts.SelectMany(verdict => verdict.Findings).GroupBy(finding => finding.Name, finding => Outcomes.Rank(finding.Outcome))
            .ToDictionary(same => same.Key, same => same.Min());
        var worstFirst = rows.OrderBy(row => ranks.GetValueOrDefault(row.Draws.Name, int.MaxValue))
            .ThenByDescending(row => row.Figures.Rhat.Value).ToList();
        var listed = worstFirst.Take(MostRows).ToHashSet();
        using var progress = terminal.Progress("Plotting");
        var plots = progress.Map([.. worstFirst.Take(MostPlotted)], Plots);
        return Html.Of($"""
            <h2>Chains</h2>
            <p class="key">{Legend(rows[0].Draws.Chains.Count)}Worst first. Chains that mix well have overlapping traces and level ranks. {Shortened(rows.Count, MostPlotted)}</p>
            {plots}
            <h2>Summary</h2>
            <p class="key">Marked: R-hat above {Text.Number(limits.MaxRhat)}, and ESS below {Text.Number(limits.MinEss)}. {Shortened(rows.Count, MostRows)}</p>
            <div class="scroll"><table>
            <thead><tr>{VariableSummary.Headings.Select(heading => Html.Of($"<th>{heading}</th>"))}</tr></thead>
            <tbody>{rows.Where(listed.Contains).Select(row => Row(row, limits))}</tbody>
            </table></div>
            """);
    }

    private static string Shortened(int count, int most) =>
        count > most ? $"These are the worst {Text.Count(most)} of {Text.Count(count)} variables; choose others with --variable." : "";

    private static Html Legend(int chains)
    {
        var entries = Palette.Chains.Take(chains).Select((colour, i) =>
            Html.Of($"""<span class="chain"><i style="background:{Palette.Css(colour)}"></i>chain {Text.Count(i + 1)}</span>"""));
        return Html.Of(
            $"{entries} {(chains > Palette.Chains.Count ? $"The other {Text.Count(chains - Palette.Chains.Count)} are not drawn. " : "")}");
    }

    private static Html Plots(VariableSummary row)
    {
        var cells = row.Cells;

        // The ranks of a constant are level, which would look like good mixing.
        var obstacle = !double.IsFinite(row.Figures.Mean) ? UndefinedReason.NonFinite
            : row.Figures.StandardDeviation == 0 ? UndefinedReason.Constant
            : (UndefinedReason?)null;
        var figures = obstacle is null
            ? Html.Of($"""
                <figure><figcaption>Trace, by draw</figcaption>{ChainPlots.Trace(row.Draws)}</figure>
                <figure><figcaption>Ranks, relative to uniform</figcaption>{ChainPlots.Ranks(row.Draws)}</figure>
                <figure><figcaption>Autocorrelation, by lag</figcaption>{ChainPlots.Autocorrelation(row.Draws, row.Figures)}</figure>
                """)
            : Html.Of($"<p>Not drawn, since {Diagnostic.Explain(obstacle.Value)}.</p>");
        return Html.Of($"""
            <section>
            <h3><code>{row.Draws.Name}</code> <small>mean {cells[1]} · R-hat {cells[^1]} · bulk ESS {cells[^3]}</small></h3>
            <div class="plots">{figures}</div>
            </section>
            """);
    }

    private static Html Row(VariableSummary row, ConvergenceLimits limits)
    {
        bool[] beyond = [row.Figures.EssBulk.Value < limits.MinEss, row.Figures.EssTail.Value < limits.MinEss, row.Figures.Rhat.Value > limits.MaxRhat];
        var first = VariableSummary.Headings.Length - beyond.Length;
        var cells = row.Cells.Select((cell, i) =>
            i >= first && beyond[i - first] ? Html.Of($"<td><mark>{cell}</mark></td>") : Html.Of($"<td>{cell}</td>"));
        return Html.Of($"<tr>{cells}</tr>");
    }
}
