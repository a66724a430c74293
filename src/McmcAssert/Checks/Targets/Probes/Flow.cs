namespace McmcAssert.Checks;

/// <summary>
/// The flow from a draw along one direction. For a shift δ with acceptances p₊ and p₋, and any bounded weight g, the
/// probe p₊·g(z + δ/2) − p₋·g(z − δ/2) has mean 0. So two calls of the log density serve every weight.
/// </summary>
/// <param name="Above">The position z + δ/2.</param>
/// <param name="Below">The position z − δ/2.</param>
internal readonly record struct Flow(double Up, double Down, double Above, double Below, bool IsOfScore)
{
    // Stein's probe s·g + g′ is the limit of short shifts. This one takes g′ as a difference, which leaves a mean of
    // about its square, 1e-10, and a rounding error that is smaller still.
    private const double ShortShift = 1e-5;

    // These give Stein's probes the deviations that shifts have on a normal target, so that the two can be added.
    private const double ScoreScale = 0.4;
    private const double EnergyPerSpread = -0.5;

    public double Location => Up - Down;

    public double Spread => Up * RobustScale.Clip(Above) - Down * RobustScale.Clip(Below);

    public double Tails => Up * Weights.Tail(Above) - Down * Weights.Tail(Below);

    /// <summary>Positive on average where the draws lie too far downhill.</summary>
    public double Energy => IsOfScore ? EnergyPerSpread * Spread : (Barker.Energy(Up) + Barker.Energy(Down)) / 2;

    /// <param name="length">Of the shift, in the units of the position.</param>
    public static Flow OfShifts(double position, double length, (double Up, double Down) acceptances) =>
        new(acceptances.Up, acceptances.Down, position + length / 2, position - length / 2, IsOfScore: false);

    /// <summary>Stein's identity (Stein 1981, Lemma 1, for the normal law), which needs a continuous density.</summary>
    /// <param name="score">The slope of the log density, in the units of the position.</param>
    public static Flow OfScore(double position, double score) => new(
        ScoreScale * (1 / ShortShift + score / 2),
        ScoreScale * (1 / ShortShift - score / 2),
        position + ShortShift / 2,
        position - ShortShift / 2,
        IsOfScore: true);

    /// <summary>
    /// A bound on the probes of these directions. A weight is within ±1 and has a slope of at most 1, so two terms of
    /// one sign differ by at most 1, and two of opposite signs by at most the shift's length.
    /// </summary>
    public static double? Bound(params IReadOnlyList<Direction> directions) =>
        directions.Any(direction => direction.UsesGradient)
            ? null

            // Whole eighths are exact in binary, so rounding cannot take a value past the bound.
            : Math.Ceiling(8 * Math.Clamp(directions.Max(direction => direction.Length), 1, 2)) / 8;

    public double Skew(double meanDistance) =>
        Up * (Weights.Distance(Above) - meanDistance) - Down * (Weights.Distance(Below) - meanDistance);
}

/// <summary>Bounded stand-ins for the square and the cube of a standardised position.</summary>
internal static class Weights
{
    // Two widths hold most of what a square says, and keep rare values from ruling a product of two.
    private const double DistanceReach = 2;

    // With this much of the centre taken out, the mean slope under a normal law is 0, as that of z³ − 3z is.
    private const double CentreInTail = 0.487;

    /// <summary>From 0 at the centre to 1.</summary>
    public static double Distance(double z) => Math.Min(z * z / (DistanceReach * DistanceReach), 1);

    /// <summary>Odd, and of one sign near the centre and the other in the tail.</summary>
    public static double Tail(double z) =>
        (RobustScale.Clip(z) - CentreInTail * Math.Clamp(z, -1, 1)) / (1 - CentreInTail);
}
