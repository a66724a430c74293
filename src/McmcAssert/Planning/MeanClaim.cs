namespace McmcAssert.Planning;

/// <summary>The event that an average misses a mean by a tolerance or more, on one side.</summary>
/// <param name="Shift">The mean's distance from the goal's anchor, in tolerances.</param>
/// <param name="Upward">Whether the average misses on the high side.</param>
internal readonly record struct Tail(int Shift, bool Upward);

/// <summary>What one channel's average has to achieve: each risk, a sum of tails, must be at most <paramref name="Alpha"/>.</summary>
/// <param name="Anchor">The mean that the tails are placed around; null if they must hold for any mean.</param>
internal sealed record MeanClaim(int Channel, double? Anchor, double Tolerance, double Alpha, Tail[][] Risks)
{
    private static readonly Tail[] BothSides = [new(0, true), new(0, false)];

    // A sampler biased by two tolerances passes only if its average strays one tolerance back.
    private static readonly Tail MissedHighBias = new(2, false);
    private static readonly Tail MissedLowBias = new(-2, true);

    /// <summary>A fact that the tolerance itself rests on.</summary>
    public PlanInput? Input { get; init; }

    /// <summary>The biases, in tolerances, that a test of the anchor has to catch.</summary>
    public IEnumerable<int> Biases => Risks.SelectMany(risk => risk).Select(tail => tail.Shift).Where(shift => Math.Abs(shift) == 2);

    /// <summary>The average is within the tolerance of the chain's own mean, which may be known.</summary>
    public static MeanClaim Precision(int channel, double tolerance, double alpha, double? mean = null) =>
        new(channel, mean, tolerance, alpha, [BothSides]);

    public static MeanClaim Around(int channel, double expected, double tolerance, double alpha) =>
        new(channel, expected, tolerance, alpha, [BothSides, [MissedHighBias], [MissedLowBias]]);

    public static MeanClaim AtLeast(int channel, double floor, double tolerance, double alpha) =>
        new(channel, floor, tolerance, alpha, [[new(0, false)], [MissedLowBias]]);

    public static MeanClaim AtMost(int channel, double ceiling, double tolerance, double alpha) =>
        new(channel, ceiling, tolerance, alpha, [[new(0, true)], [MissedHighBias]]);

    /// <summary>The average falls on the same side of the cut as a mean that is at least a margin away from it.</summary>
    public static MeanClaim Side(int channel, double cut, double margin, double alpha) =>
        new(channel, cut, margin, alpha, [[new(-1, true)], [new(1, false)]]);

    /// <summary>A length in tolerances. All planning is in these units, so the statistic's scale drops out.</summary>
    public double Units(double length) => Math.Clamp(length / Tolerance, 1e-70, 1e70);
}
