using McmcAssert.Draws;

namespace McmcAssert.Commands;

/// <summary>A start gave no usable draws, and another might. The message continues "the command".</summary>
internal sealed class LostRunException(string message) : Exception(message)
{
    /// <summary>False where the loss is no evidence against the sampler.</summary>
    public bool IsFault { get; init; } = true;

    /// <summary>A sentence for when no try is left, with a space before it; often none.</summary>
    public string Advice { get; init; } = "";

    public static LostRunException From(ProcessExit exit, IReadOnlyList<string> command, int draws, TimeSpan? timeout)
    {
        // JAGS, for one, reports its errors on standard output.
        var said = exit is { EndOfError: "", EndOfOutput: [_, ..] end } ? $" Its standard output ends: \"{end}\"." : "";
        if (exit.Code is not { } code)
        {
            var seconds = Text.Number(timeout!.Value.TotalSeconds);
            var unfinished = Counted.Of(draws, "draw");
            return new($"timed out: it had not finished {unfinished} after {seconds} s, and was ended.{said}")
            {
                IsFault = false,
                Advice = $" If it is only slow, raise {Vocabulary.Current.RunTimeout}.",
            };
        }

        // 128 and SIGHUP, SIGINT, SIGKILL or SIGTERM: a scheduler, the system or a person ended it.
        var loss = code is 129 or 130 or 137 or 143
            ? $"was killed (exit code {code}), as when a job is cancelled or memory runs out."
            : Slurm.ExplainLoss(exit, command);
        return loss is null
            ? new(FormattableString.Invariant($"exited with code {code}.{said}"))
            : new(loss + said)
            {
                IsFault = false,
                Advice = $" Raise {Vocabulary.Current.Retries} to have a lost run repeated.",
            };
    }

    /// <summary>Leaves out the run's folder, whose name differs each time.</summary>
    public static LostRunException Unreadable(DrawFileException error, string folder)
    {
        var cause = error.Message.Replace(
            LabelledLines.OneLine(folder) + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        return new(Path.GetFileName(error.Path) == RunFolder.StandardOutputName
            ? $"wrote nothing to {{output}}, and its standard output cannot be read as draws ({cause.TrimEnd('.')})."
            : $"wrote something that cannot be read as draws ({cause.TrimEnd('.')}).");
    }
}
