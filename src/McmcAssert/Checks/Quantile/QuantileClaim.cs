namespace McmcAssert.Checks;

/// <summary>
/// "The q-quantile is <c>expected</c> ± <c>tol</c>", as a claim about two indicators: fewer than a share q of the
/// draws lie at or below the lower end, and at least q at or below the upper end.
/// </summary>
internal sealed class QuantileClaim
{
    // The events are those of the lower and the upper end, and then four cells that are one tolerance wide.
    private const int Cells = 4;

    private readonly double expected;
    private readonly double q;
    private readonly double tol;
    private readonly int firstEvent;

    /// <param name="statistic">The channel of the statistic.</param>
    /// <param name="firstEvent">The channel that the first of <see cref="Events"/> will have.</param>
    public QuantileClaim(
        double expected, double q, double tol, double? probabilityMargin, int statistic = 0, int firstEvent = 1)
    {
        (Statistic, this.firstEvent) = (statistic, firstEvent);
        (this.expected, this.q, this.tol) = (Require.Finite(expected), Require.Probability(q), Require.Positive(tol));
        if (probabilityMargin is { } declared)
        {
            Require.That(
                declared > 0 && declared <= Math.Min(q, 1 - q) + 1e-15, declared, "above 0, and at most q and 1 − q",
                nameof(probabilityMargin));
        }

        Events =
        [
            Checks.Events.AtMost(statistic, expected - tol, tol),
            Checks.Events.AtMost(statistic, expected + tol, tol),
            .. Enumerable.Range(-Cells / 2, Cells).Select(
                i => new Event("a cell", statistic, expected + i * tol, Math.BitDecrement(expected + (i + 1) * tol))),
        ];
    }

    public int Statistic { get; }

    public double Q => q;

    public IReadOnlyList<int> Channels => [Low, High];

    public IReadOnlyList<Event> Events { get; }

    public string Unresolved =>
        $"too few draws fall near the {Text.Number(q)} quantile to tell how much probability a tolerance of "
        + $"{Text.Number(tol)} "
        + "spans. Use a larger tol";

    private int Low => firstEvent;

    private int High => firstEvent + 1;

    public QuantileSketch NewSketch() => new(expected, tol);

    public Finding Finding(string name) =>
        new(name, Outcome.Inconclusive, double.NaN)
        {
            Expected = expected,
            Tolerance = tol,
            Detail = $"the {Text.Number(q)} quantile",
        };

    /// <summary>
    /// How far both indicators' means are from q, for a sampler that is either correct or off by 2·tol. One bound is
    /// their measured distance. The other is the lightest cell, since one whole cell lies between the quantile and the
    /// nearer end in each of those cases; it is measured far more cheaply.
    /// </summary>
    /// <param name="measure">A channel's mean, and the error to allow for in it.</param>
    public double Margin(Func<int, (double Mean, double Error)> measure)
    {
        var (low, high) = (measure(Low), measure(High));
        var inside = Math.Min(q - low.Mean - low.Error, high.Mean - high.Error - q);
        var outside = Math.Max(low.Mean - low.Error - q, q - high.Mean - high.Error);
        var lightestCell = Enumerable.Range(High + 1, Cells).Select(measure).Min(cell => cell.Mean - cell.Error);
        return Math.Max(lightestCell, Math.Max(inside, outside));
    }

    /// <exception cref="UndecidableException">There is no margin.</exception>
    public MeanClaim[] AsMeans(double margin, InputSource source)
    {
        if (margin <= 1e-12)
        {
            throw new UndecidableException($"{Unresolved}, or a q that is not at a step of the distribution function.");
        }

        var caution = source == InputSource.Estimated ? "three standard errors below the measured value" : null;
        var input = new PlanInput("probability margin", $"≥ {Text.Number(margin, 3)}", source, caution);
        return [.. Channels.Select(channel => MeanClaim.Side(channel, q, margin, isBelow: channel == Low) with { Input = input, StatedTolerance = tol })];
    }

    /// <summary>Why the check passed or failed.</summary>
    public string Describe(Measured measured)
    {
        var (quantile, tolerance) = ($"the {Text.Number(q)} quantile", $"the tolerance of {Text.Number(tol)}");
        if (measured.Means.FirstOrDefault(mean => mean.Outcome == Outcome.Failed) is not { } failed)
        {
            return measured.IsPrecise
                ? $"{quantile} of the draws is within {tolerance}."
                : $"an error of {Text.Number(2 * tol)} or more in {quantile} is ruled out.";
        }

        var (side, end) = failed.Claim.Channel == Low ? ("below", expected - tol) : ("above", expected + tol);
        return $"{quantile} is {side} the expected "
            + $"value{(measured.IsPrecise ? $" by more than {tolerance}" : ", which chance cannot explain")}: "
            + $"a share {Text.Number(failed.Value, 4)} of the draws is at most {Text.Resolved(end, tol)}.";
    }
}
