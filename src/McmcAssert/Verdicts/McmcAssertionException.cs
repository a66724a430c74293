namespace McmcAssert;

/// <summary>A check failed or was inconclusive. The inner exception is what the sampler threw, if it did.</summary>
public sealed class McmcAssertionException : Exception
{
    /// <summary>Reports a verdict in other words than its own, for a check that is built on several.</summary>
    public McmcAssertionException(Verdict verdict, string message)
        : base(message, verdict?.Exception) => Verdict = verdict ?? throw new ArgumentNullException(nameof(verdict));

    internal McmcAssertionException(Verdict verdict)
        : this(verdict, verdict.ToString())
    {
    }

    /// <summary>The verdict that did not pass.</summary>
    public Verdict Verdict { get; }
}
