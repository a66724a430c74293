using System.ComponentModel;
using System.Diagnostics;

namespace McmcAssert.Commands;

/// <summary>How a process ended.</summary>
/// <param name="Code">Null if it was ended for taking too long.</param>
internal sealed record ProcessExit(int? Code, string EndOfError, string EndOfOutput);

/// <summary>Runs a program to its end, without a shell.</summary>
internal static class ChildProcess
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PipePatience = TimeSpan.FromSeconds(2);

    /// <param name="outputFile">Receives its standard output.</param>
    /// <exception cref="IOException">It cannot be started, or its output cannot be saved.</exception>
    /// <exception cref="OperationCanceledException">Thrown only once it has been ended, with all that it started.</exception>
    public static ProcessExit Run(CommandLine line, string folder, string outputFile, TimeSpan? timeout, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var process = Start(line, folder);
        var (tree, clock) = (new ProcessTree(process), Stopwatch.StartNew());
        var (output, error) = (new OutputPipe(process.StandardOutput.BaseStream, outputFile), new OutputPipe(process.StandardError.BaseStream, null));

        // A program that waits for input then finds none, and does not hang.
        process.StandardInput.Close();

        var exited = process.WaitForExit(PollInterval);
        while (!exited && !cancellation.IsCancellationRequested && !(clock.Elapsed > timeout) && output.Failure is null)
        {
            tree.Refresh();
            exited = process.WaitForExit(PollInterval);
        }

        int? code = exited ? process.ExitCode : null;

        // A pipe that stays open is held by something that the command left running.
        if (code != 0 || cancellation.IsCancellationRequested || !PipesClose())
        {
            tree.End();
            PipesClose();
        }

        cancellation.ThrowIfCancellationRequested();
        return output.Failure is { } failure ? throw failure : new(code, error.End, output.End);

        bool PipesClose() => output.WaitUntilClosed(PipePatience) && error.WaitUntilClosed(PipePatience);
    }

    private static Process Start(CommandLine line, string folder)
    {
        // The runtime would look for a relative path beside this program, and not in the folder that the command starts in.
        var name = line.Words[0];
        var program = Path.GetFileName(name) == name ? name : Path.GetFullPath(name, folder);
        var start = new ProcessStartInfo(program, line.Words.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (variable, value) in line.Variables)
        {
            start.Environment[variable] = value;
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            var cause = error.NativeErrorCode == 0 ? "It is not a program" : new Win32Exception(error.NativeErrorCode).Message.TrimEnd('.');
            var advice = name.Contains(' ', StringComparison.Ordinal) ? " No shell is used, so give each argument as a word of its own." : "";
            throw new IOException($"The program '{name}' cannot be started. {cause}.{advice}", error);
        }
    }
}
