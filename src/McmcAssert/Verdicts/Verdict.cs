using McmcAssert.Configuration;
using McmcAssert.Results;
using McmcAssert.Verdicts;

namespace McmcAssert;

/// <summary>The result of a check. <see cref="ToString"/> is the message that a failed assertion shows.</summary>
public sealed class Verdict
{
    private bool recorded;

    internal Verdict()
    {
    }

    /// <summary>The check's name, such as "EstimateWithin".</summary>
    public string Check { get; internal init; } = "";

    /// <summary>How the check ended.</summary>
    public Outcome Outcome { get; internal set; }

    /// <summary>Why it ended so, in a sentence or two.</summary>
    public string Reason { get; internal set; } = "";

    /// <summary>
    /// The estimate of the first finding, which is the one that decided the outcome; NaN if nothing was measured.
    /// </summary>
    public double Estimate => Findings.Count > 0 ? Findings[0].Estimate : double.NaN;

    /// <summary>One entry for each quantity that was checked, the deciding one first.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = [];

    /// <summary>What the error rates rest on.</summary>
    public Assurance Assurance { get; internal init; }

    /// <summary>
    /// The probability with which a correct sampler may fail; null for a check that has no error rate.
    /// </summary>
    public double? Alpha { get; internal init; }

    /// <summary>Every step taken, pilot and burn-in included. For recorded draws, the number of draws used.</summary>
    public long Steps { get; internal init; }

    /// <summary>The seed that replays this check through <see cref="McmcOptions.Seed"/>.</summary>
    public long Seed { get; internal init; }

    /// <summary>The plan that was run or refused; null if the check ended before it had one.</summary>
    public Plan? Plan { get; internal init; }

    /// <summary>Remarks that did not change the outcome, such as an option that did not apply.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>What the sampler or the statistic threw, if that ended the check.</summary>
    public Exception? Exception { get; internal init; }

    /// <summary>What the user called this check in its options.</summary>
    internal string? Name { get; init; }

    internal TimeSpan Elapsed { get; init; }

    internal CallSite Site { get; init; } = new("", "", "", 0);

    /// <summary>
    /// A name that the user gave this check, such as its baseline's. It tells the rows of a theory apart.
    /// </summary>
    internal string? Label { get; init; }

    /// <summary>False for recorded draws, where there is nothing to replay.</summary>
    internal bool UsesSeed { get; init; } = true;

    /// <summary>
    /// Turns the verdict into an assertion, as <c>Assert.Mcmc…</c> does. With a results directory, the first call
    /// leaves a record there.
    /// </summary>
    /// <returns>This verdict.</returns>
    /// <exception cref="McmcAssertionException">The check failed or was inconclusive.</exception>
    [System.Diagnostics.StackTraceHidden]
    public Verdict EnsurePassed()
    {
        if (!Interlocked.Exchange(ref recorded, true))
        {
            Recorder.Record(this, Settings.Current);
        }

        return Outcome == Outcome.Passed ? this : throw new McmcAssertionException(this);
    }

    /// <summary>A copy with one more note, for a check that is built on this one.</summary>
    public Verdict WithNote(string note)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(note);
        var copy = (Verdict)MemberwiseClone();
        copy.Notes = [.. Notes, note];
        return copy;
    }

    /// <summary>
    /// A copy in which a pass becomes inconclusive, for a check that is built on this one and has a doubt of its own.
    /// Any other outcome stands, and gains the reason as a note.
    /// </summary>
    /// <param name="reason">Continues "was inconclusive: ".</param>
    public Verdict AsInconclusive(string reason)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(reason);
        if (Outcome != Outcome.Passed)
        {
            return WithNote(reason);
        }

        var copy = (Verdict)MemberwiseClone();
        (copy.Outcome, copy.Reason, copy.recorded) = (Outcome.Inconclusive, reason, false);
        return copy;
    }

    /// <summary>The full message: what was compared, what that rests on, and how to replay it.</summary>
    public override string ToString() => VerdictMessage.Write(this);
}
