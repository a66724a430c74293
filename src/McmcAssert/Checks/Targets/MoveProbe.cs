using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks;

/// <summary>
/// The two probes p·(h(y) − h(x)) of a random move x → y, where h is a clipped, standardised quantity or its square.
/// </summary>
internal static class MoveProbe
{
    public static void Fill(double acceptance, double from, double to, Span<double> values)
    {
        var (before, after) = (RobustScale.Clip(from), RobustScale.Clip(to));
        values[0] += acceptance * (after - before);
        values[1] += acceptance * (after * after - before * before);
    }

    /// <param name="width">One standardised unit, in the user's units.</param>
    /// <param name="trials">Moves from pilot draws, standardised.</param>
    public static Probe[] For(
        string name, string suffix, int index, double width,
        IReadOnlyList<(double From, double To, double Acceptance)> trials)
    {
        var meanSquare = trials.Average(trial => Square(trial.From));
        var (location, spread) = (ExcessPerMean(trials, RobustScale.Clip), ExcessPerMean(trials, Square));
        return
        [
            new(ProbeKind.MoveLocation, $"location of {name}{suffix}", index)
            {
                Describe = mean => FaultWording.Shift(name, RobustScale.Reach * location * mean, width),
            },

            // For normal draws, the excess as a share of the mean square is the target's precision less 1.
            new(ProbeKind.MoveSpread, $"spread of {name}{suffix}", index)
            {
                Describe = mean => FaultWording.Width(name, Math.Sqrt(Math.Max(0, 1 + spread * mean / meanSquare))),
            },
        ];

        static double Square(double standardised) => Math.Pow(RobustScale.Clip(standardised), 2);
    }

    /// <summary>
    /// Draws from π·exp(θh) have a mean of h that is θ·Var(h) too high, and give the probe a mean of −θ·E[p·(h(y) −
    /// h(x))²]/2, both to first order in θ. This is the ratio of the two.
    /// </summary>
    private static double ExcessPerMean(
        IReadOnlyList<(double From, double To, double Acceptance)> trials, Func<double, double> h)
    {
        var movement = trials.Average(trial => trial.Acceptance * Math.Pow(h(trial.To) - h(trial.From), 2));
        return -2 * trials.Select(trial => h(trial.From)).PopulationVariance() / movement;
    }
}
