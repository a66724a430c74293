using System.Runtime.CompilerServices;

namespace McmcAssert.Tool.Worker.Serving;

/// <summary>The check that a worker asks for, as JSON. Each check reads the fields that its C# twin takes.</summary>
internal sealed record CheckRequest
{
    public required string Check { get; init; }

    /// <summary>With <see cref="Test"/>, it gives the default seed and the baseline's place.</summary>
    public string? File { get; init; }

    public string? Test { get; init; }

    public OptionsRequest? Options { get; init; }

    public SamplerRequest? Sampler { get; init; }

    /// <summary>Of the coordinates, in place of those that the worker gives with its states.</summary>
    public string[]? Names { get; init; }

    /// <summary>The worker adds their values to each draw, after its coordinates.</summary>
    public string[]? Statistics { get; init; }

    public string[]? Moves { get; init; }

    public double? Tol { get; init; }

    public double? Alpha { get; init; }

    public double? Expected { get; init; }

    public double[]? Bounds { get; init; }

    public double? Q { get; init; }

    public double[]? Mean { get; init; }

    public double[][]? Covariance { get; init; }

    public int? Points { get; init; }

    public int? Draws { get; init; }

    public string[]? Reference { get; init; }

    /// <summary>Those of the reference that are checked, if not all.</summary>
    public string[]? Variables { get; init; }

    public BaselineRequest? Baseline { get; init; }

    public RecordedRequest? Recorded { get; init; }

    internal Verdicts.CallSite Site => new(Expression: "", Test ?? "", File ?? "", Line: 0);

    /// <exception cref="InvalidDataException">The field was left out.</exception>
    public static T Needed<T>(T? field, [CallerArgumentExpression(nameof(field))] string path = "")
        where T : class => field ?? throw Missing(path);

    /// <inheritdoc cref="Needed{T}(T, string)"/>
    public static T Needed<T>(T? field, [CallerArgumentExpression(nameof(field))] string path = "")
        where T : struct => field ?? throw Missing(path);

    private static InvalidDataException Missing(string path) =>
        new($"the worker's check has no {path.Split('.')[^1].ToLowerInvariant()}.");
}

/// <param name="TimeLimit">In seconds.</param>
internal sealed record OptionsRequest(
    long? Seed, long? MaxSteps, double? TimeLimit, bool? StopEarly, bool? RequireGuarantee, string? Name)
{
    public static OptionsRequest None { get; } = new(null, null, null, null, null, null);

    public McmcOptions ToOptions()
    {
        var options = new McmcOptions
        {
            Seed = Seed,
            MaxSteps = MaxSteps,
            TimeLimit = TimeLimit is { } seconds ? Duration(seconds) : null,
            RequireGuarantee = RequireGuarantee,
            Name = Name,

            // The worker answers one request at a time.
            MaxDegreeOfParallelism = 1,
        };
        return StopEarly is { } chosen ? options with { StopEarly = chosen } : options;
    }

    private static TimeSpan Duration(double seconds) => TimeSpan.FromSeconds(
        Require.That(seconds is >= 0.001 and <= 1e9, seconds, "from 0.001 to 1e9 seconds", "time_limit"));
}

/// <param name="Steps">True for a start and a step, and false for whole runs.</param>
/// <param name="RunLength">Set for the run as shipped.</param>
internal sealed record SamplerRequest(bool Steps, int WarmUp, int StartCost, int? Walkers, int? RunLength, int BurnIn);

internal sealed record BaselineRequest(
    string? Name, string? Path, bool? Accept, double? MaxSlowdown, Dictionary<string, double>? Tolerances)
{
    public BaselineOptions ToOptions()
    {
        var options = new BaselineOptions { Name = Name, Path = Path, Accept = Accept, Tolerances = Tolerances };
        return options with { MaxSlowdown = MaxSlowdown ?? options.MaxSlowdown };
    }
}

internal sealed record RecordedRequest(
    int Chains, bool AreWalkers, double? MaxRhat, double? MinEss, long? MaxDivergences, string[]? MayBeConstant)
{
    public ConvergenceLimits ToLimits()
    {
        var limits = new ConvergenceLimits { MaxDivergences = MaxDivergences, MayBeConstant = MayBeConstant ?? [] };
        return limits with { MaxRhat = MaxRhat ?? limits.MaxRhat, MinEss = MinEss ?? limits.MinEss };
    }
}
