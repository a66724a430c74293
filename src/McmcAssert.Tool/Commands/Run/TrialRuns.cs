using McmcAssert.Commands;
using McmcAssert.Running;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>
/// Short starts before any check. They show what the columns are, and whether the seed decides the draws.
/// </summary>
internal static class TrialRuns
{
    private const int Draws = 100;
    private const int Serial = RunSeeds.TrialSerial;

    /// <param name="triesAnotherSeed">
    /// For a plan that may be of one run, which could not show that every seed gives the same draws.
    /// </param>
    /// <returns>The draws of the first, which serve for their names alone.</returns>
    public static DrawSet Make(SamplerCommand command, McmcOptions options, bool triesAnotherSeed)
    {
        var key = new RunKey(RunSeeds.Of(options.Seed!.Value, Serial), Length(command));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);

        // A timer cannot wait for longer.
        if (options.TimeLimit - options.TimeSpent is { TotalDays: < 24 } left)
        {
            stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }

        try
        {
            var (first, again) = Twice(command, key, options.MaxDegreeOfParallelism > 1, stop.Token);
            if (first.Fingerprint() != again.Fingerprint())
            {
                command.Note(
                    "The command ignores the seed, or has other randomness too: two starts with one seed gave "
                    + "different draws. So --seed does not replay this check, and a retry is not the same run. "
                    + command.Describe(key));
            }
            else if (triesAnotherSeed && first.IsIrregular())
            {
                RequireOtherDraws(
                    command, key, first, key with { Seed = RunSeeds.Of(options.Seed.Value, Serial + 1) }, stop.Token);
            }

            return first.Draws;
        }
        catch (OperationCanceledException) when (!options.CancellationToken.IsCancellationRequested)
        {
            throw new UndecidableException(
                $"--time-limit ran out during a trial run of {Text.Count(key.Draws)} draws. {command.Describe(key)}");
        }
    }

    /// <summary>The draws that a trial asks for.</summary>
    public static int Length(SamplerCommand command) => Math.Min(Draws, command.Options.MaxDrawsPerRun ?? Draws);

    private static void RequireOtherDraws(
        SamplerCommand command, RunKey key, RunOutput output, RunKey other, CancellationToken cancellation)
    {
        if (command.Run(other, cancellation).Fingerprint() == output.Fingerprint())
        {
            throw new UndecidableException($"{TwinRuns.Describe(key.Seed, other.Seed)} {command.Describe(key)}");
        }
    }

    private static (RunOutput, RunOutput) Twice(
        SamplerCommand command, RunKey key, bool atOnce, CancellationToken cancellation)
    {
        var again = key with { IsRepeat = true };
        if (!atOnce)
        {
            return (command.Run(key, cancellation), command.Run(again, cancellation));
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var second = Task.Factory.StartNew(() => command.Run(again, stop.Token), TaskCreationOptions.LongRunning);
        try
        {
            return (command.Run(key, cancellation), second.GetAwaiter().GetResult());
        }
        finally
        {
            // If the first has failed, the second must not outlive the tool.
            stop.Cancel();
            Task.WaitAny([second], CancellationToken.None);
        }
    }
}
