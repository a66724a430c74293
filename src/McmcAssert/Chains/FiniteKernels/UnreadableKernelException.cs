namespace McmcAssert.FiniteKernels;

/// <summary>
/// A step's matrix cannot be read. The message starts in lower case, names the cause, and ends with a full stop.
/// </summary>
internal sealed class UnreadableKernelException(string message, Exception? inner = null) : Exception(message, inner)
{
    /// <summary>Whether the step is wrong, and not merely of a kind or a size that cannot be read.</summary>
    public bool IsFault { get; init; }
}
