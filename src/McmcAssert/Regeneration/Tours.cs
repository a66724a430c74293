namespace McmcAssert;

/// <summary>A run made of whole tours, which are independent and identically distributed.</summary>
/// <typeparam name="T">What was recorded of each state.</typeparam>
public sealed class Tours<T>
{
    internal Tours(T[] draws, int[] lengths) => (Draws, Lengths) = (draws, lengths);

    /// <summary>The draws of all tours, in order.</summary>
    public T[] Draws { get; }

    /// <summary>The number of draws in each tour.</summary>
    public int[] Lengths { get; }
}
