using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Checks;

/// <summary>
/// Sizes a large fault, by finding the normal target that would give the probes their measured means.
/// </summary>
/// <remarks>
/// In the frame the draws u are taken as standard normal, and the target's log density as −γᵀu − uᵀΛu/2. A direction's
/// location and spread give its γ and its entry of Λ. A pair gives its entry of Λ, to first order.
/// </remarks>
internal sealed class NormalModel
{
    /// <summary>Past this mean of a location probe, the draws are so far to one side that no width shows.</summary>
    public const double FarToOneSide = 0.8;

    // The probes saturate well within these, and the words then say only "far".
    private const double LargestLogPrecision = 4;
    private const double LargestSlope = 20;

    // The slope and the precision are fitted in turn. They hardly interact, so a few turns give two digits.
    private const int Turns = 6;
    private const double Resolution = 1e-6;

    // A slope that is small enough for the location probe to be linear in it.
    private const double SmallSlope = 0.01;

    // Pairs are shrunk by this factor until the least eigenvalue is this share of the least diagonal entry.
    private const double Shrinkage = 0.9;
    private const double LeastEigenvalueShare = 0.05;

    // Six deviations each way in steps of a tenth, which is ample for two digits.
    private static readonly (double Point, double Weight)[] Grid =
        [.. Enumerable.Range(-60, 121).Select(i => (i / 10.0, Normal.PDF(0, 1, i / 10.0) / 10))];

    private readonly ProbeFrame frame;
    private readonly Matrix<double> precision;
    private readonly Vector<double> slopes;

    public NormalModel(ProbeFrame frame, IReadOnlyList<ProbeReading> notable)
    {
        this.frame = frame;
        var count = frame.Directions.Length;
        (precision, slopes) = (CreateMatrix.DenseIdentity<double>(count), CreateVector.Dense<double>(count));
        foreach (var (k, direction) in frame.Directions.Index())
        {
            if (notable.Any(reading => reading.Probe.Along == direction))
            {
                (slopes[k], precision[k, k]) = Fit(direction, notable);
            }
        }

        var clipSlope = Grid.Sum(node => node.Weight * node.Point * RobustScale.Clip(node.Point));
        foreach (var (pair, mean, _, _) in notable.Where(reading => reading.Probe.Kind == ProbeKind.Pair))
        {
            var response = (LocationPerSlope(pair.First) + LocationPerSlope(pair.Second)) / 2 * clipSlope;
            precision[pair.First, pair.Second] = precision[pair.Second, pair.First] = mean / response;
        }

        // First order can overshoot on a gross fault, and a precision must be positive definite.
        var diagonal = CreateMatrix.DenseOfDiagonalVector(precision.Diagonal());
        while (precision.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real)
            < LeastEigenvalueShare * diagonal.Diagonal().Minimum())
        {
            precision = Shrinkage * precision + (1 - Shrinkage) * diagonal;
        }
    }

    /// <summary>The ratio of widths, the same in every direction, that would give the energy probe this mean.</summary>
    public static double OverallWidth(ProbeFrame frame, double mean)
    {
        var typical = frame.Directions.OrderBy(direction => direction.Length).ElementAt(frame.Directions.Length / 2);
        return Math.Exp(
            Solve(logPrecision => Means(typical, 0, Math.Exp(logPrecision)).Energy, mean, LargestLogPrecision) / 2);
    }

    public FaultSizes Sizes()
    {
        // Row c holds the change of coordinate c for one width of each direction, scaled to length 1.
        var rows = frame.Origin.Select((_, c) => CreateVector.DenseOfEnumerable(
            frame.Directions.Select(direction => direction.Shift[c] * direction.Scale.Width))).ToList();
        var widths = rows.ConvertAll(row => row.L2Norm());
        var factor = CreateMatrix.DenseOfRowVectors(rows.Select((row, c) => widths[c] > 0 ? row / widths[c] : row));
        var (drawn, wanted) = (factor.TransposeAndMultiply(factor), factor * precision.Solve(factor.Transpose()));
        var deviations = wanted.Diagonal().PointwiseSqrt();
        return new(
            [.. (factor * precision.Solve(slopes)).Select((shift, c) => shift * widths[c])],
            [.. deviations.Select(deviation => deviation > 0 ? 1 / deviation : 1)],
            (a, b) => FaultSizes.Fisher(drawn[a, b]) - FaultSizes.Fisher(wanted[a, b] / deviations[a] / deviations[b]));
    }

    /// <summary>The γ and Λ of one direction, from its probes among these. One that is missing counts as 0.</summary>
    public static (double Slope, double Precision) Fit(Direction direction, IReadOnlyList<ProbeReading> readings)
    {
        var (location, spread) = (MeanOf(ProbeKind.Location), MeanOf(ProbeKind.Spread));
        var showsWidth = Math.Abs(location) <= FarToOneSide && !direction.IsBinary;
        var (slope, precision) = (0.0, 1.0);
        for (var turn = 0; turn < Turns; turn++)
        {
            slope = Solve(trial => -Means(direction, trial, precision).Location, -location, LargestSlope);
            precision = showsWidth ? Math.Exp(Solve(MinusSpread, -spread, LargestLogPrecision)) : 1;
        }

        return (slope, precision);

        double MinusSpread(double logPrecision) => -Means(direction, slope, Math.Exp(logPrecision)).Spread;

        double MeanOf(ProbeKind kind) =>
            readings.FirstOrDefault(reading => reading.Probe.Along == direction && reading.Probe.Kind == kind)?.Mean
                ?? 0;
    }

    /// <summary>The means of a direction's probes, by quadrature.</summary>
    private static (double Location, double Spread, double Energy) Means(
        Direction direction, double slope, double precision)
    {
        double location = 0, spread = 0, energy = 0, length = direction.Length;
        foreach (var (u, weight) in Grid)
        {
            var (score, curve) = (-slope - precision * u, precision * length * length / 2);
            var flow = direction.UsesGradient ? Flow.OfScore(u, score) : Flow.OfShifts(
                u, length, (Barker.Acceptance(length * score - curve), Barker.Acceptance(-length * score - curve)));
            location += weight * flow.Location;
            spread += weight * flow.Spread;
            energy += weight * flow.Energy;
        }

        return (location, spread, energy);
    }

    /// <summary>Where a rising function reaches a value, within ±limit; the nearer end if it never does.</summary>
    private static double Solve(Func<double, double> rising, double value, double limit)
    {
        var (low, high) = (-limit, limit);
        while (high - low > Resolution)
        {
            var middle = (low + high) / 2;
            (low, high) = rising(middle) < value ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private double LocationPerSlope(int k) =>
        Means(frame.Directions[k], SmallSlope, precision[k, k]).Location / SmallSlope;
}
