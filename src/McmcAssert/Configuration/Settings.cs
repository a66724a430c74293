using System.Globalization;
using System.Reflection;

namespace McmcAssert.Configuration;

/// <summary>
/// Settings for a whole test run. An environment variable overrides the MSBuild property, which McmcAssert.targets
/// writes into the program's runtimeconfig.json. <see cref="McmcOptions"/> overrides both for one check.
/// </summary>
internal sealed record Settings
{
    // Lazy, so that a bad value throws its own message and not a TypeInitializationException.
    private static readonly Lazy<Settings> ForProcess = new(() =>
        Read(Environment.GetEnvironmentVariable, property => AppContext.GetData($"McmcAssert.{property}")?.ToString()));

    private static readonly string[] ClockFormats = [@"h\:mm\:ss", @"h\:mm\:ss\.FFFFFFF", @"d\.h\:mm\:ss", @"d\.h\:mm\:ss\.FFFFFFF"];

    public static Settings Current => ForProcess.Value;

    public long? Seed { get; init; }

    public long? MaxSteps { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Null leaves it to each check.</summary>
    public bool? StopEarly { get; init; }

    public bool RequireGuarantee { get; init; }

    public bool AcceptBaselines { get; init; }

    /// <summary>A full path, or null if assertions leave no records.</summary>
    public string? ResultsDirectory { get; init; }

    /// <summary>The test project's folder on the machine that built it.</summary>
    public string? ProjectDirectory { get; init; }

    public string Project { get; init; } = "";

    public string Run { get; init; } = Results.ResultsDirectory.NewRun();

    /// <summary>
    /// The file on this machine for a path from <c>CallerFilePath</c>, or null if it cannot be found.
    /// </summary>
    public static string? LocateSource(string callerFile) =>
        SourceLocator.Find(
            callerFile, Current.ProjectDirectory, AppContext.BaseDirectory, Environment.CurrentDirectory);

    /// <exception cref="InvalidOperationException">
    /// A value is bad. The message names its property and where it was set.
    /// </exception>
    public static Settings Read(Func<string, string?> environment, Func<string, string?> build)
    {
        var projectDirectory = build("ProjectDirectory");
        return new()
        {
            Seed = Find("McmcSeed", SeedVariables.ForSuite(environment)) is { } seed ? ParseSeed(seed) : null,
            MaxSteps = Find("McmcMaxSteps", "MCMC_MAX_STEPS") is { } steps ? ParseSteps(steps) : null,
            TimeLimit = Find("McmcTimeLimit", "MCMC_TIME_LIMIT") is { } time ? ParseTime(time) : null,
            StopEarly = Find("McmcStopEarly", "MCMC_STOP_EARLY") is { } early ? ParseSwitch(early) : null,
            RequireGuarantee = Find("McmcRequireGuarantee", "MCMC_REQUIRE_GUARANTEE") is { } require
                && ParseSwitch(require),
            AcceptBaselines = Find("McmcAcceptBaselines", "MCMC_ACCEPT_BASELINES") is { } accept && ParseSwitch(accept),
            ResultsDirectory = Find("McmcResultsDirectory", "MCMC_RESULTS_DIRECTORY") is { } results
                ? Path.GetFullPath(Path.Combine(projectDirectory ?? "", results.Text))
                : null,
            ProjectDirectory = projectDirectory,
            Project = build("Project") ?? Assembly.GetEntryAssembly()?.GetName().Name ?? "",
            Run = environment(Results.ResultsDirectory.RunVariable) is { Length: > 0 } run
                ? run
                : Results.ResultsDirectory.NewRun(),
        };

        Value? Find(string property, string variable) =>
            environment(variable)?.Trim() is { Length: > 0 } fromEnvironment ? new(
                fromEnvironment, $"{property} (set by the environment variable {variable})")
            : build(property)?.Trim() is { Length: > 0 } fromBuild ? new(fromBuild, property)
            : null;
    }

    private static long ParseSeed(Value value) =>
        value.Is("random")
            ? Random.Shared.Next()
            : value.Integer ?? throw value.MustBe("a whole number that fits 64 bits, or 'random'");

    private static long ParseSteps(Value value) =>
        value.Integer is { } steps and >= 1
            ? steps
            : throw value.MustBe("a whole number from 1 to 9223372036854775807, in digits");

    private static TimeSpan ParseTime(Value value)
    {
        var isSeconds = double.TryParse(
            value.Text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
            out var seconds) && seconds < 1e11;
        var time = isSeconds ? TimeSpan.FromSeconds(seconds)
            : TimeSpan.TryParseExact(value.Text, ClockFormats, CultureInfo.InvariantCulture, out var clock) ? clock
            : TimeSpan.Zero;
        return time > TimeSpan.Zero
            ? time
            : throw value.MustBe("a positive number of seconds, or a time such as 0:01:30");
    }

    private static bool ParseSwitch(Value value) =>
        value.Is("true") || value.Is("1")
            || (value.Is("false") || value.Is("0") ? false : throw value.MustBe("true or false"));

    private sealed record Value(string Text, string Name)
    {
        public long? Integer => long.TryParse(
            Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : null;

        public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);

        public InvalidOperationException MustBe(string allowed) =>
            new($"{Name} must be {allowed}, but was '{LabelledLines.OneLine(Text)}'.");
    }
}
