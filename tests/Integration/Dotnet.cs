using System.Diagnostics;

namespace McmcAssert.Tests.Integration;

/// <summary>Runs the dotnet command as a user's shell would, free of the test run that is in progress.</summary>
internal static class Dotnet
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private static readonly string[] InheritedPrefixes = ["MCMC", "MSBuild", "_MSBuild", "VSTEST", "TESTINGPLATFORM"];

    public static CommandResult Run(string folder, params string[] arguments) => Run(folder, [], arguments);

    public static CommandResult Run(string folder, Dictionary<string, string> environment, params string[] arguments)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(IsInherited).ToList())
        {
            start.Environment.Remove(name);
        }

        // A build node that outlived the command would hold its output open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["MSBUILDTERMINALLOGGER"] = "off";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";

        // These processes are too short-lived to repay recompiling any but their hottest code.
        start.Environment["DOTNET_TieredPGO"] = "0";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "0xFFFF";
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";

        // No project here needs a workload, and looking for them slows every evaluation.
        start.Environment["MSBuildEnableWorkloadResolver"] = "false";
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"dotnet {string.Join(' ', arguments)} did not end in {Patience}.");
        }

        return new(process.ExitCode, output.Result + errors.Result);
    }

    private static bool IsInherited(string name) => InheritedPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
