using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace McmcAssert.Commands;

/// <summary>How a process ended.</summary>
/// <param name="Code">Null if it was ended for taking too long.</param>
internal sealed record ProcessExit(int? Code, string EndOfError, string EndOfOutput)
{
    /// <summary>What else was wrong with a run that has no exit of its own.</summary>
    public LostRunException? Loss { get; init; }
}

/// <summary>Runs a program to its end, without a shell.</summary>
internal static class ChildProcess
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PipePatience = TimeSpan.FromSeconds(2);

    /// <summary>Returns only once the program has ended, with all that it started.</summary>
    /// <param name="outputFile">Receives its standard output.</param>
    /// <exception cref="IOException">It cannot be started, or its output cannot be saved.</exception>
    public static ProcessExit Run(
        CommandLine line, string folder, string outputFile, TimeSpan? timeout, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var marker = ProcessTree.NewMarker();
        using var process = Start(line, folder, marker);
        var (tree, clock) = (new ProcessTree(process, marker), Stopwatch.StartNew());
        var output = new OutputPipe(process.StandardOutput.BaseStream, outputFile);
        var error = new OutputPipe(process.StandardError.BaseStream, null);

        // A program that waits for input then finds none, and does not hang.
        process.StandardInput.Close();

        var exited = process.WaitForExit(PollInterval);
        while (!exited && !MustStop())
        {
            tree.Refresh();
            exited = process.WaitForExit(PollInterval);
        }

        int? code = exited ? process.ExitCode : null;
        if (code == 0)
        {
            tree.AwaitIdle(cancellation);
        }

        tree.End();
        output.WaitUntilClosed(PipePatience);
        error.WaitUntilClosed(PipePatience);
        cancellation.ThrowIfCancellationRequested();
        return output.Failure is { } failure ? throw failure : new(code, error.End, output.End);

        bool MustStop() =>
            cancellation.IsCancellationRequested || clock.Elapsed > timeout || output.Failure is not null;
    }

    /// <summary>Starts the program, with its input and both of its outputs redirected.</summary>
    /// <exception cref="IOException">It cannot be started.</exception>
    public static Process Start(CommandLine line, string folder, string marker)
    {
        var name = line.Words[0];
        var program = ProgramPath.Find(name, folder, Environment.GetEnvironmentVariable("PATH"))
            ?? throw CannotStart(name, folder, "There is no such program on PATH");
        var start = new ProcessStartInfo(program, line.Words.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The run's seed is about to take the place of the suite's.
        start.Environment[SeedVariables.SavedSuite] = SeedVariables.SuiteSeed(Environment.GetEnvironmentVariable);
        start.Environment[marker] = "1";
        foreach (var (variable, value) in line.Variables)
        {
            start.Environment[variable] = value;
        }

        foreach (var (variable, code) in Slurm.ExitCodes)
        {
            start.Environment[variable] = code.ToString(CultureInfo.InvariantCulture);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            var cause = error.NativeErrorCode == 0
                ? "It is not a program"
                : new Win32Exception(error.NativeErrorCode).Message.TrimEnd('.');
            throw CannotStart(name, folder, cause, error);
        }
    }

    private static IOException CannotStart(string name, string folder, string cause, Exception? inner = null)
    {
        var advice = "";
        if (Path.GetFileName(name) == name && File.Exists(Path.Combine(folder, name)))
        {
            advice = $" To start the file of that name in {folder}, write {Path.Combine(".", name)}.";
        }
        else if (name.Contains(' ', StringComparison.Ordinal))
        {
            advice = " No shell is used, so give each argument as a word of its own.";
        }

        return new($"The program '{name}' cannot be started. {cause}.{advice}", inner);
    }
}
