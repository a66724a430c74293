using MathNet.Numerics.LinearAlgebra;
using McmcAssert.Bounds;
using McmcAssert.FiniteKernels;

namespace McmcAssert;

public static partial class Chain
{
    private const long MaxCallsToRead = 1_000_000_000;

    /// <summary>
    /// A chain on a list of states, whose transition matrix is read from the step's own code. Its law, gaps and mixing
    /// time are then computed, so checks on it are guaranteed with nothing declared. They run the step itself, from a
    /// draw of its stationary law.
    /// </summary>
    /// <remarks>
    /// The step is called with a scripted <see cref="Rng"/>, for each value of <c>Next(n)</c> and each range of
    /// <c>NextDouble()</c> that changes the outcome. The guarantee assumes that no range hides between two values that
    /// act alike. Random calls test that, and each plan says how much they could have missed. If one uniform is seen to
    /// give the same result in separate ranges, checks are only estimated. The limits are 2,048 states, and about a
    /// million calls for each.
    /// </remarks>
    /// <param name="states">
    /// Every state, once. Arrays, lists and tuples are compared by their contents, and other types by <c>Equals</c>.
    /// </param>
    /// <param name="step">
    /// Returns the next state, and may change an array or a list in place. It must take all its randomness from the
    /// <see cref="Rng"/>, without <see cref="Rng.NextGaussian"/>.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The step cannot be read, throws or leaves the list, or its chain is reducible or periodic.
    /// </exception>
    public static Chain<T> FromFiniteKernel<T>(IEnumerable<T> states, Func<T, Rng, T> step)
    {
        var kernel = new FiniteKernel<T>(states, step);
        if (kernel.TooManyStates is { } tooMany)
        {
            throw new ArgumentException($"The transition matrix cannot be read: {tooMany}", nameof(states));
        }

        KernelRow[] rows;
        try
        {
            rows = ReadRows(kernel);
        }
        catch (UnreadableKernelException unreadable)
        {
            throw new ArgumentException(
                $"The transition matrix cannot be read: {unreadable.Message}", nameof(step), unreadable.InnerException);
        }

        bool CanMove(int from, int to) => rows[from].Chances[to] > 0;
        if (TransitionMatrix.NotErgodic(rows.Length, CanMove, kernel.States.Name) is { } problem)
        {
            throw new ArgumentException($"The step's chain {problem}.", nameof(step));
        }

        var matrix = new FiniteChain(CreateMatrix.DenseOfRowArrays(rows.Select(row => row.Chances)).ToArray());
        var law = new MatrixKernel(matrix);
        return Create(rng => kernel.States[law.DrawStationary(rng)], step).With(new ChainFacts
        {
            Matrix = matrix,
            StateAt = index => kernel.States[index]!,
            MatrixInput = kernel.Basis(rows),
        });
    }

    private static KernelRow[] ReadRows<T>(FiniteKernel<T> kernel)
    {
        var (rows, calls) = (new KernelRow[kernel.States.Count], 0L);
        for (var from = 0; from < rows.Length; from++)
        {
            // With no target to compare with, nothing would show which rows need a close reading.
            var rng = new Rng(0, "confirmation", from);
            rows[from] = kernel.ReadRow(from, rng, kernel.Confirmations, count => calls += count, closely: true);
            if (calls / (from + 1) * rows.Length is > MaxCallsToRead and var projected)
            {
                throw new UnreadableKernelException(
                    $"it would take about {Text.Count(projected)} calls of the step, "
                    + $"and the limit is {Text.Count(MaxCallsToRead)}. "
                    + "Check one update at a time in place of many, or a smaller instance of the model.");
            }
        }

        return rows;
    }
}
