using McmcAssert.Estimators;

namespace McmcAssert.Measuring;

/// <summary>A declaration that the draws seem to contradict. It counts once it is proved, and is otherwise only noted.</summary>
/// <param name="Words">Such as "the draws contradict the declared variance ≤ 1 for x: they show 4".</param>
/// <param name="BatchLength">The length of the averages that showed it, which are the cheapest to repeat.</param>
/// <param name="Allowed">The most that √(n·Var) of the channel can be at that length, if the declarations hold; null if they do not say.</param>
internal sealed record Suspicion(string Words, int Channel, long BatchLength, double? Allowed)
{
    /// <summary>A variance is suspect from this multiple of the declared one, after three standard errors are taken off.</summary>
    public const double Threshold = 1.25;

    /// <summary>Set where the run's own draws are proof enough.</summary>
    public bool IsProved { get; init; }

    /// <summary>Set where the excess is far beyond the noise. That counts for a gap, if no fresh chains can be had.</summary>
    public bool IsPlain { get; init; }

    /// <summary>A ratio of deviations as one of variances, less three standard errors: testing a suspicion is costly.</summary>
    public static double Excess(double ratio, BatchSpread noise) => ratio * ratio / (1 + 3 * noise.RelativeError);

    public static string Contradicts(PlanInput input) => $"the draws contradict the declared {input.Name} {input.Value}";

    /// <summary>The shortest batches that show most of the largest clear excess over what is allowed at their length.</summary>
    public static (int Channel, BatchSpread Spread, bool IsPlain)? WorstBatches(
        IReadOnlyDictionary<int, Series> channels, Func<int, double, double> allowedDeviation)
    {
        var suspects = (
            from pair in channels
            from spread in pair.Value.Spreads()
            let ratio = spread.Deviation / allowedDeviation(pair.Key, spread.BatchLength)
            let excess = Excess(ratio, spread)
            where excess > Threshold
            orderby spread.BatchLength
            select (Channel: pair.Key, Spread: spread, Excess: Math.Min(excess, 10), IsPlain: ratio * ratio > Threshold * spread.ChanceFactor)).ToList();
        if (suspects.Count == 0)
        {
            return null;
        }

        var largest = suspects.Max(one => one.Excess);
        var worst = suspects.First(one => one.Excess >= 0.7 * largest);
        return (worst.Channel, worst.Spread, suspects.Exists(one => one.IsPlain));
    }
}
