using McmcAssert.Draws;

namespace McmcAssert;

/// <summary>How draw files are read.</summary>
public sealed record DrawReadOptions
{
    /// <summary>
    /// The share of each chain to drop from its start, after any warm-up that the file marks. By default it is 0.1 for BEAST
    /// and 0.25 for MrBayes and RevBayes, whose logs hold unmarked burn-in, and 0 for the rest.
    /// </summary>
    public double? BurnInFraction
    {
        get;
        init => field = value is { } share ? Require.That(share is >= 0 and < 1, share, "at least 0 and below 1", nameof(BurnInFraction)) : null;
    }

    /// <summary>Stops the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives the share of all bytes read so far, from the threads that read the files.</summary>
    public IProgress<double>? Progress { get; init; }

    internal DrawLimits Limits { get; init; } = new();
}
