namespace McmcAssert;

/// <summary>Where a baseline is kept, and how strictly it is compared.</summary>
public sealed record BaselineOptions
{
    /// <summary>
    /// Added to the file's name, to tell apart the baselines of one test method, such as the cases of a theory.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>
    /// The baseline file, absolute or relative to the calling source file. By default,
    /// <c>SourceFile.Method.mcmc.json</c> beside it.
    /// </summary>
    public string? Path { get; init; }

    /// <summary>
    /// Whether a missing or changed baseline is replaced by this run. By default, <c>McmcAcceptBaselines</c> decides.
    /// </summary>
    public bool? Accept { get; init; }

    /// <summary>
    /// The factor by which a statistic's asymptotic variance per step may grow; 2 by default. Factors under 1.5 are
    /// near the noise of the measurement. <see cref="double.PositiveInfinity"/> compares the means alone.
    /// </summary>
    public double MaxSlowdown
    {
        get;
        init => field = Require.That(value > 1, value, "above 1", nameof(MaxSlowdown));
    } = 2;

    /// <summary>Tolerances by name, for statistics on another scale than the check's <c>tol</c>.</summary>
    public IReadOnlyDictionary<string, double>? Tolerances { get; init; }
}
