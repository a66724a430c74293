using McmcAssert.Results;

namespace McmcAssert.Tool.Report;

/// <summary>A finding in the one shape that all are drawn in: a dot, and a band that it should lie in.</summary>
internal sealed record FindingPlot(string Caption, Outcome Outcome, double Dot, (double Low, double High) Band)
{
    // No test resolves a smaller p-value, and 0 has no logarithm.
    private const double LeastPValue = 1e-300;

    public double? Expected { get; init; }

    public double? Lower { get; init; }

    public double? Upper { get; init; }

    /// <summary>How far out the dot lies, where 1 is the edge of the band.</summary>
    public double Strength
    {
        get
        {
            // An interval that is compared with nothing lies around its own dot.
            var centre = Expected ?? ((Lower ?? Upper) is null ? Band.Low : Dot);
            return Band.High > centre ? Math.Abs(Dot - centre) / (Band.High - centre) : 0;
        }
    }

    /// <summary>Null if the record holds nothing to compare the finding with.</summary>
    /// <param name="isNamed">Whether the caption must tell it from other findings.</param>
    public static FindingPlot? Of(FindingRecord finding, bool isNamed)
    {
        var name = isNamed ? $"{finding.Name}: " : "";
        if (finding is { PValue: { } p, PValueLimit: > 0 and { } least })
        {
            var caption = $"{name}p-value {Text.Number(p, 2)}, limit {Text.Number(least, 2)}, drawn as −log₁₀";
            return new(caption, finding.Outcome, -Math.Log10(Math.Max(p, LeastPValue)), (0, -Math.Log10(least)));
        }

        if (finding.Estimate is not { } estimate)
        {
            return null;
        }

        var label = finding.Measure is { } measure ? $"{name}{measure} " : isNamed ? name : "estimate ";
        if (finding.RhatLimit is { } most)
        {
            var caption = $"{label}{Text.Number(estimate, 4)}, limit {Text.Number(most)}; {finding.Detail}";
            return new(caption, finding.Outcome, estimate, (1, most));
        }

        return (finding.Tolerance ?? finding.Lower ?? finding.Upper) is null ? null : OfMean(finding, estimate, label);
    }

    private static FindingPlot OfMean(FindingRecord finding, double estimate, string label)
    {
        var (centre, reach) = (finding.Expected ?? estimate, finding.Tolerance ?? 0);
        var caption = label + Text.Resolved(estimate, finding.Tolerance);
        if (finding.Expected is { } expected)
        {
            caption += $", expected {Text.Resolved(expected, finding.Tolerance)}";
        }

        if (finding.Tolerance is { } tolerance)
        {
            caption += $"{(finding.Expected is null ? ", tolerance" : " ±")} {Text.Number(tolerance)}";
        }

        return new(caption, finding.Outcome, estimate, (Finite(centre - reach), Finite(centre + reach)))
        {
            Expected = finding.Expected,
            Lower = finding.Lower,
            Upper = finding.Upper,
        };
    }

    private static double Finite(double value) => Math.Clamp(value, double.MinValue, double.MaxValue);
}
