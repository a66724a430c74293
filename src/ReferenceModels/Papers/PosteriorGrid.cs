using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Quadrature for a log-concave posterior in two or three dimensions: the trapezoidal rule on axes that are whitened at
/// the mode, and stretched by sinh to reach the long tails.
/// </summary>
internal sealed class PosteriorGrid
{
    private const double Reach = 4;

    private readonly double[] knots;
    private readonly (double[] Point, int Slice, double Weight)[] nodes;
    private readonly (double Centre, double Scale) leadingAxis;

    /// <param name="leading">The coefficient that is constant on each slice of the grid, and so has quantiles.</param>
    public PosteriorGrid(RegressionDensity density, int knotsPerAxis, int leading = 0, double[]? start = null)
    {
        var (mode, covariance) = density.Peak(start);
        int[] order = [leading, .. Enumerable.Range(0, mode.Length).Where(j => j != leading)];
        var factor = CreateMatrix.Dense<double>(
            mode.Length, mode.Length, (i, j) => covariance[order[i], order[j]]).Cholesky().Factor;
        var peak = density.LogDensity(mode);
        knots = MathNet.Numerics.Generate.LinearSpaced(knotsPerAxis, -Reach, Reach);
        leadingAxis = (mode[leading], factor[0, 0]);
        nodes = [.. Enumerable.Range(0, (int)Math.Pow(knotsPerAxis, mode.Length)).Select(Node)];

        (double[], int, double) Node(int index)
        {
            var (point, jacobian) = ((double[])mode.Clone(), 1.0);
            for (int axis = 0, rest = index; axis < mode.Length; axis++, rest /= knotsPerAxis)
            {
                var offset = Math.Sinh(knots[rest % knotsPerAxis]);
                jacobian *= Math.Sqrt(1 + offset * offset);
                for (var i = axis; i < mode.Length; i++)
                {
                    point[order[i]] += factor[i, axis] * offset;
                }
            }

            return (point, index % knotsPerAxis, jacobian * Math.Exp(density.LogDensity(point) - peak));
        }
    }

    public double Mean(Func<double[], double> f) =>
        nodes.Sum(node => node.Weight * f(node.Point)) / nodes.Sum(node => node.Weight);

    /// <summary>A quantile of the leading coefficient.</summary>
    public double Quantile(double q)
    {
        var marginal = new double[knots.Length];
        foreach (var (_, slice, weight) in nodes)
        {
            marginal[slice] += weight;
        }

        var spline = CubicSpline.InterpolateNaturalSorted(knots, marginal);
        var knot = Brent.FindRoot(x => spline.Integrate(x) / spline.Integrate(Reach) - q, -Reach, Reach);
        return leadingAxis.Centre + leadingAxis.Scale * Math.Sinh(knot);
    }
}
