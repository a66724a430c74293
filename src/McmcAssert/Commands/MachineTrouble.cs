using System.Text.RegularExpressions;

namespace McmcAssert.Commands;

/// <summary>
/// Recognises a lost run that says nothing about the sampler, since the machine kept it from running.
/// </summary>
internal static partial class MachineTrouble
{
    // A file system refuses writes while it still reports a few blocks.
    private const long LeastFreeBytes = 64 << 10;

    /// <param name="folder">Where the run wrote. It must still hold what was written.</param>
    /// <returns>A sentence that names the cause, or null if there is no sign of trouble.</returns>
    public static string? Explain(ProcessExit exit, string folder)
    {
        if (FullDisk().IsMatch(exit.EndOfError))
        {
            return "The command could not write, since a disk is full.";
        }

        if (IsFull(folder))
        {
            return $"The disk that holds '{Path.GetDirectoryName(folder)}' is full, so the draws could not be written.";
        }

        // POSIX has shells and env exit with these codes. Slurm's is the number of the system's error.
        var wasNotStarted = exit.Code is 126 or 127
            ? NoProgram().IsMatch(exit.EndOfError)
            : exit.Code != 0 && exit.EndOfError.Contains("error: execve():", StringComparison.Ordinal);
        return wasNotStarted ? "A program that the command calls cannot be started." : null;
    }

    private static bool IsFull(string folder)
    {
        try
        {
            // Some network file systems report no size at all.
            return new DriveInfo(folder) is { TotalSize: > 0, AvailableFreeSpace: < LeastFreeBytes };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    [GeneratedRegex("No space left on device|Disk quota exceeded|not enough space on the disk")]
    private static partial Regex FullDisk();

    [GeneratedRegex("not found|No such file or directory|Permission denied")]
    private static partial Regex NoProgram();
}
