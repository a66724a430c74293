namespace McmcAssert.Checks;

/// <summary>
/// The log density on both sides of a point, at steps that shrink by a fixed ratio. Each few neighbouring steps give a
/// slope by Richardson's extrapolation to a step of 0, and an error from how much leaving out one step changes it.
/// </summary>
/// <param name="centre">The log density at the point itself.</param>
internal sealed class StepLadder(double centre)
{
    /// <summary>No power of 2, whose steps would all be rounded alike and so hide the rounding.</summary>
    public const double Ratio = 2.3;

    // An error that is measured from a few noisy values can be this many times too small by chance.
    private const double Safety = 4;
    private const double Epsilon = 1.0 / (1L << 52);
    private const int CentralSteps = 3;
    private const int OneSidedSteps = 4;

    // An extrapolation's error times its step falls as the fifth power of the step, and faster only by luck.
    private static readonly double FastestFall = Math.Pow(Ratio, 5);

    /// <summary>The longest step first.</summary>
    private readonly List<Rung> rungs = [];

    public int Count => rungs.Count;

    public double LongestStep => rungs[0].Step;

    public double ShortestStep => rungs[^1].Step;

    /// <summary>A log density near 0 is still rounded like the terms near 1 inside it, as in log(1 + x).</summary>
    private double Magnitude => Math.Max(1, Math.Abs(centre));

    /// <summary>The longest step up to which the log density changes by less than this on both sides; or 0.</summary>
    public double LevelReach(double rise) => Enumerable.Reverse(rungs)
        .TakeWhile(rung => Math.Abs(rung.Below) < rise && Math.Abs(rung.Above) < rise)
        .LastOrDefault().Step;

    /// <param name="values">The log density a step below the point and a step above it, for each step in turn.</param>
    public void Add(double[] steps, double[] values)
    {
        rungs.AddRange(steps.Select((step, i) => new Rung(step, values[2 * i] - centre, values[2 * i + 1] - centre)));
        rungs.Sort((a, b) => b.Step.CompareTo(a.Step));
    }

    /// <summary>
    /// Whether rounding alone would hide a slope of this size, and the one seen, at any shorter step.
    /// </summary>
    public bool IsLostInRounding(double slope)
    {
        var rounding = Epsilon * Magnitude;
        var last = rungs[^1];
        var rises = new[] { last.Below, last.Above }.Where(double.IsFinite).Select(Math.Abs).ToList();
        return rises.Count > 0 && rises.Max() <= 4 * rounding && Math.Abs(slope) * last.Step <= rounding;
    }

    /// <summary>The longest step to one side, up to a limit, within which all are in the support; or 0.</summary>
    /// <param name="side">−1 or 1.</param>
    public double Reach(int side, double limit) => Enumerable.Reverse(rungs)
        .TakeWhile(rung => rung.Step <= limit && double.IsFinite(rung.Rise(side)))
        .LastOrDefault().Step;

    /// <summary>The slopes from both sides together (0), or from one (−1 or 1). The longest steps come first.</summary>
    /// <param name="noise">What the log density is known to jump by between neighbouring points.</param>
    public List<Slope> Slopes(int side, double noise)
    {
        var width = side == 0 ? CentralSteps : OneSidedSteps;
        var fits = new List<Fit>();
        for (var first = 0; first + width <= rungs.Count; first++)
        {
            fits.Add(side == 0 ? Central(first) : OneSided(first, side));
        }

        // What disturbs shorter steps disturbs these too, so each fit is charged the worst of all that follow it.
        var slopes = new List<Slope>();
        for (var i = fits.Count - 1; i >= 0; i--)
        {
            if (!double.IsFinite(fits[i].Disturbance))
            {
                // Longer steps would reach across a hole in the support.
                if (slopes.Count > 0)
                {
                    break;
                }

                continue;
            }

            noise = Math.Max(noise, fits[i].Disturbance);
            var before = i > 0 && double.IsFinite(fits[i - 1].Disturbance) ? fits[i - 1].Disturbance : 0;
            var error = Safety * Math.Max(noise, before / FastestFall) / fits[i].Step;
            slopes.Add(new(fits[i].Slope, error, fits[i].Step));
        }

        slopes.Reverse();
        return slopes;
    }

    /// <summary>The value at 0 of the line through two values (one step of Neville's scheme).</summary>
    private static double ToZero(double farAt, double far, double nearAt, double near) =>
        near + (near - far) * (nearAt / (farAt - nearAt));

    private Fit Central(int first)
    {
        var (a, b, c) = (rungs[first], rungs[first + 1], rungs[first + 2]);

        // In units of the shortest step, so that no square underflows. A central difference is a series in step².
        var (ta, tb) = (a.Step / c.Step, b.Step / c.Step);
        var coarse = ToZero(ta * ta, a.CentralSlope, tb * tb, b.CentralSlope);
        var fine = ToZero(tb * tb, b.CentralSlope, 1, c.CentralSlope);
        var slope = ToZero(ta * ta, coarse, 1, fine);

        // Central differences cannot see a kink. Half the gap between the two sides is kink + u·step + v·step³.
        var kink = Curved(a.HalfGap, b.HalfGap, c.HalfGap) / Curved(1, 1, 1);
        return Measure(slope, Math.Max(Math.Abs(fine - coarse), Math.Abs(kink)), c, c.Below, c.Above);

        // The second divided difference of value/step in step², which removes the terms in u and v.
        double Curved(double atA, double atB, double atC) =>
            (atA / ta - atB / tb) / (ta * ta - tb * tb) - (atB / tb - atC) / (tb * tb - 1);
    }

    private Fit OneSided(int first, int side)
    {
        Span<double> slopes = stackalloc double[OneSidedSteps];
        for (var i = 0; i < OneSidedSteps; i++)
        {
            slopes[i] = side * rungs[first + i].Rise(side) / rungs[first + i].Step;
        }

        var change = 0.0;
        for (var order = 1; order < OneSidedSteps; order++)
        {
            change = Math.Abs(slopes[1] - slopes[0]);
            for (var i = 0; i + order < OneSidedSteps; i++)
            {
                slopes[i] = ToZero(rungs[first + i].Step, slopes[i], rungs[first + i + order].Step, slopes[i + 1]);
            }
        }

        // One side alone magnifies noise about twice as much, against the change that measures it.
        var last = rungs[first + OneSidedSteps - 1];
        return Measure(slopes[0], 2 * change, last, last.Rise(side), 0);
    }

    private Fit Measure(double slope, double change, Rung last, double rise, double otherRise)
    {
        var rounding = Epsilon * (Magnitude + Math.Abs(rise) + Math.Abs(otherRise));
        return new(slope, double.IsFinite(slope) ? Math.Max(change * last.Step, rounding) : double.NaN, last.Step);
    }

    /// <param name="Disturbance">The slope's error times the step, which is in units of the log density.</param>
    private readonly record struct Fit(double Slope, double Disturbance, double Step);

    /// <summary>How much the log density rises a step below the point, and a step above it.</summary>
    private readonly record struct Rung(double Step, double Below, double Above)
    {
        public double CentralSlope => (Above - Below) / (2 * Step);

        public double HalfGap => (Above + Below) / (2 * Step);

        public double Rise(int side) => side < 0 ? Below : Above;
    }
}
