namespace McmcAssert;

/// <summary>One named part of a sampler, such as a Gibbs block or a Metropolis update. Immutable.</summary>
/// <typeparam name="T">The sampler's state.</typeparam>
public sealed class Move<T>
{
    /// <summary>A move that can start from any state that it is given.</summary>
    /// <param name="name">Shown in messages, and the name of the move's finding.</param>
    /// <param name="step">
    /// Proposes, accepts or rejects, and returns the next state. It may change its argument in place. It is called from
    /// several threads, must take its randomness from the <see cref="Rng"/>, and must keep nothing between calls.
    /// </param>
    public Move(string name, Func<T, Rng, T> step)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(step);
        (Name, Step) = (name, step);
    }

    /// <summary>The name shown in messages.</summary>
    public string Name { get; }

    /// <summary>Makes the move once.</summary>
    public Func<T, Rng, T> Step { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
