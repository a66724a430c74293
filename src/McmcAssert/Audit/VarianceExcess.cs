namespace McmcAssert.Audit;

/// <summary>
/// More variance than a declaration allows, as it seems. It counts once it is proved, or is only noted.
/// </summary>
/// <param name="BatchLength">The length of the averages that showed it, which are the cheapest to repeat.</param>
/// <param name="Allowed">The most that √(n·Var) can be at that length under the declarations, if they say.</param>
internal sealed record VarianceExcess(Contradiction Contradiction, int Channel, long BatchLength, double? Allowed)
{
    // Testing an excess is costly, so it must be this multiple of the declared variance beyond its noise.
    public const double Threshold = 1.25;

    // Any excess above this is as quick to confirm, and so is one within this share of the largest.
    private const double AmpleExcess = 10;
    private const double ShareOfTheLargest = 0.7;

    /// <summary>Set where the run's own draws are proof enough.</summary>
    public bool IsProved { get; init; }

    /// <summary>Set where it is far beyond the noise. That counts for a gap, if no fresh chains can be had.</summary>
    public bool IsPlain { get; init; }

    /// <summary>A ratio of deviations as one of variances, less its noise.</summary>
    public static double Size(double ratio, BatchSpread noise) => ratio * ratio / noise.NoiseFactor;

    /// <summary>
    /// The shortest batches that show most of the largest clear excess over what their length allows.
    /// </summary>
    public static (int Channel, BatchSpread Spread, bool IsPlain)? WorstBatches(
        IReadOnlyDictionary<int, Series> channels, Func<int, double, double> allowedDeviation)
    {
        var suspects = (
            from pair in channels
            from spread in pair.Value.Spreads()
            let ratio = spread.Deviation / allowedDeviation(pair.Key, spread.BatchLength)
            where Size(ratio, spread) > Threshold
            orderby spread.BatchLength
            select (
                Channel: pair.Key,
                Spread: spread,
                Size: Math.Min(Size(ratio, spread), AmpleExcess),
                IsPlain: ratio * ratio > Threshold * spread.ChanceFactor)).ToList();
        if (suspects.Count == 0)
        {
            return null;
        }

        var largest = suspects.Max(one => one.Size);
        var worst = suspects.First(one => one.Size >= ShareOfTheLargest * largest);
        return (worst.Channel, worst.Spread, suspects.Exists(one => one.IsPlain));
    }
}
