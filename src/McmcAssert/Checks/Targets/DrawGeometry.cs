using System.Numerics.Tensors;

namespace McmcAssert.Checks;

/// <summary>
/// How a pilot's coordinates move together: each is regressed on those before it, which is a Cholesky factor of their
/// covariance. Distant draws get less weight, so that heavy tails do not decide it, and each coordinate is in its own
/// units throughout.
/// </summary>
internal sealed class DrawGeometry
{
    // A coordinate is a linear function of others if they leave less than this share of its deviation.
    private const double NullShare = 1e-6;

    // A slope that moves a coordinate by less than this share of its own width is noise, and could only cross a bound.
    private const double NoiseShare = 0.15;

    private const int Reweightings = 3;

    private readonly double[][] standardised;
    private readonly int[] order;

    // Entry [c][k] is the slope of coordinate c on the residual of the k-th free coordinate, both in widths of their
    // own.
    private readonly double[][] slopes;

    private readonly List<RobustScale> residualScales = [];

    public DrawGeometry(IReadOnlyList<double[]> draws)
    {
        int[] coordinates = [.. Enumerable.Range(0, draws[0].Length)];
        Scales = Array.ConvertAll(coordinates, c => RobustScale.Of(draws.Select(draw => draw[c])));
        IsWhole = Array.ConvertAll(
            coordinates, c => draws.All(draw => double.IsInteger(draw[c]) && Math.Abs(draw[c]) < 1e15));
        standardised = Array.ConvertAll(
            coordinates, c => draws.Select(draw => Scales[c].Width > 0 ? Scales[c].Standardise(draw[c]) : 0).ToArray());

        // Whole numbers go first: a real coordinate can follow their steps exactly, and they could not follow its.
        order = [.. coordinates.Where(c => Scales[c].Width > 0).OrderBy(c => !IsWhole[c])];
        slopes = Array.ConvertAll(coordinates, _ => new double[order.Length]);
        var residuals = standardised;
        for (var round = 0; round < Reweightings; round++)
        {
            residuals = Regress(RootWeights(residuals, draws.Count));
        }

        Ties = coordinates.Except(Free).ToDictionary(c => c, Tie);
    }

    public RobustScale[] Scales { get; }

    public bool[] IsWhole { get; }

    /// <summary>The coordinates that are neither constant nor a linear function of earlier ones.</summary>
    public List<int> Free { get; } = [];

    /// <summary>
    /// For each other coordinate, how much it changes with each free one, in the user's units. A constant has all
    /// zeros.
    /// </summary>
    public Dictionary<int, double[]> Ties { get; }

    /// <summary>Takes a column's projection on a direction out of it, and returns the slope.</summary>
    public static double Remove(double[] direction, double[] column)
    {
        var slope = TensorPrimitives.Dot<double>(direction, column) / TensorPrimitives.SumOfSquares<double>(direction);
        TensorPrimitives.MultiplyAdd<double>(direction, -slope, column, column);
        return slope;
    }

    /// <summary>The width of the k-th free coordinate, given those before it.</summary>
    public double ConditionalWidth(int k) => residualScales[k].Width * Scales[Free[k]].Width;

    /// <summary>
    /// A shift of the k-th free coordinate by <paramref name="step"/>, which the later coordinates follow. It keeps the
    /// ties, and moves each whole-number coordinate by a multiple of its unit.
    /// </summary>
    public double[] Shift(int k, double step, double[] units)
    {
        var shift = new double[Scales.Length];
        shift[Free[k]] = IsWhole[Free[k]] ? Math.Max(units[Free[k]], OnLattice(Free[k], step)) : step;
        var widths = shift[Free[k]] / Scales[Free[k]].Width;
        for (var later = k + 1; later < Free.Count; later++)
        {
            var c = Free[later];
            var isNoise = Math.Abs(slopes[c][k]) * residualScales[k].Width < NoiseShare * residualScales[later].Width;
            shift[c] = isNoise ? 0 : OnLattice(c, slopes[c][k] * widths * Scales[c].Width);
        }

        foreach (var (c, tie) in Ties)
        {
            shift[c] = OnLattice(c, Free.Select((free, j) => tie[j] * shift[free]).Sum());
        }

        return shift;

        double OnLattice(int c, double change) => IsWhole[c] ? units[c] * Math.Round(change / units[c]) : change;
    }

    /// <summary>The root of each draw's weight, which brings its furthest coordinate within reach.</summary>
    private static double[] RootWeights(double[][] columns, int draws) =>
        [.. Enumerable.Range(0, draws).Select(
            i => 1 / columns.Select(column => Math.Abs(column[i]) / RobustScale.Reach).Append(1).Max())];

    // Weighted least squares by modified Gram-Schmidt. It returns the free coordinates' residuals, standardised.
    private double[][] Regress(double[] rootWeights)
    {
        Free.Clear();
        residualScales.Clear();
        var (weighted, residuals) = (new List<double[]>(), new List<double[]>());
        foreach (var c in order)
        {
            var column = new double[rootWeights.Length];
            TensorPrimitives.Multiply(standardised[c], rootWeights, column);
            Remove(rootWeights, column);
            var before = TensorPrimitives.Norm<double>(column);
            Array.Clear(slopes[c]);
            for (var k = 0; k < weighted.Count; k++)
            {
                slopes[c][k] = Remove(weighted[k], column);
            }

            if (TensorPrimitives.Norm<double>(column) > NullShare * before)
            {
                double[] residual = [.. column.Zip(rootWeights, (value, rootWeight) => value / rootWeight)];
                var scale = RobustScale.Of(residual);
                slopes[c][Free.Count] = 1;
                Free.Add(c);
                weighted.Add(column);
                residualScales.Add(scale);
                residuals.Add(Array.ConvertAll(residual, scale.Standardise));
            }
        }

        return [.. residuals];
    }

    // Turns slopes on residuals into slopes on the free coordinates themselves, by back substitution.
    private double[] Tie(int c)
    {
        var tie = new double[Free.Count];
        for (var k = Free.Count - 1; k >= 0; k--)
        {
            tie[k] = slopes[c][k] - Enumerable.Range(k + 1, Free.Count - k - 1).Sum(
                later => tie[later] * slopes[Free[later]][k]);
        }

        // A simplex's slopes are exactly −1, and its density may insist on that.
        return [.. tie.Select((slope, k) =>
        {
            var unit = Scales[c].Width / Scales[Free[k]].Width;
            var whole = Math.Round(slope * unit);
            return Math.Abs(slope * unit - whole) <= NullShare * unit ? whole : slope * unit;
        })];
    }
}
