using MathNet.Numerics;

namespace McmcAssert.Checks.Moves;

/// <summary>
/// The tilt along one function that fits some tosses best: a logistic regression with their log odds as offsets.
/// </summary>
/// <param name="Error">The standard error of <paramref name="Size"/>.</param>
/// <param name="Gain">The log likelihood ratio against no tilt.</param>
internal sealed record TiltFit(double Size, double Error, double Gain)
{
    /// <summary>
    /// Newton's method needs about five. Where the tosses all point one way there is no maximum to reach.
    /// </summary>
    private const int MostSteps = 25;

    /// <param name="changes">The function's change in each toss.</param>
    public static TiltFit Of(Toss[] tosses, double[] changes)
    {
        var unit = PilotSample.RootMeanSquare(changes);
        if (!(unit > 0))
        {
            return new(0, double.PositiveInfinity, 0);
        }

        var (size, information) = (0.0, 0.0);
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var step = 0; step < MostSteps; step++)
        {
            var slope = information = 0;
            for (var i = 0; i < tosses.Length; i++)
            {
                var change = changes[i] / unit;
                var against = SpecialFunctions.Logistic(-tosses[i].LogOdds - size * change);
                slope += against * change;
                information += against * (1 - against) * change * change;
            }

            if (slope * slope <= 1e-3 * information)
            {
                break;
            }

            // The likelihood is concave, so each slope's sign brackets the maximum. Far from it, Newton overshoots.
            (low, high) = slope > 0 ? (size, high) : (low, size);
            var reach = 1 + Math.Abs(size);
            var next = size + Math.Clamp(slope / information, -reach, reach);
            size = next > low && next < high ? next : (low + high) / 2;
        }

        var gain = tosses.Select((toss, i) => toss.LogRatio(size * changes[i] / unit)).Sum();
        return new(size / unit, 1 / (Math.Sqrt(information) * unit), gain);
    }
}
