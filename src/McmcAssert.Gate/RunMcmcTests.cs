using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace McmcAssert.Gate;

/// <summary>Runs one test assembly. Unlike Exec, it uses no shell, and never takes a line of test output for a build error.</summary>
public sealed class RunMcmcTests : ToolTask
{
    /// <summary>The built tests.</summary>
    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>Whether the assembly is a program that runs its own tests, as under Microsoft.Testing.Platform.</summary>
    public bool RunsItself { get; set; }

    /// <summary>The project's .runsettings file, if any.</summary>
    public string? RunSettings { get; set; }

    /// <summary>More arguments for the test runner, as on a command line.</summary>
    public string? Arguments { get; set; }

    /// <summary>Where the assertions leave their records.</summary>
    [Required]
    public string ResultsDirectory { get; set; } = "";

    /// <summary>The name that those records will carry.</summary>
    [Required]
    public string Run { get; set; } = "";

    /// <summary>The assembly, if its tests did not succeed.</summary>
    [Output]
    public ITaskItem? FailedAssembly { get; private set; }

    /// <inheritdoc/>
    protected override string ToolName => OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";

    /// <inheritdoc/>
    public override bool Execute()
    {
        EnvironmentVariables = [$"MCMC_RESULTS_DIRECTORY={ResultsDirectory}", $"{Results.ResultsDirectory.RunVariable}={Run}"];
        return base.Execute();
    }

    /// <inheritdoc/>
    protected override string GenerateFullPathToTool() => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? ToolName;

    /// <inheritdoc/>
    protected override string GenerateCommandLineCommands()
    {
        var command = new CommandLineBuilder();
        command.AppendSwitch(RunsItself ? "exec" : "test");
        command.AppendFileNameIfNotNull(Assembly);
        command.AppendSwitchIfNotNull("--settings ", RunsItself || string.IsNullOrEmpty(RunSettings) ? null : RunSettings);
        return $"{command} {Arguments}";
    }

    /// <inheritdoc/>
    protected override void LogEventsFromTextOutput(string singleLine, MessageImportance messageImportance) =>
        Log.LogMessage(MessageImportance.High, "{0}", singleLine);

    /// <summary>Lets the build go on, since the records will say why the tests failed.</summary>
    protected override bool HandleTaskExecutionErrors()
    {
        FailedAssembly = new TaskItem(Path.GetFileNameWithoutExtension(Assembly));
        return true;
    }
}
