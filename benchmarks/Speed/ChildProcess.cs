using System.Diagnostics;
using System.Text.Json;

namespace McmcAssert.Speed;

internal static class ChildProcess
{
    /// <summary>Runs a program that prints one JSON value. Its errors go to the console.</summary>
    public static T Read<T>(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? JsonSerializer.Deserialize<T>(output)!
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}.");
    }
}
