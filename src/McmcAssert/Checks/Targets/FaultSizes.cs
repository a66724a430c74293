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
    private const int MostListed = 3;

    /// <summary>The largest faults of the kind that a probe sees: shifts, or else widths and correlations.</summary>
    public (double Largest, string Words) Describe(ProbeKind kind, ClippedDraws pilot, IReadOnlyList<string> names)
    {
        // Sizes are in standard errors of one normal draw, so that widths and correlations compare.
        var faults = new List<(double Size, Func<string> Words)>();
        int[] varying = [.. Enumerable.Range(0, names.Count).Where(c => pilot.Scales[c].Width > 0)];
        foreach (var c in varying)
        {
            var deviation = pilot.Deviation(c);
            if (kind == ProbeKind.Location)
            {
                var targetDeviation = deviation / WidthRatios[c];
                faults.Add((Math.Abs(Shifts[c]) / deviation, () => FaultWording.Shift(
                    names[c], Shifts[c] / targetDeviation, targetDeviation)));
                continue;
            }

            faults.Add(
                (Math.Sqrt(2) * Math.Abs(Math.Log(WidthRatios[c])), () =>
                    FaultWording.Width(names[c], WidthRatios[c])));
            foreach (var other in varying.TakeWhile(other => other < c))
            {
                var excess = ExcessCorrelation(other, c);
                faults.Add((double.IsFinite(excess) ? Math.Abs(excess) : 0, () => Correlation(other, c, excess)));
            }
        }

        var largest = faults.Max(fault => fault.Size);
        var listed = faults.Where(fault => fault.Size >= largest / 2).OrderByDescending(fault => fault.Size).ToList();
        var more = listed.Count > MostListed ? $"; and {Text.Count(listed.Count - MostListed)} more like these" : "";
        return (largest, string.Join("; ", listed.Take(MostListed).Select(fault => fault.Words())) + more);

        string Correlation(int a, int b, double excess)
        {
            var drawn = pilot.Correlation(a, b);
            return FaultWording.Correlation(names[a], names[b], drawn - Math.Tanh(Math.Atanh(drawn) - excess));
        }
    }

    /// <summary>
    /// Fisher's transform; NaN for coordinates that are tied to each other, whose correlation cannot be off.
    /// </summary>
    public static double Fisher(double correlation) =>
        Math.Abs(correlation) < 1 - 1e-13 ? Math.Atanh(correlation) : double.NaN;
}
