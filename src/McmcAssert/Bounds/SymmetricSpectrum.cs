using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Bounds;

/// <summary>
/// Single eigenvalues of a symmetric matrix whose spectrum lies in [−1, 1], by Householder reduction and bisection
/// (Golub &amp; Van Loan, sections 8.3 and 8.4). Math.NET's decomposition always finds every eigenvector too, which is
/// too slow for a thousand states.
/// </summary>
internal sealed class SymmetricSpectrum
{
    private const int LargestForMathNet = 64;

    // A column this short moves no eigenvalue by as much as rounding does, and its square could underflow.
    private const double NegligibleLength = 1e-100;

    private readonly double[]? descending;
    private readonly double[] diagonal;
    private readonly double[] beside;

    /// <param name="rows">The matrix. It is overwritten.</param>
    public SymmetricSpectrum(double[][] rows)
    {
        (diagonal, beside) = (new double[rows.Length], new double[rows.Length]);
        if (rows.Length <= LargestForMathNet)
        {
            var eigenvalues = Matrix<double>.Build.DenseOfRowArrays(rows).Evd(Symmetricity.Symmetric).EigenValues;
            descending = [.. eigenvalues.Select(value => value.Real).OrderDescending()];
            return;
        }

        for (var last = rows.Length - 1; last >= 0; last--)
        {
            diagonal[last] = rows[last][last];
            beside[last] = Reflect(rows, last);
        }
    }

    /// <summary>The eigenvalue that has this many above it.</summary>
    public double Largest(int rank)
    {
        if (descending is not null)
        {
            return descending[rank];
        }

        var (low, high) = (-2.0, 2.0);
        for (var halving = 0; halving < 60; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = CountAbove(middle) > rank ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>
    /// Clears row <paramref name="last"/> but for the entry beside the diagonal, which it returns. Only the lower
    /// triangle is kept.
    /// </summary>
    private static double Reflect(double[][] rows, int last)
    {
        var normal = rows[last].AsSpan(0, last);
        var length = last == 0 ? 0 : Math.Sqrt(TensorPrimitives.SumOfSquares<double>(normal));
        if (length < NegligibleLength)
        {
            return 0;
        }

        normal[^1] += Math.CopySign(length, normal[^1]);
        TensorPrimitives.Divide(normal, Math.Sqrt(TensorPrimitives.SumOfSquares<double>(normal)), normal);

        // With a unit normal v and w = 2(Av − (vᵀAv)v), the reflected matrix is A − vwᵀ − wvᵀ.
        Span<double> image = new double[last];
        for (var i = 0; i < last; i++)
        {
            image[i] += TensorPrimitives.Dot<double>(rows[i].AsSpan(0, i + 1), normal[..(i + 1)]);
            TensorPrimitives.MultiplyAdd(rows[i].AsSpan(0, i), normal[i], image[..i], image[..i]);
        }

        TensorPrimitives.MultiplyAdd(normal, -TensorPrimitives.Dot<double>(normal, image), image, image);
        for (var i = 0; i < last; i++)
        {
            var row = rows[i].AsSpan(0, i + 1);
            TensorPrimitives.MultiplyAdd(image[..(i + 1)], -2 * normal[i], row, row);
            TensorPrimitives.MultiplyAdd(normal[..(i + 1)], -2 * image[i], row, row);
        }

        return length;
    }

    /// <summary>By Sylvester's law of inertia, the number of positive pivots of the shifted matrix.</summary>
    private int CountAbove(double value)
    {
        var (count, pivot) = (0, 1.0);
        for (var i = 0; i < diagonal.Length; i++)
        {
            pivot = diagonal[i] - value - beside[i] * beside[i] / pivot;
            pivot = pivot == 0 ? -NegligibleLength : pivot;
            count += pivot > 0 ? 1 : 0;
        }

        return count;
    }
}
