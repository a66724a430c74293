using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks.Moves;

/// <summary>
/// A multivariate t law for some continuous coordinates, centred on their linear regression on others.
/// </summary>
internal sealed class StudentRegression
{
    /// <summary>Keeps the correlations positive definite where coordinates are tied.</summary>
    private const double Ridge = 1e-10;

    /// <summary>A residual is a feature of its own if it is narrower than this share of its coordinate.</summary>
    private const double NarrowShare = 0.5;

    /// <summary>The predictors, and then the coordinates that are drawn.</summary>
    private readonly int[] coordinates;
    private readonly int predictorCount;
    private readonly double[] means;
    private readonly double[] deviations;

    /// <summary>
    /// The rows of the lower Cholesky factor of their correlations; null if they are taken as independent.
    /// </summary>
    private readonly double[][]? factor;
    private readonly Lazy<Matrix<double>>? precision;
    private readonly double logDeterminant;

    /// <param name="predictors">Null for independent coordinates.</param>
    public StudentRegression(Point[] states, Axis[] axes, int[] drawn, int[]? predictors)
    {
        coordinates = [.. predictors ?? [], .. drawn];
        predictorCount = coordinates.Length - drawn.Length;
        var columns =
            Array.ConvertAll(coordinates, coordinate => Array.ConvertAll(states, state => state.Scaled[coordinate]));
        means = Array.ConvertAll(columns, column => column.Mean());
        deviations = [.. coordinates.Zip(columns, (coordinate, column) => Deviation(column, axes[coordinate]))];
        if (predictors is not null)
        {
            var scores = Matrix<double>.Build.Dense(
                states.Length, columns.Length, (row, i) => (columns[i][row] - means[i]) / deviations[i]);
            var correlations = scores.TransposeThisAndMultiply(scores) / states.Length;
            correlations.SetDiagonal([.. columns.Select(_ => 1 + Ridge)]);
            var cholesky = correlations.Cholesky();
            factor = cholesky.Factor.ToRowArrays();
            precision = new(() => cholesky.Solve(Matrix<double>.Build.DenseIdentity(columns.Length)));
        }

        logDeterminant = Enumerable.Range(predictorCount, drawn.Length).Sum(i => Math.Log(deviations[i] * Diagonal(i)));
    }

    /// <summary>
    /// Tails a little heavier than normal. In many dimensions few degrees would vary the radius too much.
    /// </summary>
    private double Freedom => 5 + 2 * Drawn;

    private int Drawn => coordinates.Length - predictorCount;

    /// <summary>
    /// A drawn coordinate's deviation given the predictors; infinite if there is no regression for it.
    /// </summary>
    public double Width(int coordinate)
    {
        var place = Array.IndexOf(coordinates, coordinate, predictorCount);
        return place < 0 || factor is null
            ? double.PositiveInfinity
            : deviations[place] * Math.Sqrt(factor[place].Skip(predictorCount).Sum(loading => loading * loading));
    }

    /// <summary>
    /// A coordinate less its regression on all the others, if that is much narrower than the coordinate.
    /// </summary>
    public Func<Point, double>? NarrowResidual(int coordinate)
    {
        var place = Array.IndexOf(coordinates, coordinate, predictorCount);
        if (place < 0 || precision is null || precision.Value[place, place] < 1 / (NarrowShare * NarrowShare))
        {
            return null;
        }

        var row = precision.Value.Row(place);
        double[] weights = [.. deviations.Select((deviation, i) => row[i] / row[place] / deviation)];
        return point =>
        {
            var sum = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                sum += weights[i] * (point.Scaled[coordinates[i]] - means[i]);
            }

            return sum;
        };
    }

    /// <param name="centre">Takes the place of the regression, if it is given.</param>
    public void Draw(double[] state, double[]? centre, double width, Rng rng)
    {
        var noise = Whiten(state, centre, predictorCount);
        var radius = Drawn > 0 ? width * Math.Sqrt(Freedom / ChiSquared.Sample(rng, Freedom)) : 0;
        for (var i = predictorCount; i < coordinates.Length; i++)
        {
            noise[i] = radius * rng.NextGaussian();
            state[coordinates[i]] = Centre(centre, i) + deviations[i] * (Explained(noise, i) + Diagonal(i) * noise[i]);
        }
    }

    /// <summary>Up to a constant that depends only on the width and on how many coordinates are drawn.</summary>
    public double LogDensity(double[] state, double[]? centre, double width)
    {
        var square = 0.0;
        foreach (var noise in Whiten(state, centre, coordinates.Length).AsSpan(predictorCount))
        {
            square += noise * noise;
        }

        return -logDeterminant - (Freedom + Drawn) / 2 * Math.Log(1 + square / (width * width * Freedom));
    }

    /// <summary>
    /// The independent noise that gives the first coordinates. A given centre sets the predictors aside.
    /// </summary>
    private double[] Whiten(double[] state, double[]? centre, int count)
    {
        var noise = new double[coordinates.Length];
        for (var i = centre is null ? 0 : predictorCount; i < count; i++)
        {
            noise[i] =
                ((state[coordinates[i]] - Centre(centre, i)) / deviations[i] - Explained(noise, i)) / Diagonal(i);
        }

        return noise;
    }

    /// <summary>A coordinate may stay still in a few states, and any positive width then keeps the law valid.</summary>
    private static double Deviation(double[] column, Axis axis) =>
        PilotSample.Deviation(column) is > 0 and var own ? own : axis.Spread > 0 ? axis.Spread : 1;

    private double Centre(double[]? centre, int i) => centre is null ? means[i] : centre[coordinates[i]];

    private double Diagonal(int i) => factor is null ? 1 : factor[i][i];

    private double Explained(double[] noise, int i)
    {
        var sum = 0.0;
        if (factor?[i] is { } row)
        {
            for (var j = 0; j < i; j++)
            {
                sum += row[j] * noise[j];
            }
        }

        return sum;
    }
}
