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
        return (NotStochastic(transitions) ?? NotErgodic(transitions)) is { } problem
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
                for (var to = 0; to < last && share > 0; to++)
                {
                    rows[from][to] += share * rows[last][to];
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
                "The transition matrix has a state whose stationary probability is too small for a double.", nameof(transitions));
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

    private static string? NotErgodic(double[,] transitions)
    {
        var states = Enumerable.Range(0, transitions.GetLength(0)).ToList();
        var depths = Depths(states.Count, (from, to) => transitions[from, to] > 0);
        if (Array.IndexOf(depths, -1) is >= 0 and var unreached)
        {
            return $"is reducible: state {unreached} cannot be reached from state 0";
        }

        if (Array.IndexOf(Depths(states.Count, (to, from) => transitions[from, to] > 0), -1) is >= 0 and var trapped)
        {
            return $"is reducible: state 0 cannot be reached from state {trapped}";
        }

        var period = (from a in states from b in states where transitions[a, b] > 0 select depths[a] + 1L - depths[b])
            .Aggregate(Euclid.GreatestCommonDivisor);
        return period > 1 ? $"is periodic, with period {period}. Give some state a chance of staying" : null;
    }

    /// <summary>The fewest moves from state 0 to each state; −1 where there is no way.</summary>
    private static int[] Depths(int count, Func<int, int, bool> canMove)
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
}
