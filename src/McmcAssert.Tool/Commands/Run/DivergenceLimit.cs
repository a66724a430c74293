using System.CommandLine;
using McmcAssert.Checks;
using McmcAssert.Commands;
using McmcAssert.Draws;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The option that limits a command's divergent transitions.</summary>
internal sealed class DivergenceLimit
{
    private readonly Option<double?> most = Numbers.WholeFrom(0).Option(
        "--max-divergences", "N",
        "Fail if more transitions than this diverged, in all runs together. By default they are only counted.");

    public DivergenceLimit(Command command) => command.Add(most);

    /// <summary>No verdict unless a limit is given.</summary>
    public IEnumerable<Verdict> Judge(ParseResult parsed, DivergenceCount count)
    {
        if ((long?)parsed.GetValue(most) is not { } limit)
        {
            return [];
        }

        var run = new CheckRun("Divergences", alpha: null, options: null, new("", "", "", 0))
        {
            RecordedDraws = count.Transitions,
            Plan = new("none, since this is a count and has no error rate", Assurance.Guaranteed),
        };
        var counted = $"{Text.Count(count.Diverged ?? 0)} of {Counted.Of(count.Transitions, "transition")} diverged, "
            + $"and {most.Name} is {Text.Count(limit)}.";
        var (outcome, reason) = count.Diverged switch
        {
            null => (Outcome.Inconclusive, $"{most.Name} is set, but no run of a check has recorded divergences."),
            var diverged => (diverged > limit ? Outcome.Failed : Outcome.Passed, counted),
        };
        run.Findings = [new("divergences", outcome, count.Diverged ?? double.NaN) { EstimateLabel = "count" }];
        return [run.Judge(() => (outcome, reason))];
    }
}
