namespace McmcAssert.Checks;

/// <summary>
/// How the draws differ from the target, in the user's coordinates. Sizes only word a failure, and never decide one.
/// </summary>
/// <param name="Shifts">How far each coordinate lies above the target, in the user's units.</param>
/// <param name="WidthRatios">The draws' width over the target's.</param>
/// <param name="ExcessCorrelation">
/// For two coordinates, atanh of the draws' correlation less atanh of the target's.
/// </param>
internal sealed record FaultSizes(double[] Shifts, double[] WidthRatios, Func<int, int, double> ExcessCorrelation)
{
    // A correlation this close to 1 is a tie, with a rounding error.
    private const double TiedCorrelation = 1 - 1e-13;

    /// <summary>The faults of the kind that a probe sees: shifts, or else widths and correlations.</summary>
    public IEnumerable<SizedFault> Of(ProbeKind kind, ClippedDraws pilot, TargetSketch sketch)
    {
        var names = sketch.Names;
        int[] varying = [.. Enumerable.Range(0, names.Count).Where(c => pilot.Scales[c].Width > 0)];
        return kind == ProbeKind.Location
            ? varying.Select(Shift)
            : varying.Where(c => sketch.UpperValues[c] is null).Select(Width).Concat(
                varying.SelectMany(c => varying.TakeWhile(other => other < c), (c, other) => Correlation(other, c)));

        SizedFault Shift(int c)
        {
            var deviation = pilot.Deviation(c);
            var targetDeviation = deviation / WidthRatios[c];
            return new(c, null, Shifts[c] / deviation, () => sketch.UpperValues[c] is { } upper
                ? FaultWording.Probability(names[c], upper, Shifts[c] / sketch.Units[c])
                : FaultWording.Shift(names[c], Shifts[c] / targetDeviation, targetDeviation));
        }

        SizedFault Width(int c) =>
            new(c, null, Math.Sqrt(2) * Math.Log(WidthRatios[c]), () => FaultWording.Width(names[c], WidthRatios[c]));

        SizedFault Correlation(int a, int b)
        {
            var excess = ExcessCorrelation(a, b);
            return new(a, b, double.IsFinite(excess) ? excess : 0, () =>
            {
                var drawn = pilot.Correlation(a, b);
                return FaultWording.Correlation(names[a], names[b], drawn - Math.Tanh(Math.Atanh(drawn) - excess));
            });
        }
    }

    /// <summary>
    /// Fisher's transform; NaN for coordinates that are tied to each other, whose correlation cannot be off.
    /// </summary>
    public static double Fisher(double correlation) =>
        Math.Abs(correlation) < TiedCorrelation ? Math.Atanh(correlation) : double.NaN;
}

/// <summary>A fault in the mean or width of one coordinate, or in its correlation with another.</summary>
/// <param name="Excess">In standard errors of one normal draw, so that all kinds compare. Positive if too high.</param>
internal sealed record SizedFault(int Coordinate, int? Other, double Excess, Func<string> Words)
{
    public double Size => Math.Abs(Excess);
}
