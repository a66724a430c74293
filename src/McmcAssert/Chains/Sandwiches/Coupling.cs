namespace McmcAssert;

/// <summary>How an update drives two ordered states with the same random numbers.</summary>
/// <remarks>
/// Each update draws one key from the chain's stream, and both copies replay the stream with that key on a scratch
/// generator. Updates then stay independent even if the copies use different amounts of it.
/// </remarks>
internal abstract class Coupling<T>
{
    public abstract T Bottom();

    public abstract T Top();

    /// <summary>One step of a single chain.</summary>
    public abstract T Step(T state, Rng rng, Rng scratch);

    /// <summary>One step of both copies. Returns how the order broke, or null if it held.</summary>
    public abstract string? Step(ref T lower, ref T upper, Rng rng, Rng scratch);

    /// <summary>Whether lower ≼ upper, as far as the coupling can tell.</summary>
    public virtual bool Ordered(T lower, T upper) => true;
}
