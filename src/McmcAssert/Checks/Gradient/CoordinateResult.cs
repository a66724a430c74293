namespace McmcAssert.Checks;

/// <summary>What the comparison found for one coordinate, over all its points.</summary>
internal sealed class CoordinateResult(int coordinate, IReadOnlyList<PartialResult> partials)
{
    /// <summary>A partial that is known less well than this has not been checked in any useful sense.</summary>
    public const double CoarsestResolution = 0.05;

    // Narrow features meet few points. Doubts at more than this share are more likely a fault.
    private const double MostDoubtfulShare = 0.1;

    public int Coordinate { get; } = coordinate;

    public IReadOnlyList<PartialResult> Partials { get; } = partials;

    /// <summary>The share of its size to which the partial is known, at half of the points or more.</summary>
    public double Resolution { get; } = partials.Select(partial => partial.Resolution).Order()
        .DefaultIfEmpty(double.PositiveInfinity).ElementAt(Math.Max(0, partials.Count - 1) / 2);

    public bool HasManyDoubts => Count(Agreement.Doubtful) > MostDoubtfulShare * Partials.Count;

    public Outcome Outcome =>
        Count(Agreement.Differs) > 0 ? Outcome.Failed
        : Resolution <= CoarsestResolution && !HasManyDoubts ? Outcome.Passed
        : Outcome.Inconclusive;

    public int Count(Agreement agreement) => Partials.Count(partial => partial.Agreement == agreement);

    /// <summary>The partial of this kind that is furthest off, in allowances; null if there is none.</summary>
    public PartialResult? Worst(Agreement agreement) =>
        Partials.Where(partial => partial.Agreement == agreement).MaxBy(partial => partial.Excess);
}
