namespace McmcAssert.Checks;

/// <summary>
/// Checks the user's gradient, and picks the directions in which it can stand in for shifts. Stein's identity needs a
/// density that is continuous and fades away along the direction, and a pilot needs a slope without heavy tails.
/// </summary>
internal sealed class GradientDirections
{
    // A partial that is wrong in a tenth of the target is met at one of this many draws 29 times in 30.
    private const int PointsCompared = 32;

    // A partial that is right takes up to 20 calls. One that is wrong takes far more, but a few of those will do.
    private const int CallsPerPartial = 40;

    // A normal target's slope has a kurtosis of 3, and a log-gamma's up to 9. A funnel's has hundreds.
    private const double LargestKurtosis = 12;
    private const int DrawsForKurtosis = 1024;

    // A bound beyond this fall of the log density moves no probe by as much as 1e-8.
    private const double NegligibleFall = 20;

    // A Cauchy tail needs this many doublings of a width to fall so far.
    private const int MostDoublings = 20;

    private readonly TargetSketch sketch;
    private readonly DifferentiableFunctions functions;
    private readonly double[][] gradients;
    private readonly HashSet<int> trusted;
    private readonly bool isContinuous;

    /// <exception cref="SamplerFaultException">The gradient is not that of the log density.</exception>
    public GradientDirections(TargetSketch sketch, ProbeFrame frame, DifferentiableFunctions functions, Rng rng)
    {
        (this.sketch, this.functions) = (sketch, functions);

        // A partial means nothing for a coordinate that cannot move alone.
        trusted = Compare([.. sketch.Reals.Except(sketch.Geometry.Ties.Keys.SelectMany(sketch.Geometry.PartnersOf))]);
        gradients = functions.Gradients([.. PilotDraws.Evenly(sketch.Pilot.All, DrawsForKurtosis).Select(Copy)]);
        var suited = Array.FindAll(frame.Directions, IsSuited).ToHashSet();
        trusted.IntersectWith(suited.SelectMany(direction => direction.Shift.Moved));
        isContinuous = new ContinuitySearch(functions, [.. trusted.Order()]).FindsNoJump(sketch.Pilot, rng);
        Frame = frame with
        {
            Directions = [.. frame.Directions.Select(
                one => one with { UsesGradient = isContinuous && suited.Contains(one) })],
        };
    }

    /// <summary>The frame, with the gradient in use wherever it can be.</summary>
    public ProbeFrame Frame { get; }

    public bool IsUsed => isContinuous && trusted.Count > 0;

    public string Note => TargetWording.UseOfGradient(Frame, isContinuous);

    /// <summary>The same choice for a direction that is not in the frame.</summary>
    public Direction Choose(Direction direction) =>
        direction with { UsesGradient = isContinuous && IsSuited(direction) };

    /// <summary>The gradient at a draw whose log density is finite.</summary>
    public double[] At(double[] draw)
    {
        var gradient = functions.Gradients([Copy(draw)])[0];
        if (trusted.All(c => double.IsFinite(gradient[c])))
        {
            return gradient;
        }

        // This call names an exception or a wrong length, if that was the cause.
        functions.At(draw);
        throw new SamplerFaultException($"the gradient is not finite at the draw {StateText.Of(draw)}.");
    }

    private static double[] Copy(double[] draw) => [.. draw];

    /// <returns>The coordinates whose partials were seen to be right.</returns>
    private HashSet<int> Compare(int[] coordinates)
    {
        var points = PilotDraws.Evenly(sketch.Pilot.All, PointsCompared).Select(functions.At).OfType<GradientPoint>()
            .ToList();
        if (coordinates.Length == 0 || points.Count == 0)
        {
            return [];
        }

        var calls = (long)CallsPerPartial * PointsCompared * Math.Max(coordinates.Length, PointsCompared);
        var comparison = GradientComparison.Run(functions, points, calls, coordinates);
        var wording = new GradientWording(comparison, c => sketch.Names[c]);
        return wording.Outcome == Outcome.Failed
            ? throw new SamplerFaultException($"{wording.Reason} The draws were not probed.")
            : [.. comparison.Coordinates.Where(one => one.Outcome == Outcome.Passed).Select(one => one.Coordinate)];
    }

    // A shortened shift may lie between modes, where it sees further than a slope does.
    private bool IsSuited(Direction direction) => !direction.IsShortened
        && direction.Shift.Moved.All(trusted.Contains)
        && HasLightTails(direction.Shift)
        && FadesAway(direction.Shift, 1)
        && FadesAway(direction.Shift, -1);

    private bool HasLightTails(Shift shift)
    {
        var squares = Array.ConvertAll(gradients, gradient => Math.Pow(shift.Dot(gradient), 2));
        return squares.Average(square => square * square) < LargestKurtosis * Math.Pow(squares.Average(), 2);
    }

    private bool FadesAway(Shift shift, double sign)
    {
        for (var doublings = 0; doublings <= MostDoublings; doublings++)
        {
            var changes = sketch.Pilot.Changes(point => shift.AddTo(point, Math.ScaleB(sign, doublings))).ToList();
            if (changes.Exists(double.IsNegativeInfinity))
            {
                return false;
            }

            if (changes.Max() < -NegligibleFall)
            {
                return true;
            }
        }

        return false;
    }
}
