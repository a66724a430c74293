namespace McmcAssert.Sampling;

/// <summary>
/// A move on vectors, made in batches so that a source in another process pays one round trip for many.
/// </summary>
internal interface IVectorMove
{
    string Name { get; }

    /// <summary>
    /// Makes one move from each state, independently, and writes the results unchecked. The states stay as they are,
    /// and each result is a new array. It is called from several threads.
    /// </summary>
    /// <exception cref="MoveException">The user's code threw.</exception>
    void Apply(ReadOnlySpan<double[]> states, Span<double[]?> results, Rng rng);
}

/// <summary>What the user's move threw, and at which state of the batch.</summary>
internal sealed class MoveException(int index, Exception inner) : Exception(inner.Message, inner)
{
    public int Index { get; } = index;
}

/// <summary>A move in this process.</summary>
internal sealed class DelegateVectorMove(string name, Func<double[], Rng, double[]?> step) : IVectorMove
{
    public string Name { get; } = name;

    public void Apply(ReadOnlySpan<double[]> states, Span<double[]?> results, Rng rng)
    {
        var index = 0;
        try
        {
            for (; index < states.Length; index++)
            {
                // A step may change its argument, and may return a buffer that it will use again.
                results[index] = step([.. states[index]], rng) is { } result ? [.. result] : null;
            }
        }
        catch (Exception error)
        {
            throw new MoveException(index, error);
        }
    }
}
