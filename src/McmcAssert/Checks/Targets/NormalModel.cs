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
    private const double LargestLogPrecision = 4;
    private const double LargestSlope = 20;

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
        foreach (var along in notable.Where(reading => reading.Probe.Kind is ProbeKind.Location or ProbeKind.Spread).GroupBy(reading => reading.Probe.First))
        {
            double MeanOf(ProbeKind kind) => along.FirstOrDefault(reading => reading.Probe.Kind == kind)?.Mean ?? 0;
            var k = along.Key;
            (slopes[k], precision[k, k]) = FitDirection(
                frame.Directions[k].Length, MeanOf(ProbeKind.Location), MeanOf(ProbeKind.Spread));
        }

        var clipSlope = Grid.Sum(node => node.Weight * node.Point * RobustScale.Clip(node.Point));
        foreach (var (pair, mean, _) in notable.Where(reading => reading.Probe.Kind == ProbeKind.Pair))
        {
            var response = (LocationPerSlope(pair.First) + LocationPerSlope(pair.Second)) / 2 * clipSlope;
            precision[pair.First, pair.Second] = precision[pair.Second, pair.First] = mean / response;
        }

        // First order can overshoot on a gross fault, and a precision must be positive definite.
        var diagonal = CreateMatrix.DenseOfDiagonalVector(precision.Diagonal());
        while (precision.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) < 0.05
            * diagonal.Diagonal().Minimum())
        {
            precision = 0.9 * precision + 0.1 * diagonal;
        }
    }

    /// <summary>The ratio of widths, the same in every direction, that would give the energy probe this mean.</summary>
    public static double OverallWidth(ProbeFrame frame, double mean)
    {
        var length = frame.Directions.Average(direction => direction.Length);
        return Math.Exp(
            Solve(logPrecision => Means(length, 0, Math.Exp(logPrecision)).Energy, mean, LargestLogPrecision) / 2);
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

    private static (double Slope, double Precision) FitDirection(double length, double location, double spread)
    {
        var (slope, precision) = (0.0, 1.0);
        for (var round = 0; round < 6; round++)
        {
            slope = Solve(trial => -Means(length, trial, precision).Location, -location, LargestSlope);

            // Far out on one side of the target, the spread probe says nothing about its width.
            precision = Math.Abs(location) > 0.8
                ? 1
                : Math.Exp(Solve(trial => -Means(length, slope, Math.Exp(trial)).Spread, -spread, LargestLogPrecision));
        }

        return (slope, precision);
    }

    /// <summary>The means of a direction's probes, by quadrature.</summary>
    private static (double Location, double Spread, double Energy) Means(double length, double slope, double precision)
    {
        double location = 0, spread = 0, energy = 0;
        foreach (var (u, weight) in Grid)
        {
            var (tilt, curve) = (length * (slope + precision * u), precision * length * length / 2);
            var (up, down) = (Barker.Acceptance(-tilt - curve), Barker.Acceptance(tilt - curve));
            location += weight * (up - down);
            spread += weight * (up * RobustScale.Clip(u + length / 2) - down * RobustScale.Clip(u - length / 2));
            energy += weight * (Barker.Energy(up) + Barker.Energy(down)) / 2;
        }

        return (location, spread, energy);
    }

    /// <summary>Where a rising function reaches a value, within ±limit; the nearer end if it never does.</summary>
    private static double Solve(Func<double, double> rising, double value, double limit)
    {
        var (low, high) = (-limit, limit);
        while (high - low > 1e-6)
        {
            var middle = (low + high) / 2;
            (low, high) = rising(middle) < value ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private double LocationPerSlope(int k) => Means(frame.Directions[k].Length, 0.01, precision[k, k]).Location / 0.01;
}
