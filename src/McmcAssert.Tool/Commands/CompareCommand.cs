using System.CommandLine;
using McmcAssert.Draws;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Option<string[]> against = new("--against")
    {
        HelpName = "FILE...",
        Description = "The files of the earlier run. Without it or --baseline, give two FILEs: the earlier run and the new one.",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> json = new("--json") { Description = "Print the verdicts as JSON." };
    private readonly Terminal terminal;
    private readonly RunFiles files;
    private readonly ClaimOptions claims;

    public CompareCommand(Terminal terminal)
        : base("compare", "Check that a run has the same means as another run, or as a baseline.")
    {
        this.terminal = terminal;
        Add(against);
        var baseline = new BaselineFlags(this);
        (files, claims) = (new(this, "The files of the new run."), new(this));
        Add(json);
        SetAction(parsed => VerdictOutput.Write(
            terminal, baseline.Parse(parsed) is { } options ? [WithBaseline(parsed, options)] : WithRun(parsed), parsed.GetValue(json)));
    }

    private Verdict WithBaseline(ParseResult parsed, BaselineOptions baseline)
    {
        if (parsed.GetValue(against) is [_, ..])
        {
            throw new UsageException("Give --against or --baseline, not both.");
        }

        var draws = files.Read(parsed, terminal);
        var variables = files.Selected(parsed, draws);
        var tolerances = variables.ToDictionary(variable => variable.Name, claims.Tolerances(parsed, draws));
        return Mcmc.MatchesBaseline(
            [.. variables.Select(claims.Declarations(parsed, draws))],
            tolerances.Values.Min(),
            claims.Alpha(parsed),
            baseline: baseline with { Tolerances = tolerances },
            method: claims.Method(parsed),
            expression: "");
    }

    private Verdict[] WithRun(ParseResult parsed)
    {
        var (beforePaths, afterPaths) = (parsed.GetValue(against), files.Paths(parsed)) switch
        {
            ([_, ..] earlier, var later) => (earlier, later),
            (_, [var earlier, var later]) => ([earlier], [later]),
            _ => throw new UsageException("Say what to compare with: --against FILE..., --baseline JSON, or exactly two files."),
        };
        var (before, after) = (files.Read(parsed, terminal, beforePaths), files.Read(parsed, terminal, afterPaths));
        var variables = files.Selected(parsed, after);
        var unmatched = variables.Where(variable => before.Find(variable.Name) is null)
            .Concat(files.Selected(parsed, before).Where(variable => after.Find(variable.Name) is null));
        if (unmatched.Select(variable => variable.Name).ToList() is [_, ..] names)
        {
            throw new UsageException($"Only one of the runs has {VariableNames.List(names)}. Name the variables to compare with --variable.");
        }

        var tolerance = claims.Tolerances(parsed, after);
        var (declareBefore, declareAfter) = (claims.Declarations(parsed, before), claims.Declarations(parsed, after));
        var (alpha, method) = (claims.Alpha(parsed) / variables.Count, claims.Method(parsed));
        var pairs = variables.Select(
            variable => (Before: declareBefore(before[variable.Name]), After: declareAfter(variable), Tol: tolerance(variable))).ToList();
        using var progress = terminal.Progress("Comparing");
        return progress.Map(pairs, pair => Mcmc.SameMean(pair.Before, pair.After, pair.Tol, alpha, method: method, expression: ""));
    }
}
