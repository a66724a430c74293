using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace McmcAssert.Bounds;

/// <summary>Checks that a matrix describes an ergodic chain, and finds its stationary law.</summary>
internal static class TransitionMatrix
{
    private const double RowSumTolerance = 1e-9;

    /// <exception cref="ArgumentException">The matrix is not stochastic, or is reducible or periodic.</exception>
    public static Matrix<double> Validated(double[,] transitions)
    {
        ArgumentNullException.ThrowIfNull(transitions);
        var problem = NotStochastic(transitions)
            ?? NotErgodic(transitions.GetLength(0), (from, to) => transitions[from, to] > 0, state => $"{state}");
        return problem is not null
            ? throw new ArgumentException($"The transition matrix {problem}.", nameof(transitions))
            : Matrix<double>.Build.DenseOfArray(transitions).NormalizeRows(1);
    }

    /// <summary>
    /// Grassmann, Taksar &amp; Heyman's (1985) elimination. Unlike an LU solve it never subtracts, so that tiny
    /// probabilities, which the gaps divide by, keep their digits.
    /// </summary>
    public static Vector<double> StationaryLaw(Matrix<double> transitions)
    {
        var rows = transitions.ToRowArrays();
        for (var last = rows.Length - 1; last > 0; last--)
        {
            var leaving = rows[last].Take(last).Sum();
            for (var from = 0; from < last; from++)
            {
                var share = rows[from][last] /= leaving;
                if (share > 0)
                {
                    var row = rows[from].AsSpan(0, last);
                    TensorPrimitives.MultiplyAdd(rows[last].AsSpan(0, last), share, row, row);
                }
            }
        }

        var law = Vector<double>.Build.Dense(rows.Length, state => state == 0 ? 1 : 0);
        for (var state = 1; state < rows.Length; state++)
        {
            law[state] = Enumerable.Range(0, state).Sum(from => law[from] * rows[from][state]);
            law /= law.Sum();
        }

        return law.ForAll(double.IsNormal)
            ? law
            : throw new ArgumentException(
                "The transition matrix has a state whose stationary probability is too small for a double.",
                nameof(transitions));
    }

    /// <summary>Words such as "is reducible: …", or null for a chain that is irreducible and aperiodic.</summary>
    public static string? NotErgodic(int count, Func<int, int, bool> canMove, Func<int, string> name)
    {
        var depths = Depths(count, canMove);
        if (Array.IndexOf(depths, -1) is >= 0 and var unreached)
        {
            return $"is reducible: state {name(unreached)} cannot be reached from state {name(0)}";
        }

        if (Array.IndexOf(Depths(count, (to, from) => canMove(from, to)), -1) is >= 0 and var trapped)
        {
            return $"is reducible: state {name(0)} cannot be reached from state {name(trapped)}";
        }

        var period = 0L;
        for (var from = 0; from < count && period != 1; from++)
        {
            foreach (var to in Enumerable.Range(0, count).Where(to => canMove(from, to)))
            {
                period = Euclid.GreatestCommonDivisor(period, depths[from] + 1L - depths[to]);
            }
        }

        return period > 1 ? $"is periodic, with period {period}. Give some state a chance of staying" : null;
    }

    /// <summary>The fewest moves from state 0 to each state; −1 where there is no way.</summary>
    public static int[] Depths(int count, Func<int, int, bool> canMove)
    {
        int[] depths = [0, .. Enumerable.Repeat(-1, count - 1)];
        for (var queue = new Queue<int>([0]); queue.TryDequeue(out var from);)
        {
            foreach (var to in Enumerable.Range(0, count).Where(to => depths[to] < 0 && canMove(from, to)))
            {
                depths[to] = depths[from] + 1;
                queue.Enqueue(to);
            }
        }

        return depths;
    }

    private static string? NotStochastic(double[,] transitions)
    {
        var (rows, columns) = (transitions.GetLength(0), transitions.GetLength(1));
        if (rows == 0 || rows != columns)
        {
            return $"must be square and not empty, but is {rows} × {columns}";
        }

        for (var from = 0; from < rows; from++)
        {
            var sum = 0.0;
            for (var to = 0; to < columns; to++)
            {
                sum += transitions[from, to];
                if (!(transitions[from, to] >= 0))
                {
                    return $"is not stochastic: entry [{from}, {to}] is {Text.Number(transitions[from, to])}";
                }
            }

            if (Math.Abs(sum - 1) > RowSumTolerance)
            {
                return $"is not stochastic: row {from} adds up to {Text.Number(sum, 12)}, not 1";
            }
        }

        return null;
    }
}
