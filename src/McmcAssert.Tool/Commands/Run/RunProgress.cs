using McmcAssert.Commands;
using McmcAssert.Draws;
using McmcAssert.Tool.Output;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>
/// Tells of starts, retries and reused runs. All of that goes to standard error, since it depends on timing and the
/// verdict does not.
/// </summary>
internal sealed class RunProgress : IProgress<McmcProgress>, IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.5);

    private readonly Terminal terminal;
    private readonly ProgressLine line;
    private readonly ITimer timer;
    private readonly long started;
    private volatile SamplerCommand[] commands = [];
    private volatile string phase = "trial runs";

    public RunProgress(Terminal terminal)
    {
        (this.terminal, line, started) = (terminal, terminal.Progress("Running"), terminal.Clock.GetTimestamp());

        // A run may take minutes, and reports nothing meanwhile.
        timer = terminal.Clock.CreateTimer(_ => line.Show($"{phase}, {Effort}"), null, Tick, Tick);
    }

    private string Effort =>
        $"{Counted.Of(commands.Sum(command => command.Starts), "start")} in "
        + $"{Text.Count((long)terminal.Clock.GetElapsedTime(started).TotalSeconds)} s";

    public void Watch(SamplerCommand command) => commands = [.. commands, command];

    public void Report(McmcProgress value) => phase = value.PlannedSteps is { } planned
        ? $"{value.Phase}, {Text.Count(value.Steps)} of at most {Text.Count(planned)} steps"
        : $"{value.Phase}, {Text.Count(value.Steps)} steps";

    public void Warn(string message) => line.Interject($"mcmc-assert: {LabelledLines.OneLine(message)}");

    /// <summary>
    /// Draws from an earlier day are always mentioned. The effort is only for someone who is watching.
    /// </summary>
    public void Conclude()
    {
        Dispose();
        if (commands.Sum(command => command.Reused) is > 0 and var reused)
        {
            Warn($"{Counted.Of(reused, "run")} came from the work folder; {Effort}.");
        }
        else if (terminal.ShowsProgress)
        {
            Warn($"{Effort}.");
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        line.Dispose();
    }
}
