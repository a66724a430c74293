namespace McmcAssert.Planning;

/// <summary>
/// Turns the averages of chains or blocks into an estimate: of one sampler's mean, or of the second's less the first's.
/// </summary>
internal static class RobustEstimate
{
    /// <summary>
    /// One sampler's average as it is, or the difference of two with the origin 0. Neither rounds a large mean.
    /// </summary>
    public static Moments Contrast(IReadOnlyList<Moments> samplers) => samplers is [var before, var after]
        ? new(Math.Min(before.Count, after.Count), 0, after.From(before.Origin) - before.Offset, 0, 0, 0)
        : samplers[0];

    /// <param name="unit">The distance that <paramref name="mean"/> is tuned for.</param>
    /// <param name="samplers">By sampler, then by chain or block. Those that have no partner are left out.</param>
    public static Moments Of(RobustMean mean, double unit, IReadOnlyList<IReadOnlyList<Moments>> samplers)
    {
        var count = samplers.Min(parts => parts.Count);
        Moments[] contrasts = [.. Enumerable.Range(0, count).Select(
            i => Contrast([.. samplers.Select(parts => parts[i])]))];

        // A typical average as the origin keeps one wild value from costing the others their digits.
        var typical = contrasts.OrderBy(contrast => contrast.Mean).ElementAt(count / 2);
        var offset = unit * mean.Estimate(
            contrasts.Select(contrast => (contrast.From(typical.Origin) - typical.Offset) / unit));
        return Moments.Merge(contrasts) with { Origin = typical.Origin, Offset = typical.Offset + offset };
    }
}
