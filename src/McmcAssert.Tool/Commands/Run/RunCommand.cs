using System.CommandLine;
using System.Diagnostics;
using McmcAssert.Checks;
using McmcAssert.Commands;
using McmcAssert.Running;
using McmcAssert.Tool.Output;
using McmcAssert.Tool.Report;
using McmcAssert.Tool.Worker;

namespace McmcAssert.Tool.Commands.Run;

internal sealed class RunCommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Print the verdicts as JSON." };
    private readonly Terminal terminal;
    private readonly RunClaims claims;
    private readonly RunSettings settings;
    private readonly RunRecords records;
    private readonly DivergenceLimit divergenceLimit;
    private long? divergences;

    public RunCommand(Terminal terminal)
        : base("run", "Start a sampler as often and for as long as it takes to check its means and quantiles.")
    {
        this.terminal = terminal;
        (claims, divergenceLimit, settings, records) = (new(this), new(this), new(this), new(this));
        Add(json);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var words = settings.Command(parsed);
        claims.Validate(parsed);
        records.Prepare(parsed);

        var pilots = records.WantsPage(parsed) ? new PilotSections() : null;
        using var interruption = new Interruption();
        using var progress = new RunProgress(terminal);
        try
        {
            var verdicts = Judge(parsed, words, progress, pilots, interruption.Token);

            // A sampler that Ctrl-C reached first has not failed.
            interruption.Token.ThrowIfCancellationRequested();
            progress.Conclude();
            var code = VerdictOutput.Write(terminal, verdicts, parsed.GetValue(json), divergences);
            records.Write(parsed, words, verdicts, pilots?.ToHtml(terminal) ?? Html.Empty);
            return code;
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            progress.Warn("interrupted, with no verdict. Every run has been ended.");
            return interruption.ExitCode;
        }
    }

    private List<Verdict> Judge(
        ParseResult parsed,
        IReadOnlyList<string> words,
        RunProgress progress,
        PilotSections? pilots,
        CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var options = settings.ForChecks(parsed) with { Progress = progress, CancellationToken = cancellation };
        var pools = new List<WorkerPool>();
        try
        {
            var sampler = Try(words);
            var other = claims.Against(parsed) is { } otherWords ? Try(otherWords) : null;
            other?.Command.Divergences.Whose = " of the command in --against";
            var checks = claims.Checks(parsed, settings.WarmUp(parsed), sampler, other, WithTimeLeft);
            List<Verdict> verdicts = [.. checks.SelectMany(Make)];
            divergences = sampler.Command.Divergences.Diverged;
            return [.. verdicts, .. divergenceLimit.Judge(parsed, sampler.Command.Divergences)];
        }
        catch (CheckEndedException problem)
        {
            var run = new CheckRun("Run", claims.Alpha(parsed), options with { StopEarly = false }, new("", "", "", 0));
            return [run.Judge(() => throw problem)];
        }
        finally
        {
            pools.ForEach(pool => pool.Dispose());
        }

        TriedCommand Try(IReadOnlyList<string> some)
        {
            var how = settings.ForCommand(parsed) with { OnRetry = progress.Warn, OnSetAside = progress.Warn };
            if (settings.IsWorker(parsed))
            {
                pools.Add(new(some, how.RunTimeout));
                how = how with { Server = pools[^1] };
            }

            var command = new SamplerCommand(some, pilots?.Watch(some, how) ?? how);
            progress.Watch(command);
            return new(
                command, TrialRuns.Make(command, WithTimeLeft(), triesAnotherSeed: claims.MaySkipThePilot(parsed)));
        }

        List<Verdict> Make(Func<List<Verdict>> check)
        {
            var verdicts = check();
            pilots?.CheckEnded(verdicts.MinBy(verdict => Outcomes.Rank(verdict.Outcome))!);
            return verdicts;
        }

        McmcOptions WithTimeLeft() => options with { TimeSpent = clock.Elapsed };
    }
}
