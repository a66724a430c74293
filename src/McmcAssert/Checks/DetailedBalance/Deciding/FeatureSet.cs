namespace McmcAssert.Checks.Moves;

/// <summary>A function of a standardised quantity z, along which a move's target may be tilted.</summary>
/// <remarks>Each has variance about 1 for a normal z, so that sizes compare.</remarks>
internal enum FeatureShape
{
    /// <summary>z.</summary>
    Location,

    /// <summary>z²/√2.</summary>
    Spread,

    /// <summary>A bounded z, for a shift of the middle that leaves long tails as they are.</summary>
    Middle,

    /// <summary>A bump at the centre.</summary>
    Peak,

    /// <summary>A bump on one side of the centre, and a dip on the other.</summary>
    Skew,

    /// <summary>A step up beyond about three deviations.</summary>
    Tails,

    /// <summary>The product of two quantities.</summary>
    Product,

    /// <summary>The product of their bumps, which sees two quantities that are far out together.</summary>
    JointPeak,

    /// <summary>
    /// The area that a step sweeps round the centre of two quantities, or of z and z². It is no tilt.
    /// </summary>
    Circulation,
}

internal enum QuantityKind
{
    /// <summary>A coordinate or a statistic, as it is.</summary>
    Plain,
    Logarithm,
    Logit,

    /// <summary>A coordinate less its regression on the others.</summary>
    Residual,
    LogDensity,

    /// <summary>Whether the state is in one of several separate regions.</summary>
    Region,
}

/// <summary>A number that a state has, with its centre and its unit in each region.</summary>
/// <param name="Name">Of the coordinate, if it has one.</param>
internal sealed record Quantity(
    int Index, QuantityKind Kind, int? Coordinate, string Name, Func<Point, double> Of,
    (double Centre, double Unit)[] Scales);

/// <summary>A pass waits for a feature if it has this share of the information of the best of some others.</summary>
internal sealed record WaitRule(double Share, IReadOnlyList<int> Yardsticks);

/// <param name="Wait">Null for a feature that can only refute.</param>
internal sealed record Feature(FeatureShape Shape, Quantity First, Quantity? Second, WaitRule? Wait)
{
    /// <summary>Whether a pass must either clear this feature or say that it did not.</summary>
    public bool IsPromised { get; init; }
}

/// <summary>The features of one move.</summary>
internal sealed class FeatureSet(
    IReadOnlyList<string> coordinateNames, Regions regions, IReadOnlyList<Quantity> quantities, Feature[] features)
{
    /// <summary>Further out, z counts as this much, so that no sum overflows.</summary>
    private const double LargestScore = 1e50;

    public IReadOnlyList<string> CoordinateNames { get; } = coordinateNames;

    public int RegionCount => regions.Count;

    public int Count => features.Length;

    /// <summary>The promised features of location: one for each coordinate that the move may change.</summary>
    public int[] Locations { get; } =
    [
        .. Enumerable.Range(0, features.Length)
            .Where(i => features[i] is { IsPromised: true, Shape: FeatureShape.Location }),
    ];

    public Feature this[int index] => features[index];

    public int LocationOf(Quantity quantity) => Locations.First(feature => features[feature].First == quantity);

    /// <summary>
    /// Writes each feature's change from the first state to the second. Swapping the states flips every sign.
    /// </summary>
    public void Changes(Toss toss, Span<double> changes)
    {
        var (from, to) = (Standardise(toss.From), Standardise(toss.To));
        for (var i = 0; i < features.Length; i++)
        {
            var (first, second) = (features[i].First.Index, features[i].Second?.Index);
            var (a, b) = (from[first], to[first]);
            changes[i] = (features[i].Shape, second) switch
            {
                (FeatureShape.Product, { } other) => b * to[other] - a * from[other],
                (FeatureShape.JointPeak, { } other) => Peak(b) * Peak(to[other]) - Peak(a) * Peak(from[other]),
                (FeatureShape.Circulation, { } other) => a * to[other] - b * from[other],
                _ when a == b => 0,
                (FeatureShape.Circulation, _) => Middle(a) * Peak(b) - Middle(b) * Peak(a),
                (FeatureShape.Location, _) => b - a,
                (FeatureShape.Spread, _) => (b * b - a * a) / Math.Sqrt(2),
                (FeatureShape.Middle, _) => Middle(b) - Middle(a),
                (FeatureShape.Peak, _) => Peak(b) - Peak(a),
                (FeatureShape.Tails, _) => Tails(b) - Tails(a),
                _ => Skew(b) - Skew(a),
            };
        }
    }

    private static double Middle(double z) => 1.7 * z / Math.Sqrt(1 + z * z);

    private static double Peak(double z) => 3.6 * (1 / (1 + z * z) - 0.66);

    private static double Skew(double z) => 6 * z * (1 - z * z) / ((1 + z * z) * (1 + z * z));

    private static double Tails(double z) => -11 / (1 + z * z * z * z * z * z / 512);

    private double[] Standardise(Point point)
    {
        var region = regions.Of(point);
        var scores = new double[quantities.Count];
        for (var i = 0; i < scores.Length; i++)
        {
            var (centre, unit) = quantities[i].Scales[region];
            scores[i] = Math.Clamp((quantities[i].Of(point) - centre) / unit, -LargestScore, LargestScore);
        }

        return scores;
    }
}
