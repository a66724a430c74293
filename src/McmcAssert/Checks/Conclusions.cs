using McmcAssert.Reporting;

namespace McmcAssert.Checks;

/// <summary>Turns what the engine measured into a check's result.</summary>
internal static class Conclusions
{
    /// <summary>Set the findings first, so that the verdict shows the estimates whatever happens here.</summary>
    /// <param name="reason">Words for a pass or a failure.</param>
    /// <exception cref="UndecidableException">The draws contradict what the plan rests on.</exception>
    public static (Outcome Outcome, string Reason) Conclude(this Measured measured, Func<string> reason)
    {
        measured.RequireValid();
        var isDecided = measured.Outcome != Outcome.Inconclusive;
        return (measured.Outcome, isDecided ? reason() : Wording.Of(measured.Shortfall!));
    }

    /// <summary>Adds a mean's outcome, estimate and interval to the finding that states its claim.</summary>
    public static Finding Fill(this MeasuredMean mean, Finding finding) => finding with
    {
        Outcome = mean.Outcome,
        Estimate = mean.Value,
        Lower = mean.Interval?.Lower,
        Upper = mean.Interval?.Upper,
    };

    /// <summary>
    /// Gives a finding that has no estimate the pilot's average, labelled as that. Of two samplers, the first gives the
    /// expected value.
    /// </summary>
    public static Finding OrFrom(this Finding finding, IReadOnlyList<PilotRound?> pilots) =>
        finding is { Channel: { } channel, Estimate: double.NaN } && pilots is [.., { } last]
            ? finding with
            {
                Estimate = last.Channels[channel].Total.Mean,
                EstimateLabel = "pilot's mean",
                Expected = pilots is [{ } before, _] ? before.Channels[channel].Total.Mean : finding.Expected,
            }
            : finding;
}
