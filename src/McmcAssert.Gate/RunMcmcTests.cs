using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace McmcAssert.Gate;

/// <summary>
/// Runs one test assembly. Unlike Exec, it uses no shell, and never takes a line of test output for a build error.
/// </summary>
public sealed class RunMcmcTests : ToolTask
{
    private Runner runner;
    private TestActivity? activity;

    /// <summary>The built tests.</summary>
    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>The project that built them.</summary>
    [Required]
    public string Project { get; set; } = "";

    /// <summary>Their framework, if the project has several.</summary>
    public string? TargetFramework { get; set; }

    /// <summary>
    /// Whether the assembly is a program that runs its own tests, as under Microsoft.Testing.Platform.
    /// </summary>
    public bool RunsItself { get; set; }

    /// <summary>
    /// Whether that program, started directly, takes xunit's options and not those of Microsoft.Testing.Platform.
    /// </summary>
    public bool HasXunitCommandLine { get; set; }

    /// <summary>
    /// Whether <c>dotnet test</c> runs that program even if global.json does not choose Microsoft.Testing.Platform.
    /// </summary>
    public bool SupportsVSTest { get; set; }

    /// <summary>The project's <c>TestingPlatformCommandLineArguments</c>.</summary>
    public string? PlatformArguments { get; set; }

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

    /// <summary>
    /// The project, if it ran no test and no filter explains that. Its <c>Advice</c> says what to check.
    /// </summary>
    [Output]
    public ITaskItem? IdleProject { get; private set; }

    /// <inheritdoc/>
    protected override string ToolName => OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";

    /// <inheritdoc/>
    public override bool Execute()
    {
        var platformIsChosen = RunsItself && TestCommand.PlatformIsChosen(Environment.CurrentDirectory);
        runner = TestCommand.Choose(RunsItself, HasXunitCommandLine, SupportsVSTest, platformIsChosen, Arguments ?? "");
        if (runner == Runner.Direct && HasXunitCommandLine && !string.IsNullOrWhiteSpace(PlatformArguments))
        {
            Log.LogError(
                null, "MCMC001", null, Project, 0, 0, 0, 0,
                "xunit's own runner would ignore TestingPlatformCommandLineArguments. Choose "
                + "Microsoft.Testing.Platform as the test runner in global.json, and write McmcGateArguments as for "
                + "dotnet test, such as --filter-class in place of -class.");
            return false;
        }

        var isPlatform = runner == Runner.TestingPlatform || (runner == Runner.Direct && !HasXunitCommandLine);
        activity = new(isPlatform, $"{PlatformArguments} {Arguments}");
        EnvironmentVariables =
            [$"MCMC_RESULTS_DIRECTORY={ResultsDirectory}", $"{Results.ResultsDirectory.RunVariable}={Run}"];

        // Projects run one after another, so the new records are this one's.
        var recordsBefore = CountRecords();
        var succeeded = base.Execute();
        if (CountRecords() == recordsBefore && activity.ExplainIdleness(ExitCode, LacksAdapter()) is { } advice)
        {
            IdleProject = new TaskItem(Path.GetFileNameWithoutExtension(Project));
            IdleProject.SetMetadata(JudgeMcmcRecords.AdviceMetadata, advice);
        }

        return succeeded;
    }

    /// <inheritdoc/>
    protected override string GenerateFullPathToTool() =>
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? ToolName;

    /// <inheritdoc/>
    protected override string GenerateCommandLineCommands()
    {
        var command = new CommandLineBuilder();
        if (runner == Runner.Direct)
        {
            command.AppendSwitchIfNotNull("exec ", Assembly);
            return $"{command} {PlatformArguments} {Arguments}";
        }

        command.AppendSwitchIfNotNull(runner == Runner.VSTest ? "test " : "test --project ", Project);
        var properties = PropertiesOfTheBuild().Select(property => TestCommand.Property(property.Key, property.Value));
        return $"{command} --no-build {string.Join(' ', properties)} {Arguments}";
    }

    /// <inheritdoc/>
    protected override void LogEventsFromTextOutput(string singleLine, MessageImportance messageImportance)
    {
        activity!.Read(singleLine);
        Log.LogMessage(MessageImportance.High, "{0}", singleLine);
    }

    /// <summary>Lets the build go on, since the records will say why the tests failed.</summary>
    protected override bool HandleTaskExecutionErrors()
    {
        if (activity!.IsFailure(ExitCode))
        {
            FailedAssembly = new TaskItem(Path.GetFileNameWithoutExtension(Assembly));
        }

        return true;
    }

    private int CountRecords()
    {
        try
        {
            return Results.ResultsDirectory.CountRun(ResultsDirectory, Run);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // The task that judges the records reports this.
            return 0;
        }
    }

    // VSTest finds adapters beside the tests, by this ending.
    private bool LacksAdapter() => runner == Runner.VSTest
        && !Directory.EnumerateFiles(Path.GetDirectoryName(Assembly)!)
            .Any(file => file.EndsWith("TestAdapter.dll", StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// With these, <c>dotnet test</c> evaluates the project as the gate's build did, and so finds the same assembly.
    /// </summary>
    private Dictionary<string, string> PropertiesOfTheBuild()
    {
        var properties = new Dictionary<string, string>(
            BuildEngine6.GetGlobalProperties(), StringComparer.OrdinalIgnoreCase);
        properties.Remove(nameof(TargetFramework));
        if (!string.IsNullOrEmpty(TargetFramework))
        {
            properties[nameof(TargetFramework)] = TargetFramework;
        }

        if (!string.IsNullOrEmpty(RunSettings))
        {
            properties["RunSettingsFilePath"] = RunSettings.Replace("%", "%25", StringComparison.Ordinal);
        }

        if (runner == Runner.VSTest)
        {
            // Without this, dotnet test would skip a project that lacks the test SDK, and report success.
            properties["IsTestProject"] = "true";
        }

        return properties;
    }
}
