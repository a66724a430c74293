using McmcAssert.Commands;

namespace McmcAssert;

/// <summary>How the command of a sampler is started, and where its runs are kept.</summary>
public sealed record CommandOptions
{
    /// <summary>
    /// The columns that make up a state, in this order. By default they are all of the model's variables, in the order
    /// written.
    /// </summary>
    public IReadOnlyList<string>? Variables
    {
        get;
        init => field = value is null ? null
            : value.Count > 0 && !value.Any(string.IsNullOrWhiteSpace) ? [.. value]
            : throw new ArgumentException(
                "Variables must hold at least one name, and none may be empty.", nameof(Variables));
    }

    /// <summary>
    /// How each run's file is read. No share is dropped as burn-in unless these set one, and the check's cancellation
    /// token replaces theirs.
    /// </summary>
    public DrawReadOptions? Reading { get; init; }

    /// <summary>The folder that the command starts in; by default, the current one.</summary>
    public string? StartIn { get; init; }

    /// <summary>
    /// How long one run may take, with any wait in a scheduler's queue. By default there is no limit.
    /// </summary>
    public TimeSpan? RunTimeout
    {
        get;
        init
        {
            field = value;
            if (value is { } limit)
            {
                Require.Positive(limit.TotalSeconds, nameof(RunTimeout));
            }
        }
    }

    /// <summary>
    /// How often a lost run is started again; 0 by default. It keeps its seed, since another would bias the result.
    /// </summary>
    public int Retries
    {
        get;
        init => field = Require.AtLeast(value, 0, nameof(Retries));
    }

    /// <summary>
    /// A folder that keeps finished runs, so that a check that was killed resumes without redoing them. On a cluster,
    /// every node must see it under the same path. By default nothing is kept.
    /// </summary>
    /// <remarks>
    /// A run is reused only for the same command, seed and length, and while the files that the command names are
    /// unchanged. The oldest and the longest kept run are first redone, and unless both give the same draws again,
    /// none is used. A change that alters neither of them goes unnoticed.
    /// </remarks>
    public string? WorkDirectory { get; init; }

    /// <summary>
    /// What one start of the command costs, counted in steps; 10,000 by default. The higher it is, the fewer and longer
    /// the runs. It is stated and not measured, so that the verdict does not depend on the machine.
    /// </summary>
    public int StartCost
    {
        get;
        init => field = Require.AtLeast(value, 0, nameof(StartCost));
    } = 10_000;

    /// <summary>
    /// The most draws to ask of one run. A lower limit takes less memory, and gives a cluster more runs to spread.
    /// </summary>
    public int? MaxDrawsPerRun
    {
        get;
        init => field = value is { } draws ? Require.AtLeast(draws, 1, nameof(MaxDrawsPerRun)) : null;
    }

    /// <summary>The tool reads more formats than the library.</summary>
    internal Func<IEnumerable<string>, DrawReadOptions, DrawSet> Read { get; init; } = DrawSet.Read;

    /// <summary>Told the seed, phase and index of each run that a check asks for, before it starts.</summary>
    internal Action<int, string, int>? OnPlanned { get; init; }

    /// <summary>Given the draws of each such run, and the variables that the check watches.</summary>
    internal Action<RunKey, RunOutput, IReadOnlyList<string>>? OnFinished { get; init; }

    /// <summary>Set where the command is a resident worker.</summary>
    internal IRunServer? Server { get; init; }

    /// <summary>Told why a run is being started again.</summary>
    internal Action<string>? OnRetry { get; init; }

    /// <summary>Told why kept runs were set aside. Without it, the verdict has a note.</summary>
    internal Action<string>? OnSetAside { get; init; }
}
