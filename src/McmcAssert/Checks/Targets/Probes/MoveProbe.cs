using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks;

/// <summary>A move from a pilot draw, as the change of one standardised quantity.</summary>
internal readonly record struct MoveTrial(double From, double To, double Acceptance);

/// <summary>
/// The two probes p·(h(y) − h(x)) of a random move x → y, where h is a clipped, standardised quantity or its square.
/// </summary>
internal static class MoveProbe
{
    /// <summary>Adds to the two values.</summary>
    public static void Fill(double acceptance, double from, double to, Span<double> values)
    {
        var (before, after) = (RobustScale.Clip(from), RobustScale.Clip(to));
        values[0] += acceptance * (after - before);
        values[1] += acceptance * (after * after - before * before);
    }

    /// <summary>Writes the average of a move and its opposite.</summary>
    public static void FillBothWays(
        (double Up, double Down) acceptance, double from, double length, Span<double> values)
    {
        values[..2].Clear();
        Fill(acceptance.Up / 2, from, from + length, values);
        Fill(acceptance.Down / 2, from, from - length, values);
    }

    /// <param name="width">One standardised unit, in the user's units.</param>
    public static Probe[] For(string name, string suffix, int index, double width, IReadOnlyList<MoveTrial> trials)
    {
        var meanSquare = trials.Average(trial => Square(trial.From));
        var (location, spread) = (ExcessPerMean(trials, RobustScale.Clip), ExcessPerMean(trials, Square));
        return
        [
            new(ProbeKind.MoveLocation, $"location of {name}{suffix}", (-2, 2), index)
            {
                Describe = mean => FaultWording.Shift(name, RobustScale.Reach * location * mean, width),
            },

            // For normal draws, the excess as a share of the mean square is the target's precision less 1.
            new(ProbeKind.MoveSpread, $"spread of {name}{suffix}", (-1, 1), index)
            {
                Describe = mean => FaultWording.Width(name, Math.Sqrt(Math.Max(0, 1 + spread * mean / meanSquare))),
            },
        ];
    }

    /// <summary>The same two probes for a quantity with two values, where each is a multiple of the net flow.</summary>
    /// <param name="upperValue">In the user's units.</param>
    public static Probe[] ForBinary(string name, int index, double upperValue, IReadOnlyList<MoveTrial> trials)
    {
        var (lower, upper) = (trials.Min(trial => trial.From), trials.Max(trial => trial.From));
        var (up, down) = (Leaving(lower), Leaving(upper));
        return
        [
            new(ProbeKind.MoveLocation, $"probability of {name}", (-2, 2), index) { Describe = Of(RobustScale.Clip) },
            new(ProbeKind.MoveSpread, $"spread of {name}", (-1, 1), index) { Describe = Of(Square) },
        ];

        double Leaving(double value) =>
            trials.Where(trial => trial.From == value).Average(trial => trial.To == value ? 0 : trial.Acceptance);

        Func<double, string> Of(Func<double, double> h) =>
            mean => FaultWording.Probability(name, upperValue, new TwoWayFlow(up, down, mean / (h(upper) - h(lower))));
    }

    private static double Square(double standardised) => Math.Pow(RobustScale.Clip(standardised), 2);

    /// <summary>
    /// Draws from π·exp(θh) have a mean of h that is θ·Var(h) too high, and give the probe a mean of −θ·E[p·(h(y) −
    /// h(x))²]/2, both to first order in θ. This is the ratio of the two.
    /// </summary>
    private static double ExcessPerMean(IReadOnlyList<MoveTrial> trials, Func<double, double> h)
    {
        var movement = trials.Average(trial => trial.Acceptance * Math.Pow(h(trial.To) - h(trial.From), 2));
        return -2 * trials.Select(trial => h(trial.From)).PopulationVariance() / movement;
    }
}
