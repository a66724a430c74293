namespace McmcAssert.Checks;

/// <summary>Faults in plain words. A size is rough, so it has two digits at most.</summary>
internal static class FaultWording
{
    // Probes saturate, so they cannot tell larger shifts in deviations, or larger ratios of widths, from these.
    private const double LargestShift = 4;
    private const double LargestRatio = 2;

    /// <param name="deviations">How far the draws lie above the target.</param>
    /// <param name="width">One deviation, in the user's units.</param>
    public static string Shift(string name, double deviations, double width)
    {
        var side = deviations > 0 ? "high" : "low";
        return Math.Abs(deviations) < LargestShift
            ? $"{name} is about {Rough(Math.Abs(deviations) * width)} too {side} ({Rough(Math.Abs(deviations))} "
                + "standard deviations)"
            : $"{name} is far too {side}";
    }

    /// <param name="ratio">The draws' width over the target's.</param>
    public static string Width(string name, double ratio) => $"{name} is {WidthError(ratio)}";

    /// <param name="excess">
    /// The draws' correlation less the target's, which the probes measure far better than either.
    /// </param>
    public static string Correlation(string first, string second, double excess) =>
        $"the correlation of {first} and {second} is too {(excess > 0 ? "high" : "low")}, by about "
        + $"{Rough(Math.Abs(excess))}";

    /// <summary>For a fault that no change of means, widths and correlations accounts for.</summary>
    public static string Shape(ProbeReading reading) =>
        $"their shape is wrong, perhaps in a tail. It shows most in {reading.Probe.Label}, which is "
        + $"{Rough(Math.Abs(reading.Effect))} standard deviations off";

    /// <summary>A share e of too many even values gives the probe a mean of about e.</summary>
    public static string Parity(string name, double mean) =>
        $"{name} favours every other value: it is {(mean > 0 ? "even" : "odd")} too often, by about "
        + $"{Rough(100 * Math.Abs(mean))}% of all draws";

    /// <param name="ratio">The draws' width over the target's, where that can be told.</param>
    public static string Temperature(double mean, double? ratio) =>
        (ratio is { } known ? $"the draws are {WidthError(known)} overall, and " : "the draws ")
        + (mean > 0 ? "lie too often where the density is low" : "keep too close to where the density is high");

    private static string WidthError(double ratio)
    {
        var (side, factor) = ratio > 1 ? ("wide", ratio) : ("narrow", 1 / ratio);
        var percent = 100 * Math.Abs(ratio - 1);
        return factor < LargestRatio
            ? $"about {Rough(percent < 3 ? percent : Math.Round(percent))}% too {side}"
            : $"far too {side}";
    }

    private static string Rough(double value) =>
        Text.Number(double.Parse(Text.Number(value, 2), System.Globalization.CultureInfo.InvariantCulture));
}
