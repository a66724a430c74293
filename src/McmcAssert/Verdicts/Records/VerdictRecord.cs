using System.Text.Json.Serialization;

namespace McmcAssert.Results;

/// <summary>
/// What one assertion leaves in the results directory. docs/ci.md describes the fields, which are a stored format.
/// </summary>
internal sealed record VerdictRecord
{
    public const int CurrentVersion = 1;

    public required int FormatVersion { get; init; }

    /// <summary>Shared by the records of one test process, or of one run of the gate.</summary>
    public required string Run { get; init; }

    public required DateTimeOffset Time { get; init; }

    /// <summary>The name of the test project.</summary>
    public required string Project { get; init; }

    /// <summary>What the user called the check in its options, if anything.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    public required string Member { get; init; }

    /// <summary>
    /// What tells the rows of a theory apart, where that is known: the test's display name, or the baseline's name.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Test { get; init; }

    /// <summary>
    /// Set where a property-testing library made the call, and it did not pass. See <see cref="Shrinks"/>.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool FailsProperty { get; init; }

    public required string File { get; init; }

    public required int Line { get; init; }

    public required string Check { get; init; }

    public required string Expression { get; init; }

    public required Outcome Outcome { get; init; }

    public required string Reason { get; init; }

    public required Assurance Assurance { get; init; }

    public string? Bound { get; init; }

    public required double? Alpha { get; init; }

    public required long Steps { get; init; }

    /// <summary>How long the check took. Older records lack it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Seconds { get; init; }

    /// <summary>Null for recorded draws.</summary>
    public long? Seed { get; init; }

    public required IReadOnlyList<FindingRecord> Findings { get; init; }

    /// <summary>The whole message, on several lines.</summary>
    public required string Message { get; init; }
}

/// <summary>A stored finding. JSON has no NaN or infinity, so such a number is null.</summary>
internal sealed record FindingRecord
{
    public required string Name { get; init; }

    public required Outcome Outcome { get; init; }

    public double? Estimate { get; init; }

    public double? Expected { get; init; }

    public double? Tolerance { get; init; }

    public double? Lower { get; init; }

    public double? Upper { get; init; }

    public string? Detail { get; init; }

    /// <summary>What the estimate is, where it is not a plain mean or quantile.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Measure { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PValue { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? PValueLimit { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RhatLimit { get; init; }
}
