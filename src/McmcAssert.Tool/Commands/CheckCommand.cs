using System.CommandLine;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

internal sealed class CheckCommand : Command
{
    public CheckCommand(Terminal terminal)
        : base("check", "Check that the chains have converged, and that means and quantiles are as expected.")
    {
        var (files, checks) = (new RunFiles(this), new CheckOptions(this));
        var json = new Option<bool>("--json") { Description = "Print the verdicts as JSON." };
        Add(json);
        SetAction(parsed =>
        {
            var draws = files.Read(parsed, terminal);
            return VerdictOutput.Write(
                terminal, checks.Run(parsed, draws, files.Selected(parsed, draws), terminal), parsed.GetValue(json));
        });
    }
}
