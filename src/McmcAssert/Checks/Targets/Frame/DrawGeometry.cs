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

    // Rounding explains a residual of up to this many times its own error, which is known only roughly.
    private const double RoundingAllowance = 2;

    // Each round takes its weights from the residuals of the last. Its cost goes as the cube of the dimension, so large
    // states get one round.
    private const int Rounds = 3;
    private const int MostCoordinatesToRepeat = 256;

    private readonly IReadOnlyList<double[]> draws;
    private readonly int[] order;

    // Entry [c][k] is the slope of coordinate c on the residual of the k-th free coordinate, both in widths of their
    // own.
    private readonly double[][] slopes;

    // What the earlier coordinates leave of each one, in its widths.
    private readonly double[] residualSizes;

    private readonly List<RobustScale> residualScales = [];

    public DrawGeometry(IReadOnlyList<double[]> draws)
    {
        this.draws = draws;
        int[] coordinates = [.. Enumerable.Range(0, draws[0].Length)];
        Scales = Array.ConvertAll(coordinates, c => RobustScale.Of(Column(c)));
        IsWhole = Array.ConvertAll(coordinates, c => Column(c).All(Rounding.IsWhole));
        RoundingErrors = Array.ConvertAll(coordinates, c => Rounding.ErrorOf(Column(c), Scales[c].Width));

        // Whole numbers go first: a real coordinate can follow their steps exactly, and they could not follow its.
        order = [.. coordinates.Where(c => Scales[c].Width > 0).OrderBy(c => !IsWhole[c])];
        slopes = Array.ConvertAll(coordinates, _ => new double[order.Length]);
        residualSizes = new double[coordinates.Length];
        double[] furthest = [.. draws.Select(
            draw => order.Select(c => Math.Abs(Scales[c].Standardise(draw[c]))).DefaultIfEmpty().Max())];
        for (var round = order.Length > MostCoordinatesToRepeat ? 1 : Rounds; round > 0; round--)
        {
            // A draw's weight brings its furthest coordinate within reach.
            furthest = Regress(Array.ConvertAll(furthest, distance => Math.Min(1, RobustScale.Reach / distance)));
        }

        Ties = coordinates.Except(Free).ToDictionary(c => c, Tie);
    }

    public RobustScale[] Scales { get; }

    public bool[] IsWhole { get; }

    /// <summary>For each coordinate, the deviation of the error with which it was written; 0 if none shows.</summary>
    public double[] RoundingErrors { get; }

    /// <summary>The coordinates that are neither constant nor, to rounding, linear in earlier ones.</summary>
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

    /// <summary>How far each later free coordinate moves when the k-th moves by 1, which is included.</summary>
    public double[] Followers(int k)
    {
        var change = new double[Scales.Length];
        change[Free[k]] = 1;
        for (var later = k + 1; later < Free.Count; later++)
        {
            var c = Free[later];
            var isNoise = Math.Abs(slopes[c][k]) * residualScales[k].Width < NoiseShare * residualScales[later].Width;
            change[c] = isNoise ? 0 : slopes[c][k] * Scales[c].Width / Scales[Free[k]].Width;
        }

        return change;
    }

    /// <summary>The free coordinates that a tied one depends on.</summary>
    public int[] PartnersOf(int tied) => [.. Free.Where((_, k) => Ties[tied][k] != 0)];

    private IEnumerable<double> Column(int c) => draws.Select(draw => draw[c]);

    /// <summary>Weighted least squares by modified Gram-Schmidt.</summary>
    /// <returns>Each draw's largest residual, standardised.</returns>
    private double[] Regress(double[] rootWeights)
    {
        Free.Clear();
        residualScales.Clear();
        var (weighted, furthest) = (new List<(double[] Column, double Square)>(), new double[draws.Count]);
        var weight = TensorPrimitives.Norm<double>(rootWeights);
        foreach (var c in order)
        {
            double[] column = [.. Column(c).Select((value, i) => Scales[c].Standardise(value) * rootWeights[i])];
            Remove(rootWeights, column);
            var before = TensorPrimitives.Norm<double>(column);
            Array.Clear(slopes[c]);
            foreach (var (k, (earlier, square)) in weighted.Index())
            {
                slopes[c][k] = TensorPrimitives.Dot<double>(earlier, column) / square;
                TensorPrimitives.MultiplyAdd<double>(earlier, -slopes[c][k], column, column);
            }

            var after = TensorPrimitives.Norm<double>(column);
            residualSizes[c] = after / weight;
            if (after > NullShare * before && !IsOnlyRounding(c))
            {
                double[] residual = [.. column.Zip(rootWeights, (value, rootWeight) => value / rootWeight)];
                var scale = RobustScale.Of(residual);
                slopes[c][Free.Count] = 1;
                Free.Add(c);
                weighted.Add((column, after * after));
                residualScales.Add(scale);
                furthest = [.. furthest.Zip(residual, (far, own) => Math.Max(far, Math.Abs(scale.Standardise(own))))];
            }
        }

        return furthest;
    }

    /// <summary>Whether the rounding of a coordinate and of its predictors accounts for all that they leave.</summary>
    private bool IsOnlyRounding(int c)
    {
        if (RoundingErrors[c] == 0 || residualSizes[c] > RoundingAllowance * Rounding.LargestShare)
        {
            return false;
        }

        var error = Tie(c).Select((slope, k) => slope * RoundingErrors[Free[k]])
            .Aggregate(RoundingErrors[c], double.Hypot);
        return residualSizes[c] * Scales[c].Width <= RoundingAllowance * error;
    }

    // Turns slopes on residuals into slopes on the free coordinates themselves, by back substitution.
    private double[] Tie(int c)
    {
        var tie = new double[Free.Count];
        for (var k = Free.Count - 1; k >= 0; k--)
        {
            tie[k] = slopes[c][k];
            for (var later = k + 1; later < Free.Count; later++)
            {
                tie[k] -= tie[later] * slopes[Free[later]][k];
            }
        }

        // A simplex's slopes are exactly −1, and its density may insist on that.
        var slack = Math.Max(NullShare, residualSizes[c]);
        return [.. tie.Select((slope, k) =>
        {
            var unit = Scales[c].Width / Scales[Free[k]].Width;
            var whole = Math.Abs(slope) <= slack ? 0 : Math.Round(slope * unit);
            return Math.Abs(slope * unit - whole) <= slack * unit ? whole : slope * unit;
        })];
    }
}
