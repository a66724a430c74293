namespace McmcAssert;

/// <summary>A check failed or was inconclusive. The inner exception is what the sampler threw, if it did.</summary>
public sealed class McmcAssertionException : Exception
{
    internal McmcAssertionException(Verdict verdict)
        : base(verdict.ToString(), verdict.Exception) => Verdict = verdict;

    /// <summary>The verdict that did not pass.</summary>
    public Verdict Verdict { get; }
}
