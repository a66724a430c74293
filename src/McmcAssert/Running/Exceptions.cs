namespace McmcAssert.Running;

/// <summary>Ends a check from any depth, with a reason.</summary>
internal abstract class CheckEndedException(Reason reason, Exception? inner) : Exception(reason.ToString(), inner)
{
    public Reason Reason { get; } = reason;
}

/// <summary>The user's code threw, or gave a value that no correct sampler can. The check fails.</summary>
internal sealed class SamplerFaultException(Reason reason, Exception? inner = null)
    : CheckEndedException(reason, inner ?? (reason as Threw)?.Error)
{
    public SamplerFaultException(string words, Exception? inner = null)
        : this(new Stated(words), inner)
    {
    }

    /// <summary>Runs the chain again, alone, up to where it broke; null if that cannot be done.</summary>
    public Action? Replay { get; init; }
}

/// <summary>The check cannot decide, and is inconclusive.</summary>
internal sealed class UndecidableException(Reason reason) : CheckEndedException(reason, inner: null)
{
    public UndecidableException(string words)
        : this(new Stated(words))
    {
    }
}

/// <summary>
/// The time is up. Whoever holds draws may catch this to say what they show; it must not lead to a pass.
/// </summary>
internal sealed class TimeLimitException(OutOfTime reason) : CheckEndedException(reason, inner: null);

/// <summary>
/// The machine kept the check from running, as with a missing program or a full disk. That says nothing about the
/// sampler, so it reaches the caller as an error, and there is no verdict.
/// </summary>
internal sealed class MachineException(Exception cause) : IOException(cause.Message, cause);
