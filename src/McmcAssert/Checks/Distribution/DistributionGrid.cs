namespace McmcAssert.Checks;

/// <summary>The claim that P(f ≤ point), or for a left limit P(f &lt; point), is a probability.</summary>
internal readonly record struct GridNode(double Point, double Probability, bool IsLeftLimit = false);

/// <summary>
/// Points that cut a distribution function so that no more than one step of probability lies strictly between two of
/// them.
/// </summary>
internal static class DistributionGrid
{
    private const double Rounding = 1e-9;

    public static List<GridNode> Of(Func<double, double> cdf, int points)
    {
        ArgumentNullException.ThrowIfNull(cdf);
        var (grid, step) = (new List<GridNode>(), 1 / (points + 1.0));
        var previous = new GridNode(double.NegativeInfinity, 0);
        for (var i = 1; i <= points; i++)
        {
            var point = Invert(cdf, i / (points + 1.0));
            var at = At(cdf, point);
            if (at > 1 + Rounding || point < previous.Point)
            {
                throw NotACdf($"it is {Text.Number(at)} at {Text.Number(point)}");
            }

            if (point == previous.Point)
            {
                continue;
            }

            // An atom overshoots its level. Its left limit then closes the gap to the point before.
            var before = Math.Max(0, At(cdf, Events.JustBelow(point)));
            if (at - previous.Probability > step + Rounding && at - before > Rounding)
            {
                grid.Add(new(point, before, IsLeftLimit: true));
            }

            previous = new(point, Math.Min(1, at));
            grid.Add(previous);
        }

        RequireNormalised(cdf, beyond: 2 * grid[^1].Point - grid[0].Point);
        return grid;
    }

    // A function that is not normalised crosses every level too, and then goes on rising.
    private static void RequireNormalised(Func<double, double> cdf, double beyond)
    {
        var there = double.IsFinite(beyond) ? At(cdf, beyond) : 1;
        if (there > 1 + Rounding)
        {
            throw NotACdf($"it is {Text.Number(there)} at {Text.Number(beyond)}");
        }
    }

    // The least x with cdf(x) ≥ p. Bisecting on the order of doubles makes it exact at any scale, and at atoms.
    private static double Invert(Func<double, double> cdf, double p)
    {
        var isNegative = Reaches(0);
        double near = 0, far = isNegative ? -1 : 1;

        // Go outward until the function is on the other side of p.
        while (Reaches(far) == isNegative)
        {
            (near, far) = (far, 2 * far);
            if (double.IsInfinity(far))
            {
                throw NotACdf($"it never {(isNegative ? "falls below" : "reaches")} {Text.Number(p)}");
            }
        }

        var (low, high) = (Rank(Math.Min(near, far)), Rank(Math.Max(near, far)));
        while (high - low > 1)
        {
            var middle = low + (high - low) / 2;
            (low, high) = Reaches(Ranked(middle)) ? (low, middle) : (middle, high);
        }

        return Ranked(high);

        bool Reaches(double x) => At(cdf, x) >= p;
    }

    private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double Ranked(long rank) => Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));

    private static double At(Func<double, double> cdf, double x) =>
        cdf(x) is var p && !double.IsNaN(p) ? p : throw NotACdf($"it is NaN at {Text.Number(x)}", nameof(cdf));

    private static ArgumentException NotACdf(string evidence, string name = "cdf") =>
        new($"cdf must rise from 0 to 1 and be defined for every number, but {evidence}.", name);
}
