using McmcAssert.Estimators;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Report;

/// <summary>The table of variables, and their plots.</summary>
internal static class DrawSections
{
    // Beyond these a page is slow to open and of no more use.
    private const int MostRows = 2000;
    private const int MostPlotted = 30;

    /// <param name="rows">The variables of <paramref name="draws"/> that are to be shown.</param>
    public static Html Of(
        DrawSet draws,
        IReadOnlyList<VariableSummary> rows,
        ConvergenceLimits limits,
        IReadOnlyList<Verdict> verdicts,
        Terminal terminal)
    {
        var ranks = verdicts.SelectMany(verdict => verdict.Findings)
            .GroupBy(finding => finding.Name, finding => Outcomes.Rank(finding.Outcome))
            .ToDictionary(same => same.Key, same => same.Min());
        var worstFirst = rows.OrderBy(row => ranks.GetValueOrDefault(row.Draws.Name, int.MaxValue))
            .ThenByDescending(row => row.Figures.Rhat.Value).ToList();
        var listed = worstFirst.Take(MostRows).ToHashSet();
        var divergences = new Divergences(draws);
        using var progress = terminal.Progress("Plotting");
        var plots = progress.Map([.. worstFirst.Take(MostPlotted)], row => Plots(row, divergences));
        var drawable = rows.Where(row => WhyNotDrawn(row) is null).Select(row => row.Draws);
        var divergent = divergences.Count > 0 && divergences.Fit(rows[0].Draws)
            ? Html.Of($"""<span class="chain">{SamplerPlots.Dot(Palette.Divergence)}divergence</span>""")
            : Html.Empty;
        return Html.Of($"""
            {SamplerPlots.OfDivergences(divergences, drawable)}
            {SamplerPlots.OfEnergy(draws.Energy)}
            <h2>Chains</h2>
            <p class="key">{divergent}{Legend(rows[0].Draws.Chains.Count)}Worst first. Chains that mix well have
            overlapping traces and level ranks. {ExplainBand(rows[0].Draws)} {Shortened(rows.Count, MostPlotted)}</p>
            {plots}
            <h2>Summary</h2>
            <p class="key">Marked: R-hat above {Text.Number(limits.MaxRhat)}, and ESS below
            {Text.Number(limits.MinEss)}. {Shortened(rows.Count, MostRows)}</p>
            <div class="scroll"><table>
            <thead><tr>{VariableSummary.Headings.Select(heading => Html.Of($"<th>{heading}</th>"))}</tr></thead>
            <tbody>{rows.Where(listed.Contains).Select(row => Row(row, limits))}</tbody>
            </table></div>
            """);
    }

    private static string ExplainBand(RecordedDraws draws) => ChainPlots.HasRankBand(draws)
        ? $"The shaded band holds all ranks of about {Text.Number(100 * RankHistogram.BandLevel)}% of such variables "
            + "(a beta approximation with Bonferroni's correction). A wide band means slow mixing, and its level "
            + "needs 100 effective draws a chain."
        : "";

    private static string Shortened(int count, int most) => count > most
        ? $"These are the worst {Text.Count(most)} of {Text.Count(count)} variables; choose others with --variable."
        : "";

    // The ranks of a constant are level, which would look like good mixing.
    private static UndefinedReason? WhyNotDrawn(VariableSummary row) =>
        !double.IsFinite(row.Figures.Mean) ? UndefinedReason.NonFinite
        : row.Figures.StandardDeviation == 0 ? UndefinedReason.Constant
        : null;

    private static Html Legend(int chains)
    {
        var entries = Palette.Chains.Take(chains).Select(Palette.Css).Select((colour, i) =>
            Html.Of($"""<span class="chain"><i style="background:{colour}"></i>chain {Text.Count(i + 1)}</span>"""));
        var left = chains - Palette.Chains.Count;
        return Html.Of($"{entries} {(left > 0 ? $"The other {Text.Count(left)} are not drawn. " : "")}");
    }

    private static Html Plots(VariableSummary row, Divergences divergences)
    {
        var cells = row.Cells;
        var figures = WhyNotDrawn(row) is { } reason
            ? Html.Of($"<p>Not drawn, since {Diagnostic.Explain(reason)}.</p>")
            : Html.Of($"""
                {Figure("Trace, by draw", ChainPlots.Trace(row.Draws, divergences))}
                {Figure("Ranks, relative to uniform", ChainPlots.Ranks(row.Draws))}
                {Figure("Autocorrelation, by lag", ChainPlots.Autocorrelation(row.Draws, row.Figures))}
                """);
        return Html.Of($"""
            <section>
            <h3><code>{row.Draws.Name}</code>
            <small>mean {cells[1]} · R-hat {cells[^1]} · bulk ESS {cells[^3]}</small></h3>
            <div class="plots">{figures}</div>
            </section>
            """);
    }

    private static Html Figure(string caption, Html plot) =>
        Html.Of($"<figure><figcaption>{caption}</figcaption>{plot}</figure>");

    private static Html Row(VariableSummary row, ConvergenceLimits limits)
    {
        bool[] beyond =
        [
            row.Figures.EssBulk.Value < limits.MinEss,
            row.Figures.EssTail.Value < limits.MinEss,
            row.Figures.Rhat.Value > limits.MaxRhat,
        ];
        var first = VariableSummary.Headings.Length - beyond.Length;
        var cells = row.Cells.Select((cell, i) =>
            i >= first && beyond[i - first] ? Html.Of($"<td><mark>{cell}</mark></td>") : Html.Of($"<td>{cell}</td>"));
        return Html.Of($"<tr>{cells}</tr>");
    }
}
