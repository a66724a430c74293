using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>A concave function of a linear predictor, with its first two derivatives.</summary>
internal delegate (double Value, double Slope, double Curvature) ConcaveTerm(double predictor);

/// <summary>A log density of the form Σ gᵢ(xᵢ·β), as in logistic and probit regression.</summary>
internal sealed class RegressionDensity(IEnumerable<(double[] Row, ConcaveTerm Term)> terms)
{
    private const int MaxNewtonSteps = 100;

    private readonly (double[] Row, ConcaveTerm Term)[] terms = [.. terms];

    public int Dimension => terms[0].Row.Length;

    public double LogDensity(double[] coefficients)
    {
        var sum = 0.0;
        foreach (var (row, term) in terms)
        {
            sum += term(Dot(row, coefficients)).Value;
        }

        return sum;
    }

    /// <summary>The mode, by Newton's method, and the inverse of the curvature there.</summary>
    /// <exception cref="ArgumentException">There is no finite mode.</exception>
    public (double[] Mode, Matrix<double> Covariance) Peak(double[]? start = null)
    {
        var mode = start ?? new double[Dimension];
        for (var iteration = 0; iteration < MaxNewtonSteps && mode.All(double.IsFinite); iteration++)
        {
            var (gradient, information) =
                (CreateVector.Dense<double>(Dimension), CreateMatrix.Dense<double>(Dimension, Dimension));
            foreach (var (row, term) in terms)
            {
                var (_, slope, curvature) = term(Dot(row, mode));
                var x = CreateVector.Dense(row);
                gradient += slope * x;
                information -= curvature * x.OuterProduct(x);
            }

            var covariance = information.Inverse();
            var step = covariance * gradient;
            mode = [.. CreateVector.Dense(mode) + step];

            // With separated outcomes the gradient also vanishes, but only because the curvature does.
            if (step.InfinityNorm() < 1e-9 && terms.Sum(one => -one.Term(Dot(one.Row, mode)).Curvature) > 1e-6)
            {
                return (mode, covariance);
            }
        }

        throw new ArgumentException("The data have no finite maximum-likelihood point: the predictors are collinear, "
            + "or they separate the outcomes.");
    }

    private static double Dot(double[] row, double[] coefficients)
    {
        var sum = 0.0;
        for (var j = 0; j < row.Length; j++)
        {
            sum += row[j] * coefficients[j];
        }

        return sum;
    }
}
