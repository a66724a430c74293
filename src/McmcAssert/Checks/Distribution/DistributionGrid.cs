namespace McmcAssert.Checks;

/// <summary>Points that cut a distribution function into equal steps of probability.</summary>
internal static class DistributionGrid
{
    public static List<(double Point, double Probability)> Of(Func<double, double> cdf, int points)
    {
        ArgumentNullException.ThrowIfNull(cdf);
        var grid = new List<(double Point, double Probability)>();
        for (var i = 1; i <= points; i++)
        {
            var point = Invert(cdf, i / (points + 1.0));
            var (before, at) = (Math.Max(0, At(cdf, Math.BitDecrement(point))), At(cdf, point));
            var previous = grid.Count > 0 ? grid[^1] : (Point: double.NegativeInfinity, Probability: double.NegativeInfinity);
            if (at > 1 + 1e-9 || point < previous.Point)
            {
                throw NotACdf($"it is {Text.Number(at)} at {Text.Number(point)}");
            }

            if (point == previous.Point)
            {
                continue;
            }

            // Below a heavy atom, the left limit is a separate claim.
            if (at - before > 0.5 / (points + 1) && before - previous.Probability > 1e-9)
            {
                grid.Add((Math.BitDecrement(point), before));
            }

            grid.Add((point, Math.Min(1, at)));
        }

        // A function that is not normalised crosses every level too, and then goes on rising.
        var beyond = 2 * grid[^1].Point - grid[0].Point;
        return double.IsFinite(beyond) && At(cdf, beyond) is > 1 + 1e-9 and var excess
            ? throw NotACdf($"it is {Text.Number(excess)} at {Text.Number(beyond)}")
            : grid;
    }

    /// <summary>The least x with cdf(x) ≥ p. Bisecting on the order of doubles makes it exact at any scale, and at atoms.</summary>
    private static double Invert(Func<double, double> cdf, double p)
    {
        var direction = At(cdf, 0) >= p ? -1 : 1;
        double near = 0, far = direction;
        while (At(cdf, far) >= p == direction < 0)
        {
            (near, far) = (far, 2 * far);
            if (double.IsInfinity(far))
            {
                throw NotACdf($"it never {(direction < 0 ? "falls below" : "reaches")} {Text.Number(p)}");
            }
        }

        var (low, high) = (Rank(Math.Min(near, far)), Rank(Math.Max(near, far)));
        while (high - low > 1)
        {
            var middle = low + (high - low) / 2;
            (low, high) = At(cdf, Ranked(middle)) >= p ? (low, middle) : (middle, high);
        }

        return Ranked(high);
    }

    private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double Ranked(long rank) => Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));

    private static double At(Func<double, double> cdf, double x) =>
        cdf(x) is var p && !double.IsNaN(p) ? p : throw NotACdf($"it is NaN at {Text.Number(x)}", nameof(cdf));

    private static ArgumentException NotACdf(string evidence, string name = "cdf") =>
        new($"cdf must rise from 0 to 1 and be defined for every number, but {evidence}.", name);
}
