using McmcAssert.Commands;
using McmcAssert.Draws;
using McmcAssert.Tool.Output;
using McmcAssert.Tool.Report;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The part of a run's report that plots each command's pilot, for the check with the worst outcome.</summary>
internal sealed class PilotSections
{
    private readonly List<(string Command, PilotRuns Runs)> watched = [];
    private List<(string Command, PhaseDraws? Kept)> shown = [];
    private Verdict? worst;

    /// <summary>The options, with what it takes to see the command's runs.</summary>
    public CommandOptions Watch(IReadOnlyList<string> command, CommandOptions options)
    {
        var runs = new PilotRuns();
        watched.Add((CommandLine.Show(command), runs));
        return options with { OnPlanned = runs.Expect, OnFinished = runs.Add };
    }

    public void CheckEnded(Verdict verdict)
    {
        var draws = watched.ConvertAll(one => (one.Command, one.Runs.Take()));
        if (worst is null || Outcomes.Rank(verdict.Outcome) < Outcomes.Rank(worst.Outcome))
        {
            (worst, shown) = (verdict, draws);
        }
    }

    public Html ToHtml(Terminal terminal) =>
        Html.Of($"{shown.Where(one => one.Kept is not null).Select(one => Section(one.Command, one.Kept!, terminal))}");

    private Html Section(string command, PhaseDraws kept, Terminal terminal)
    {
        var chains = kept.Draws.Variables[0].Values;
        var whose = shown.Count > 1 ? Html.Of($" of <code>{command}</code>") : Html.Empty;
        var thinning = kept.Stride > 1 ? $" One draw in {Text.Count(kept.Stride)} was kept, and is counted below." : "";
        var rows = VariableSummary.Of(kept.Draws.Variables, terminal);

        // What leaves a check undecided is often not the variable that it is about, so then R-hat sets the order.
        Verdict[] failed = worst!.Outcome == Outcome.Failed ? [worst] : [];
        return Html.Of($"""
            <h2 class="phase">Draws{whose}: {kept.Phase}</h2>
            <p>Each chain below is one of {Counted.Of(chains.Count, "run")} of the {worst.Check} check, with any start
            that the check drops as burn-in. Of a run with several chains, the first is shown.{thinning}</p>
            {DrawSections.Of(kept.Draws, rows, new(), failed, terminal)}
            """);
    }
}
