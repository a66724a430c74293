namespace McmcAssert.Checks;

/// <summary>Faults in plain words. A size is rough, so it has two digits at most.</summary>
internal static class FaultWording
{
    // Probes saturate, so they cannot tell larger shifts in deviations, or larger ratios of widths, from these.
    private const double LargestShift = 4;
    private const double LargestRatio = 2;

    // Past this, a probability gets two digits of its distance from 1.
    private const double NearlyCertain = 0.9;

    // Two places are at least this many steps of their last digit apart, and may need many digits before that one.
    private const double PlacesApart = 5;
    private const int PlaceDigits = 12;

    // A smaller error in a width keeps its decimal, or it could read as 0%.
    private const double LeastWholePercent = 3;

    /// <param name="deviations">How far the draws lie above the target.</param>
    /// <param name="width">One deviation, in the user's units.</param>
    public static string Shift(string name, double deviations, double width)
    {
        var side = deviations > 0 ? "high" : "low";
        return Math.Abs(deviations) < LargestShift
            ? $"{name} is about {Rough(Math.Abs(deviations) * width)} too {side} ({Rough(Math.Abs(deviations))} "
                + $"standard deviation{(Round(Math.Abs(deviations)) == 1 ? "" : "s")})"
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

    /// <summary>For a correlation whose size is not known. The probe's mean is negative where it is too high.</summary>
    public static string Correlation(string first, string second, ProbeReading reading) =>
        $"the correlation of {first} and {second} is too {(reading.Mean < 0 ? "high" : "low")}";

    public static string CommonCorrelation(double mean) =>
        $"the correlations between the coordinates are too {(mean < 0 ? "high" : "low")} on the whole";

    /// <summary>For a fault that no change of means, widths and correlations accounts for.</summary>
    public static string Shape(string name, ProbeReading reading) =>
        $"the shape of {name} is wrong, perhaps in a tail. It shows most in {reading.Probe.Label}, which is "
        + $"{Rough(Math.Abs(reading.Effect))} standard deviations off";

    public static Func<double, string> Skew(string name) =>
        mean => $"{name} is skewed too far towards {(mean < 0 ? "high" : "low")} values";

    public static Func<double, string> Tails(string name) =>
        mean => $"the tails of {name} are too {(mean < 0 ? "heavy" : "light")}";

    public static Func<double, string> Bend(string side, string spread) => mean =>
        $"{spread} is too wide where {side} is {(mean < 0 ? "high" : "low")}, compared with where it is "
        + (mean < 0 ? "low" : "high");

    public static Func<double, string> JointSpread(string names) => mean => mean < 0
        ? $"{names} are too often far from their centres together, as when they share a random number"
        : $"{names} are too seldom far from their centres together";

    /// <summary>A share e of too many even values gives the probe a mean of about e.</summary>
    public static Func<double, string> Parity(string name) => mean =>
        $"{name} favours every other value: it is {(mean > 0 ? "even" : "odd")} too often, by about "
        + $"{Rough(100 * Math.Abs(mean))}% of all draws";

    /// <param name="balance">Between the lower value and the upper one.</param>
    public static string Probability(string name, double upperValue, TwoWayFlow balance)
    {
        var (drawn, wanted) = (balance.DrawnShare, balance.TargetShare);
        return $"the probability that {name} is {Text.Number(upperValue)} is too {(drawn > wanted ? "high" : "low")}: "
            + $"about {Share(drawn)}, where the log density gives {Share(wanted)}";

        static string Share(double share) => share < NearlyCertain ? Rough(share) : Text.Number(1 - Round(1 - share));
    }

    /// <summary>For a shift of a binary coordinate, which is one of its probability.</summary>
    public static string Probability(string name, double upperValue, double excess) =>
        $"the probability that {name} is {Text.Number(upperValue)} is about {Rough(Math.Abs(excess))} too "
        + (excess > 0 ? "high" : "low");

    /// <param name="balance">Between the first mode and the second.</param>
    public static string ModeWeights(string name, double first, double second, TwoWayFlow balance)
    {
        var (drawn, wanted) = (balance.DrawnShare, balance.TargetShare);
        return drawn > wanted ? Words(second, first, drawn, wanted) : Words(first, second, 1 - drawn, 1 - wanted);

        string Words(double heavy, double light, double share, double rightShare) =>
            $"{name} is too often near {Place(heavy, light)} and too seldom near {Place(light, heavy)}, so two modes "
            + $"have the wrong weights: about {Odds(share)}, where the log density gives about {Odds(rightShare)}";

        static string Odds(double share)
        {
            var percent = Math.Round(100 * share);
            return $"{Text.Number(percent)}:{Text.Number(100 - percent)}";
        }
    }

    public static Func<double, string> ModeWidths(string name, double first, double second) => mean =>
        $"the mode where {name} is near {Place(first, second)} is too {(mean > 0 ? "wide" : "narrow")}, compared with "
        + $"the one where it is near {Place(second, first)}";

    /// <summary>A position, to about a tenth of its distance from another.</summary>
    public static string Place(double position, double other)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(position - other) / PlacesApart)));
        return step > 0 ? Text.Number(step * Math.Round(position / step) + 0.0, PlaceDigits) : Text.Number(position);
    }

    /// <param name="ratio">The draws' width over the target's, where that can be told.</param>
    public static string Temperature(double mean, double? ratio) =>
        (ratio is { } known ? $"the draws are {WidthError(known)} overall, and " : "the draws ")
        + (mean > 0 ? "lie too often where the density is low" : "keep too close to where the density is high");

    private static string WidthError(double ratio)
    {
        var (side, factor) = ratio > 1 ? ("wide", ratio) : ("narrow", 1 / ratio);
        var percent = 100 * Math.Abs(ratio - 1);
        return factor < LargestRatio
            ? $"about {Rough(percent < LeastWholePercent ? percent : Math.Round(percent))}% too {side}"
            : $"far too {side}";
    }

    private static string Rough(double value) => Text.Number(Round(value));

    private static double Round(double value) =>
        double.Parse(Text.Number(value, 2), System.Globalization.CultureInfo.InvariantCulture);
}

/// <summary>The flow between two parts of the state space, which balances when their shares are right.</summary>
/// <param name="Up">The mean chance of accepting a move from the first part to the second.</param>
/// <param name="Down">That of the move back.</param>
/// <param name="Net">The measured flow from first to second, for each draw that is in either.</param>
internal readonly record struct TwoWayFlow(double Up, double Down, double Net)
{
    /// <summary>The second part's share under the log density.</summary>
    public double TargetShare => Up / (Up + Down);

    /// <summary>Its share of the draws.</summary>
    public double DrawnShare => Math.Clamp(TargetShare - Net / (Up + Down), 0, 1);
}
