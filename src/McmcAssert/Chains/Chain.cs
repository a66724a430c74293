using McmcAssert.Bounds;

namespace McmcAssert;

/// <summary>Describes a sampler as a <see cref="Chain{T}"/>.</summary>
public static partial class Chain
{
    /// <summary>A chain from a start and a transition kernel.</summary>
    /// <param name="start">
    /// Draws a first state. Dispersed starts let a pilot notice separate modes. Chains run in parallel, so a state that
    /// is changed in place must be new on each call (a one-dimensional array is copied for you).
    /// </param>
    /// <param name="step">
    /// Returns the next state, and may change its argument in place. It must take all its randomness from the
    /// <see cref="Rng"/>, and must not adapt.
    /// </param>
    public static Chain<T> Create<T>(Func<Rng, T> start, Func<T, Rng, T> step)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(step);
        return new(new KernelRecipe<T>(start, step));
    }

    /// <summary>A chain from a sampler that keeps its own state, such as one of Math.NET's.</summary>
    /// <param name="create">
    /// Makes a new sampler that takes all its randomness from the <see cref="Rng"/>. It is called once per chain,
    /// and an <see cref="IDisposable"/> sampler is disposed afterwards.
    /// </param>
    /// <param name="next">Takes one step and returns the new state.</param>
    public static Chain<T> FromSampler<TSampler, T>(Func<Rng, TSampler> create, Func<TSampler, T> next)
    {
        ArgumentNullException.ThrowIfNull(create);
        ArgumentNullException.ThrowIfNull(next);
        return new(new StatefulRecipe<T>(Open));

        Walker<T> Open(Rng rng)
        {
            var sampler = create(rng);
            return new Walker<T>(default!, (_, _) => next(sampler), rng, sampler as IDisposable);
        }
    }

    /// <summary>
    /// A chain of independent draws, such as a variate generator's or a particle filter's estimates. It has no mixing
    /// to estimate and no burn-in, so a check of a statistic with a declared range or variance is guaranteed.
    /// </summary>
    /// <param name="draw">
    /// Makes one draw, with all its randomness from the <see cref="Rng"/> and no memory of earlier calls. It is called
    /// from several threads.
    /// </param>
    public static Chain<T> Independent<T>(Func<Rng, T> draw)
    {
        ArgumentNullException.ThrowIfNull(draw);
        return Create<T>(_ => default!, (_, rng) => draw(rng)).With(new() { AreDrawsIndependent = true });
    }

    /// <summary>
    /// A chain on the states 0, 1, … from its transition matrix. Its law, gaps and mixing time are computed exactly
    /// (see <see cref="FiniteChain"/>), so checks on it are guaranteed with nothing declared.
    /// </summary>
    /// <param name="transitions">Entry [i, j] is the probability of a step from i to j. It is copied.</param>
    /// <param name="start">The first state; by default, a draw from the stationary law.</param>
    /// <exception cref="ArgumentException">The matrix is not stochastic, or is reducible or periodic.</exception>
    public static Chain<int> FromMatrix(double[,] transitions, int? start = null)
    {
        var matrix = new FiniteChain(transitions);
        if (start is { } state)
        {
            Require.That(state >= 0 && state < matrix.StateCount, state, "a state from 0 to "
                + $"{matrix.StateCount - 1}", nameof(start));
        }

        var kernel = new MatrixKernel(matrix);
        return Create(rng => start ?? kernel.DrawStationary(rng), kernel.Step).With(
            new ChainFacts { Matrix = matrix, StartState = start });
    }

    internal static T Unshared<T>(T state) => state is Array array ? (T)array.Clone() : state;
}
