namespace McmcAssert;

/// <summary>One running chain.</summary>
internal sealed class Walker<T>(T state, Func<T, Rng, T> step, Rng rng, IDisposable? owner = null) : IDisposable
{
    /// <summary>Meaningless before the first step of a stateful sampler, which shows no start.</summary>
    public T State { get; set; } = state;

    public Func<T, Rng, T> Step { get; set; } = step;

    public Rng Rng { get; } = rng;

    public T Next() => State = Step(State, Rng);

    public void Dispose() => owner?.Dispose();
}
