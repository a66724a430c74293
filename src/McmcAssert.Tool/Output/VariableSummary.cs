using System.Globalization;
using McmcAssert.Checks;
using McmcAssert.Draws;
using McmcAssert.Estimators;

namespace McmcAssert.Tool.Output;

/// <summary>One row of the summary, as the terminal, the JSON and the report show it.</summary>
internal sealed record VariableSummary(RecordedDraws Draws, DrawSummary Figures)
{
    private const string None = "-";

    public static string[] Headings { get; } =
        ["variable", "mean", "MCSE", "SD", "5%", "50%", "95%", "bulk ESS", "tail ESS", "R-hat"];

    public string[] Cells =>
    [
        Draws.Name,
        Location(Figures.Mean),
        Spread(Figures.McseMean.Value, 2),
        Spread(Figures.StandardDeviation, 3),
        Location(Figures.Quantile5),
        Location(Figures.Median),
        Location(Figures.Quantile95),
        Ess(Figures.EssBulk),
        Ess(Figures.EssTail),
        Ratio(Figures.Rhat),
    ];

    /// <summary>Null unless superchains were given.</summary>
    public Diagnostic? RhatNested { get; private init; }

    private Symptoms Symptoms { get; } = new(Draws, Figures.ParetoK);

    // Found here, on all cores, since it takes a pass over the draws.
    private string? Objection { get; } = Draws.Objection;

    private UndefinedReason? Undefined =>
        Figures.EssBulk.Undefined ?? Figures.Rhat.Undefined ?? Figures.McseMean.Undefined ?? Figures.EssTail.Undefined;

    public static VariableSummary[] Of(
        IReadOnlyList<RecordedDraws> variables, Terminal terminal, int? superchains = null)
    {
        using var progress = terminal.Progress("Summarising");
        return progress.Map(variables, variable => new VariableSummary(variable, Diagnostics.Summarize(variable.Chains))
        {
            RhatNested = superchains is { } count
                ? Diagnostics.RhatNested(
                    variable.Values, [.. variable.Values.Select((_, chain) => chain / (variable.Values.Count / count))])
                : null,
        });
    }

    public static string Ratio(Diagnostic rhat) => rhat.Value switch
    {
        double.NaN => None,
        double.PositiveInfinity => "∞",
        < 1000 => rhat.Value.ToString("F3", CultureInfo.InvariantCulture),
        _ => Text.Number(rhat.Value, 3),
    };

    /// <summary>What a reader of these rows has to know about them.</summary>
    public static IEnumerable<string> Remarks(IReadOnlyList<VariableSummary> rows, DrawSet draws) =>
    [
        .. rows.Select(row => row.Objection).OfType<string>().Take(1).Select(Objections.AsSentence),
        .. rows.Where(
            row => row.Figures.Count != row.Figures.DrawsPerChain * row.Draws.Chains.Count).Take(1).Select(row =>
            "The chains differ in length. MCSE, ESS and R-hat use the first "
            + $"{Counted.Of(row.Figures.DrawsPerChain, "draw")} of each."),
        .. rows.Where(row => row.Undefined is not null).GroupBy(
            row => row.Undefined!.Value, row => row.Draws.Name).Select(same =>
            $"Some figures are undefined for {VariableNames.List([.. same])}: {Diagnostic.Explain(same.Key)}."),
        .. DrawRemarks.For([.. rows.Select(row => row.Symptoms)], draws.Energy),
        .. OnChance(rows),
    ];

    public object ToJson() => new
    {
        Draws.Name,
        Figures.Mean,
        Sd = Figures.StandardDeviation,
        McseMean = Figures.McseMean.Value,
        EssBulk = Figures.EssBulk.Value,
        EssTail = Figures.EssTail.Value,
        Rhat = Figures.Rhat.Value,
        Q5 = Figures.Quantile5,
        Figures.Median,
        Q95 = Figures.Quantile95,
        Draws = Figures.Count,
        Undefined,
        ParetoKhat = Figures.ParetoK.Value,
        RhatNested = RhatNested?.Value,
    };

    private static IEnumerable<string> OnChance(IReadOnlyList<VariableSummary> rows)
    {
        var limits = new ConvergenceLimits();
        var beyond = rows.Where(row => row.Figures.Rhat.Value > limits.MaxRhat).OrderByDescending(
            row => row.Figures.Rhat.Value).ToList();
        return beyond.All(row => row.Figures.EssBulk.Value >= limits.MinEss)
            && DrawRemarks.OnChance(beyond.ConvertAll(row => row.Draws), rows.Count) is { } chance
            ? [$"R-hat is above {Text.Number(limits.MaxRhat)} for "
                + $"{VariableNames.List(beyond.ConvertAll(row => row.Draws.Name))}. {chance}"]
            : [];
    }

    private static string Spread(double value, int digits) =>
        double.IsNaN(value)
            ? None
            : Text.Number(value, value is >= 1 and < 1e6 ? Math.Max(digits, (int)Math.Log10(value) + 1) : digits);

    private static string Ess(Diagnostic ess) => ess.Undefined is null ? Text.Count((long)ess.Value) : None;

    /// <summary>Down to a thousandth or so of the spread, however large the value.</summary>
    private string Location(double value)
    {
        var digits = Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(Figures.StandardDeviation)) + 3;
        return double.IsNaN(value)
            ? None
            : Text.Number(value, double.IsFinite(digits) ? (int)Math.Clamp(digits, 4, 17) : 6);
    }
}
