using System.Globalization;
using System.Text.RegularExpressions;

namespace McmcAssert.Commands;

/// <summary>Tells the failures of Slurm's <c>srun</c> from those of the sampler that it starts. See srun(1).</summary>
internal static partial class Slurm
{
    private const int OutOfMemory = 253;

    // No signal, shell or sysexits(3) convention gives this code.
    private const int DefaultErrorCode = 213;

    // Programs use 1 and 2 for their own errors.
    private const int LeastDistinctCode = 3;

    /// <summary>Without these, srun exits with 1 when it fails, as most samplers do.</summary>
    public static IReadOnlyList<(string Name, int Code)> ExitCodes { get; } =
        [.. new[] { "SLURM_EXIT_ERROR", "SLURM_EXIT_IMMEDIATE" }.Select(name => (name, CodeFor(name)))];

    /// <summary>Words that continue "the command", if it was Slurm that lost the run.</summary>
    public static string? ExplainLoss(ProcessExit exit, IReadOnlyList<string> command)
    {
        // A script may call srun, and then only the error output shows it.
        if (!command.Append(exit.EndOfError).Any(Srun().IsMatch))
        {
            return null;
        }

        // The manual reserves a code for this, but srun itself turns that code into 1.
        if (exit.Code == OutOfMemory || ReportsNoMemory().IsMatch(exit.EndOfError))
        {
            return $"ran out of the memory that Slurm gave it (exit code {exit.Code}).";
        }

        // A sampler may catch the signal that cancels it, and exit with any code.
        return ExitCodes.Any(known => known.Code == exit.Code) || ReportsCancelling().IsMatch(exit.EndOfError)
            ? $"was not run to its end by Slurm (exit code {exit.Code}), as when a job is cancelled or no node is free."
            : null;
    }

    private static int CodeFor(string variable) =>
        byte.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out var chosen)
        && chosen >= LeastDistinctCode
            ? chosen
            : DefaultErrorCode;

    [GeneratedRegex(@"\b(srun|slurmstepd)\b")]
    private static partial Regex Srun();

    [GeneratedRegex(@"srun: error: [^|]*: (Out Of Memory|Exited with exit code 253)")]
    private static partial Regex ReportsNoMemory();

    [GeneratedRegex(@"\*\*\* (STEP|JOB) [^|]* CANCELLED AT |srun: Job step aborted|srun: error: Node failure on ")]
    private static partial Regex ReportsCancelling();
}
