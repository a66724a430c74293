using System.CommandLine;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

internal sealed class SummaryCommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Print JSON, with null for what is undefined." };
    private readonly RunFiles files;

    public SummaryCommand(Terminal terminal)
        : base("summary", "Show the mean, MCSE, SD, quantiles, ESS and R-hat of each variable.")
    {
        files = new(this);
        Add(json);
        SetAction(parsed => Run(parsed, terminal));
    }

    private void Run(ParseResult parsed, Terminal terminal)
    {
        var draws = files.Read(parsed, terminal);
        var rows = VariableSummary.Of(files.Selected(parsed, draws), terminal);
        List<string> notes = [.. draws.Notes, .. VariableSummary.Remarks(rows)];
        if (parsed.GetValue(json))
        {
            JsonOutput.Write(terminal.Out, new
            {
                Variables = rows.Select(row => row.ToJson()),
                Format = draws.Format.ToString().ToLowerInvariant(),
                Chains = draws.Variables[0].Chains.Count,
                draws.Divergences,
                Notes = notes,
            });
            return;
        }

        terminal.Out.WriteLine(Wording.Describe(draws));
        terminal.Out.WriteLine();
        TextTable.Write(terminal.Out, [VariableSummary.Headings, .. rows.Select(row => row.Cells)]);
        if (notes.Count > 0)
        {
            terminal.Out.WriteLine();
            notes.ForEach(note => terminal.Out.WriteLine($"note: {note}"));
        }
    }
}
