namespace McmcAssert;

/// <summary>One running chain.</summary>
internal sealed class Walker<T>(T state, Func<T, Rng, T> step, Rng rng, IDisposable? owner = null) : IDisposable
{
    /// <summary>Meaningless before the first step of a stateful sampler, which shows no start.</summary>
    public T State { get; set; } = state;

    public Func<T, Rng, T> Step { get; set; } = step;

    public Rng Rng { get; } = rng;

    public T Next() => State = Step(State, Rng);

    /// <summary>Has every later step show its state to an observer, if there is one.</summary>
    public Walker<T> ObservedBy(Action<T>? see)
    {
        var unobserved = Step;
        Step = see is null ? unobserved : (previous, random) =>
        {
            var next = unobserved(previous, random);
            see(next);
            return next;
        };
        return this;
    }

    public void Dispose() => owner?.Dispose();
}
