namespace McmcAssert;

/// <summary>What a check found for one quantity.</summary>
public sealed record Finding
{
    internal Finding(string name, Outcome outcome, double estimate) =>
        (Name, Outcome, Estimate) = (name, outcome, estimate);

    /// <summary>The statistic or variable.</summary>
    public string Name { get; internal init; }

    /// <summary>The outcome for this quantity alone.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>The measured value; NaN if there is none.</summary>
    public double Estimate { get; internal init; }

    /// <summary>The value that the estimate was compared with, if any.</summary>
    public double? Expected { get; internal init; }

    /// <summary>How far from <see cref="Expected"/> the estimate may lie, if the check has a tolerance.</summary>
    public double? Tolerance { get; internal init; }

    /// <summary>
    /// The lower end of an interval for the sampler's own value, at the verdict's alpha and assurance, if the check
    /// gives one.
    /// </summary>
    public double? Lower { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double? Upper { get; internal init; }

    /// <summary>
    /// Where two running samplers have the same mean: how many steps of the sampler before give the precision of one
    /// step of the sampler after. It is a batch-means estimate, and no part of the outcome. Null for other checks, and
    /// where the runs are too short to tell.
    /// </summary>
    public double? RelativeEfficiency { get; internal init; }

    /// <summary>Anything else worth knowing, in words.</summary>
    public string? Detail { get; internal init; }

    /// <summary>What the message calls <see cref="Estimate"/>, where it is a distance or a diagnostic.</summary>
    internal string EstimateLabel { get; init; } = "estimate";

    /// <summary>For a test of significance: its p-value, and the limit at or below which the quantity fails.</summary>
    internal (double Value, double Limit)? PValue { get; init; }

    /// <summary>Where <see cref="Estimate"/> is an R-hat, the most that it may be.</summary>
    internal double? RhatLimit { get; init; }

    /// <summary>Set where the estimate is one channel's mean, for which a pilot's average can stand in.</summary>
    internal int? Channel { get; init; }

    /// <summary>Sets the interval around the estimate, unless the error has no finite bound.</summary>
    internal Finding Within(double error) =>
        double.IsFinite(error) ? this with { Lower = Estimate - error, Upper = Estimate + error } : this;
}
