using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Estimators;

/// <summary>
/// The effective sample size of several means together (Vats, Flegal &amp; Jones 2019), from plain batch means.
/// </summary>
internal static class MultivariateEss
{
    // A variable that the others explain this well is a function of them, up to the digits with which it was printed.
    private const double LeastOwnShare = 1e-9;

    /// <summary>
    /// n·(det Λ / det Σ)^(1/p). No batch spans two chains, and all are centred on one mean, so chains that disagree
    /// lower it.
    /// </summary>
    public static Diagnostic Of(IReadOnlyList<IReadOnlyList<double[]>> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        if (variables.Count == 0
            || variables.Any(chains =>
                chains is null || chains.Count == 0 || chains.Count != variables[0].Count || chains.Contains(null)))
        {
            throw new ArgumentException("There must be at least one variable, and all must have the same chains, none "
                + "of them null.", nameof(variables));
        }

        var (chainCount, length) = (variables[0].Count, variables.Min(chains => chains.Min(chain => chain.Length)));
        var batchLength = (int)Math.Sqrt(length);
        if (length < PooledDraws.MinDrawsForEss || chainCount * (length / batchLength) <= variables.Count)
        {
            return new(UndefinedReason.TooShort);
        }

        var (draws, means) = (new double[variables.Count][], new double[variables.Count][]);
        foreach (var (i, chains) in variables.Index())
        {
            var values = draws[i] = [.. chains.SelectMany(chain => chain.Take(length))];
            if (Scaling.Standardise(values, values).Defect is { } defect)
            {
                return new(defect);
            }

            means[i] =
            [
                .. from chain in Enumerable.Range(0, chainCount)
                   from batch in Enumerable.Range(0, length / batchLength)
                   select TensorPrimitives.Sum<double>(
                       values.AsSpan(chain * length + batch * batchLength, batchLength)) / batchLength,
            ];
        }

        var logRatio = (LogDeterminantOfCovariance(draws) - LogDeterminantOfCovariance(means)) / variables.Count;
        return double.IsFinite(logRatio)
            ? new(draws[0].Length * Math.Exp(logRatio) / batchLength)
            : new(UndefinedReason.NotPositive);
    }

    /// <summary>2^(2/p)·π/(p·Γ(p/2))^(2/p)·χ²(1 − alpha; p)/ε², in logarithms because Γ overflows.</summary>
    public static double Needed(int variables, double precision, double alpha)
    {
        var logFactor = 2.0 / variables * (Math.Log(2.0 / variables) - SpecialFunctions.GammaLn(variables / 2.0));
        return Math.PI * Math.Exp(logFactor) * ChiSquared.InvCDF(variables, 1 - alpha) / (precision * precision);
    }

    /// <summary>NaN if the centred series are linearly dependent.</summary>
    private static double LogDeterminantOfCovariance(double[][] series)
    {
        var covariance = Matrix<double>.Build.Dense(series.Length, series.Length);
        for (var i = 0; i < series.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                covariance[i, j] =
                    covariance[j, i] = TensorPrimitives.Dot<double>(series[i], series[j]) / (series[i].Length - 1);
            }
        }

        try
        {
            var own = covariance.Cholesky().Factor.Diagonal().PointwisePower(2);
            return own.PointwiseDivide(covariance.Diagonal()).Minimum() > LeastOwnShare
                ? own.Sum(Math.Log)
                : double.NaN;
        }
        catch (ArgumentException)
        {
            // Math.NET's way of saying that the matrix is singular.
            return double.NaN;
        }
    }
}
