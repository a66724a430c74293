namespace McmcAssert;

/// <summary>Describes a sampler as a <see cref="Chain{T}"/>.</summary>
public static class Chain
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
        return new(rng => new Walker<T>(Unshared(start(rng)), step, rng), step);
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
        return new(Open, step: null);

        Walker<T> Open(Rng rng)
        {
            var sampler = create(rng);
            return new Walker<T>(default!, (_, _) => next(sampler), rng, sampler as IDisposable);
        }
    }

    private static T Unshared<T>(T state) => state is Array array ? (T)array.Clone() : state;
}
