namespace McmcAssert.Planning;

/// <summary>The event that an estimate misses a mean by a tolerance or more, on one side.</summary>
/// <param name="Shift">The mean's distance from the claim's anchor, in tolerances.</param>
/// <param name="Upward">Whether the estimate misses on the high side.</param>
internal readonly record struct Tail(double Shift, bool Upward);

/// <summary>
/// A line that an estimate must not cross. A mean one tolerance inside it has to pass, and one a tolerance outside it
/// has to fail.
/// </summary>
/// <param name="Cut">The line's distance from the claim's anchor, in tolerances.</param>
/// <param name="IsCeiling">Whether the estimate must stay below it.</param>
internal readonly record struct Boundary(double Cut, bool IsCeiling)
{
    /// <summary>1 if the wrong side is above, and else −1.</summary>
    public int Outward => IsCeiling ? 1 : -1;

    /// <summary>The worst mean that has to pass.</summary>
    public double Good => Cut - Outward;

    /// <summary>The best mean that has to fail.</summary>
    public double Bad => Cut + Outward;
}

/// <summary>A claim about the mean of one channel, or about its difference between two samplers.</summary>
/// <param name="Anchor">
/// The value that the boundaries are placed around; null if only a precise estimate is wanted.
/// </param>
internal sealed record MeanClaim(int Channel, double? Anchor, double Tolerance, IReadOnlyList<Boundary> Boundaries)
{
    // Lengths in tolerances are kept within this factor of 1, so that their fourth powers fit in a double.
    private const double MostUnits = 1e70;

    /// <summary>The chance of each kind of error, as the <see cref="AlphaLedger"/> allots it.</summary>
    public double Alpha { get; init; }

    /// <summary>A fact that the tolerance itself rests on.</summary>
    public PlanInput? Input { get; init; }

    /// <summary>
    /// The caller's <c>tol</c> behind this claim, for advice. The tolerance is taken to grow in proportion to it.
    /// </summary>
    public double StatedTolerance { get; init; } = Tolerance;

    /// <summary>How far the anchor may itself be from the truth. The boundaries already allow for it.</summary>
    public double AnchorError { get; init; }

    /// <summary>
    /// Set where a run that does not pass early must leave an estimate that is within the tolerance, whatever the mean
    /// is.
    /// </summary>
    public bool KeepsEstimate { get; init; }

    /// <summary>
    /// The ways to err: failing a good mean, and passing each bad one. Each is a sum of tails, and must be at most
    /// alpha.
    /// </summary>
    public IEnumerable<Tail[]> Risks => Boundaries.Count == 0
        ? [[new(0, true), new(0, false)]]
        : [
            [.. Boundaries.Select(boundary => new Tail(boundary.Good, boundary.IsCeiling))],
            .. Boundaries.Select(boundary => new Tail[] { new(boundary.Bad, !boundary.IsCeiling) }),
        ];

    /// <summary>The estimate is within the tolerance of the chain's own mean, which may be known.</summary>
    public static MeanClaim Precision(int channel, double tolerance, double? mean = null) =>
        new(channel, mean, tolerance, []);

    public static MeanClaim Around(int channel, double expected, double tolerance) =>
        new(channel, expected, tolerance, [new(1, IsCeiling: true), new(-1, IsCeiling: false)]);

    /// <summary>
    /// As <see cref="Around"/>, where the truth is only known to lie within <paramref name="error"/> of the expected
    /// value. A mean that near to it has to pass, and one 2·tolerance − error away has to fail. So the lines stay where
    /// they were, and the run must be precise to the tolerance less the error.
    /// </summary>
    public static MeanClaim AroundUncertain(int channel, double expected, double error, double tolerance)
    {
        var precision = tolerance - error;
        var cut = tolerance / precision;
        return new(channel, expected, precision, [new(cut, IsCeiling: true), new(-cut, IsCeiling: false)])
        {
            AnchorError = error,
        };
    }

    public static MeanClaim AtLeast(int channel, double floor, double tolerance) =>
        new(channel, floor, tolerance, [new(-1, IsCeiling: false)]);

    public static MeanClaim AtMost(int channel, double ceiling, double tolerance) =>
        new(channel, ceiling, tolerance, [new(1, IsCeiling: true)]);

    /// <summary>
    /// The mean is a margin or more on one side of a cut, and is taken to be as far on the other side if not.
    /// </summary>
    public static MeanClaim Side(int channel, double cut, double margin, bool isBelow) =>
        new(channel, cut, margin, [new(0, isBelow)]);

    /// <summary>
    /// The mean is that behind an earlier estimate, which was itself within the tolerance. Four tolerances of change
    /// are caught.
    /// </summary>
    public static MeanClaim Unchanged(int channel, double earlierEstimate, double tolerance) =>
        new(channel, earlierEstimate, tolerance, [new(2, IsCeiling: true), new(-2, IsCeiling: false)])
        {
            KeepsEstimate = true,
        };

    /// <summary>A length in tolerances. All planning is in these units, so the statistic's scale drops out.</summary>
    public double Units(double length) => Math.Clamp(length / Tolerance, 1 / MostUnits, MostUnits);

    public double SquaredUnits(double deviation) => Math.Pow(Units(deviation), 2);

    public double SignedUnits(double difference) => Math.Clamp(difference / Tolerance, -MostUnits, MostUnits);

    /// <summary>The factor on the caller's tolerance at which a run of this precision would do.</summary>
    public double WideningFor(double precision) => (precision + AnchorError) / (Tolerance + AnchorError);

    public MeanClaim Widened(double factor) => this with { Tolerance = Math.Min(Tolerance * factor, double.MaxValue) };

    /// <summary>This claim as one of precision alone, which keeps every promise at once.</summary>
    public MeanClaim AsPrecision(double? mean) => this with { Anchor = mean, Boundaries = [] };

    /// <summary>The fixed rule, for an estimate that is this far above the anchor.</summary>
    public bool Accepts(double error) => Boundaries.All(line => line.Outward * (error - line.Cut * Tolerance) < 0);

    /// <summary>Whether an interval for the mean holds no value that has to pass.</summary>
    public bool IsRefutedBy(double lower, double upper) =>
        Boundaries.Any(line => Beyond(line, line.Good, line.IsCeiling ? lower : upper) > 0);

    /// <summary>Whether an interval for the mean holds no value that has to fail.</summary>
    public bool IsClearedBy(double lower, double upper) =>
        Boundaries.All(line => Beyond(line, line.Bad, line.IsCeiling ? upper : lower) < 0);

    public Outcome? DecidedBy(double lower, double upper) =>
        IsRefutedBy(lower, upper) ? Outcome.Failed : IsClearedBy(lower, upper) ? Outcome.Passed : null;

    /// <summary>How far a mean lies beyond those that have to pass; 0 if it is one of them.</summary>
    public double Excess(Moments mean) =>
        Boundaries.Select(line => line.Outward * (mean.From(Anchor!.Value) - line.Good * Tolerance)).Append(0).Max();

    private double Beyond(Boundary line, double shift, double mean) =>
        line.Outward * (mean - Anchor!.Value - shift * Tolerance);
}
