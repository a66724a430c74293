namespace McmcAssert.Execution;

/// <summary>
/// A test on independent replicates whose error rates hold however often it is looked at. It refutes its claim, or
/// clears it of every error of twice the tolerance, or needs more replicates. A <see cref="SequentialRun"/> feeds it.
/// </summary>
internal abstract class SequentialTest
{
    /// <summary>
    /// What the replicates so far decide. Evidence against the claim outranks evidence that its error is small.
    /// </summary>
    public Outcome EarlyOutcome => IsRefuted ? Outcome.Failed : IsCleared ? Outcome.Passed : Outcome.Inconclusive;

    protected abstract bool IsRefuted { get; }

    protected abstract bool IsCleared { get; }
}
