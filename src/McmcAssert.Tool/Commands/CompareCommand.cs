using System.CommandLine;
using McmcAssert.Checks;
using McmcAssert.Planning;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Option<string[]> against = new("--against")
    {
        HelpName = "FILE...",
        Description =
            "The files of the earlier run. Without it or --baseline, give two FILEs: the earlier run and the new one.",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> json = new("--json") { Description = "Print the verdicts as JSON." };
    private readonly Terminal terminal;
    private readonly RunFiles files;
    private readonly ComparedMoments moments;
    private readonly ClaimOptions claims;

    public CompareCommand(Terminal terminal)
        : base("compare", "Check that a run has the same means as another run, or as a baseline.")
    {
        this.terminal = terminal;
        Add(against);
        var baseline = new BaselineFlags(this);
        (files, moments, claims) = (new(this, "The files of the new run."), new(this), new(this));
        Add(json);
        SetAction(parsed => VerdictOutput.Write(
            terminal, baseline.Parse(parsed) is { } options ? [WithBaseline(parsed, options)] : WithRun(parsed),
            parsed.GetValue(json)));
    }

    private Verdict WithBaseline(ParseResult parsed, BaselineOptions baseline)
    {
        if (parsed.GetValue(against) is [_, ..])
        {
            throw new UsageException("Give --against or --baseline, not both.");
        }

        moments.RequireNone(parsed);
        var draws = files.Read(parsed, terminal);
        var variables = files.Selected(parsed, draws);
        var tolerances = variables.ToDictionary(variable => variable.Name, claims.BaselineTolerances(parsed, draws));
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
            _ => throw new UsageException(
                "Say what to compare with: --against FILE..., --baseline JSON, or exactly two files."),
        };
        var (before, after) = (files.Read(parsed, terminal, beforePaths), files.Read(parsed, terminal, afterPaths));
        var variables = files.Selected(parsed, after);
        var pairs = new VariablePairs(before, after, variables, files.Patterns(parsed), "runs has");
        var scales = variables.ToDictionary(
            variable => variable, variable => VariableScale.Of(pairs.Earlier(variable)));
        var tolerance = claims.Tolerances(parsed, after, variable => scales[variable]);
        var declare = claims.Declarations(parsed, after);
        var products = moments.Products(parsed, variables, variable => scales[variable], tolerance);
        var alpha = AlphaLedger.OfEach(claims.Alpha(parsed), variables.Count + products.Count);
        var tolerances = variables.Select(tolerance).ToList();

        // A product's draws are made only when its turn comes, since there may be thousands.
        List<Func<Verdict>> checks =
        [
            .. variables.Zip(tolerances, (one, tol) => (Func<Verdict>)(() => Compare(Earlier(one), declare(one), tol))),
            .. products.Select(one => (Func<Verdict>)(() => Compare(one.Of(Earlier), one.Of(declare), one.Tolerance))),
        ];
        using var progress = terminal.Progress("Comparing");
        return progress.Map(checks, check => check());

        RecordedDraws Earlier(RecordedDraws variable) => pairs.Earlier(variable).DeclaredAs(declare(variable));

        Verdict Compare(RecordedDraws earlier, RecordedDraws later, double tol)
        {
            var run = new CheckRun(nameof(Mcmc.SameMean), alpha, options: null, new("", "", "", 0));
            run.Note(pairs.Notes);
            var measurement = RecordedChecks.Prepare(run, claims.Method(parsed), [earlier], [later]);
            return ComparisonCheck.Judge(run, measurement, [later.Name], [tol], alpha);
        }
    }
}
