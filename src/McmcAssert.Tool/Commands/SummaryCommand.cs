using System.CommandLine;
using McmcAssert.Draws;
using McmcAssert.Estimators;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

internal sealed class SummaryCommand : Command
{
    private readonly Option<double?> superchains = Numbers.WholeFrom(2).Option(
        "--superchains", "N",
        "Add nested R-hat, for many short chains. They form N equal groups, in order, and each group shares a start.");

    private readonly Option<bool> multivariate =
        new("--multivariate") { Description = "Add the ESS of all the variables' means together." };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON, with null for what is undefined." };
    private readonly RunFiles files;

    public SummaryCommand(Terminal terminal)
        : base("summary", "Show the mean, MCSE, SD, quantiles, ESS and R-hat of each variable.")
    {
        files = new(this);
        Array.ForEach<Option>([superchains, multivariate, json], Add);
        SetAction(parsed => Run(parsed, terminal));
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        var draws = files.Read(parsed, terminal);
        var (variables, groups) = (files.Selected(parsed, draws), (int?)parsed.GetValue(superchains));
        if (variables.FirstOrDefault(variable => variable.Chains.Count % groups > 0) is { } uneven)
        {
            throw new UsageException(
                $"{superchains.Name} must divide the number of chains, which is {Text.Count(uneven.Chains.Count)}.");
        }

        var rows = VariableSummary.Of(variables, terminal, groups);
        var jointEss = parsed.GetValue(multivariate)
            ? Diagnostics.EssMultivariate([.. variables.Select(variable => variable.Values)])
            : null;
        var ebfmi = draws.Energy?.Select(chain => Diagnostics.Ebfmi(chain)).ToList();
        List<string> notes = [.. draws.Notes, .. VariableSummary.Remarks(rows, draws)];
        if (parsed.GetValue(json))
        {
            JsonOutput.Write(terminal.Out, new
            {
                Variables = rows.Select(row => row.ToJson()),
                Format = draws.Format.ToString().ToLowerInvariant(),
                Chains = draws.Variables[0].Chains.Count,
                draws.Divergences,
                Notes = notes,
                Ebfmi = ebfmi?.Select(chain => chain.Value),
                EssMultivariate = jointEss?.Value,
            });
            return;
        }

        terminal.Out.WriteLine(Wording.Describe(draws));
        terminal.Out.WriteLine();
        TextTable.Write(
            terminal.Out,
            groups is null
                ? [VariableSummary.Headings, .. rows.Select(row => row.Cells)]
                : [[.. VariableSummary.Headings, "nested R-hat"], .. rows.Select(
                    row => (string[])[.. row.Cells, VariableSummary.Ratio(row.RhatNested!)])]);
        List<string> closing =
            [.. Describe(ebfmi), .. Describe(jointEss, variables.Count), .. notes.Select(note => $"note: {note}")];
        if (closing.Count > 0)
        {
            terminal.Out.WriteLine();
            closing.ForEach(terminal.Out.WriteLine);
        }
    }

    private static IEnumerable<string> Describe(List<Diagnostic>? ebfmi) =>
        ebfmi?.Any(chain => chain.Undefined is null) == true
            ? [$"E-BFMI by chain: {VariableNames.List(ebfmi.ConvertAll(VariableSummary.Ratio))}"]
            : [];

    private static IEnumerable<string> Describe(Diagnostic? jointEss, int variables) => jointEss switch
    {
        null => [],
        { Undefined: UndefinedReason.NotPositive } =>
            ["Multivariate ESS: undefined, since a variable is a linear function of others. Leave it out."],
        { Undefined: not null } => [$"Multivariate ESS: {jointEss}"],
        _ => [$"Multivariate ESS: {Text.Count((long)jointEss.Value)}. A 95% region within 5% of the target's "
            + "spread needs "
            + $"{Text.Count((long)Math.Ceiling(Diagnostics.EssMultivariateNeeded(variables)))}."],
    };
}
