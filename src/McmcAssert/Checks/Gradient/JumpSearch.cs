namespace McmcAssert.Checks;

/// <summary>
/// Measures how much the log density jumps between neighbouring points of an interval, by halving it towards its
/// roughest part. A bend or a kink fades as the interval shrinks, and a jump does not.
/// </summary>
/// <remarks>
/// Rounding inside a density makes it a staircase. Steps that stay on one stair give a slope that looks exact and
/// leaves that part of the density out, so the height of the stairs must be found apart from them.
/// </remarks>
/// <param name="end">The interval runs from the point to this offset, which may be negative.</param>
internal sealed class JumpSearch(double end)
{
    /// <summary>Leaves 6e-8 of a kink, which is about what single precision would add.</summary>
    public const int Halvings = 24;

    private double start;
    private double width = end;

    /// <summary>The log density at the start, the middle and the end.</summary>
    private double[] known = [];

    /// <summary>The offsets at which the log density is wanted next.</summary>
    public double[] Wanted => known.Length == 0 ? [0, width / 2, width] : [start + width / 4, start + 3 * width / 4];

    /// <summary>The jump that was found, scaled down if the log density is larger there than at the point.</summary>
    public double Jump(double centre)
    {
        var magnitude = Math.Max(1, Math.Abs(centre));
        var jump = Math.Abs(Bend(known)) * Math.Min(1, magnitude / Math.Abs(known[1]));
        return double.IsFinite(jump) ? jump : 0;
    }

    public void Accept(double[] values)
    {
        if (known.Length == 0)
        {
            known = values;
            return;
        }

        // Each of the three overlapping halves of a smooth interval has a quarter of its bend.
        double[] five = [known[0], values[0], known[1], values[1], known[2]];
        var smooth = Bend(known) / 4;
        var roughest = Enumerable.Range(0, 3).MaxBy(half => Math.Abs(Bend(five.AsSpan(half, 3)) - smooth));
        (start, width, known) = (start + roughest * width / 4, width / 2, five[roughest..(roughest + 3)]);
    }

    private static double Bend(ReadOnlySpan<double> three) => three[0] - three[1] + (three[2] - three[1]);
}
