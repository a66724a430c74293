namespace McmcAssert.Checks.Moves;

/// <summary>
/// What a pilot's states and steps show of the space: each coordinate's values, and each move's block.
/// </summary>
/// <remarks>
/// A move is started wherever the log density is finite, so a density that does not guard its own support would put a
/// correct move on trial at states that it never meets. Far probes find out where the density can be trusted.
/// </remarks>
internal sealed class Geometry
{
    /// <summary>The probes start from this many chains, and most of them must agree.</summary>
    private const int ProbedChains = 3;

    /// <summary>
    /// Far out, a proper density is lower by at least this much on the log scale, even with Cauchy tails.
    /// </summary>
    private const double LeastFall = 5;

    /// <summary>With this many values seen, a whole number is a count and not a label.</summary>
    private const int ValuesOfACount = 8;

    /// <summary>In spreads. They are not multiples of each other, so that a periodic density shows its peaks.</summary>
    private static readonly double[] FarOut = [1e9, -1e9, 1.37e9, -1.37e9, 2.11e9, -2.11e9];

    private readonly VectorSampler sampler;
    private readonly Point[] probed;

    /// <param name="trails">By the number of the move.</param>
    public Geometry(
        VectorSampler sampler, List<Point>[] chains, IReadOnlyDictionary<int, MoveTrail> trails, StepMeter meter)
    {
        this.sampler = sampler;
        probed = [.. chains.Take(ProbedChains).Select(chain => chain[^1])];
        Axes = new Axis[probed[0].Values.Length];
        Deviations = new double[Axes.Length];
        for (var i = 0; i < Axes.Length; i++)
        {
            meter.Spend(0);
            var columns = Array.ConvertAll(chains, chain => chain.Select(state => state.Values[i]).ToArray());
            var axis = Axis.Fit(columns);
            Axes[i] = axis.Kind == AxisKind.Whole && !GuardsWholeNumbers(i, axis)
                ? axis with { Kind = AxisKind.Listed }
                : axis;
            Deviations[i] = PilotSample.Deviation([.. columns.SelectMany(column => column)]);
        }

        foreach (var (move, trail) in trails)
        {
            var block = Ties.Find(trail, Axes, sampler, probed);
            Blocks[move] = block;
            foreach (var free in block.Free.Where(free => !Axes[free].IsDiscrete))
            {
                meter.Spend(0);
                if (!FallsOff(block.Direction(free)))
                {
                    ImproperCoordinates[move] = free;
                    break;
                }
            }
        }
    }

    public Axis[] Axes { get; }

    /// <summary>Of each coordinate as it is, not scaled.</summary>
    public double[] Deviations { get; }

    public Dictionary<int, Block> Blocks { get; } = [];

    /// <summary>
    /// For a move that has one, a coordinate that it changes and along which the density does not fall off.
    /// </summary>
    public Dictionary<int, int> ImproperCoordinates { get; } = [];

    /// <summary>Adds the scaled values, which are NaN or infinite where a coordinate is off its axis.</summary>
    public Point WithScaled(Point point)
    {
        var scaled = point.Values;
        for (var i = 0; i < Axes.Length; i++)
        {
            if (Axes[i].ScaledKind != QuantityKind.Plain)
            {
                scaled = scaled == point.Values ? [.. scaled] : scaled;
                scaled[i] = Axes[i].Scale(point.Values[i]);
            }
        }

        return scaled == point.Scaled ? point : point with { Scaled = scaled };
    }

    public static double[] Shifted(double[] state, (int Coordinate, double Slope)[] direction, double distance)
    {
        double[] shifted = [.. state];
        foreach (var (coordinate, slope) in direction)
        {
            shifted[coordinate] += slope * distance;
        }

        return shifted;
    }

    private bool FallsOff((int Coordinate, double Slope)[] direction)
    {
        var free = direction[0].Coordinate;
        var falling = probed.Count(state =>
        {
            var scale = Math.Max(Deviations[free], Math.Abs(state.Values[free]));
            var far = Array.ConvertAll(FarOut, distance => Shifted(state.Values, direction, distance * scale));
            return sampler.LogDensities(far).Max() < state.LogDensity - LeastFall;
        });
        return 2 * falling > probed.Length;
    }

    /// <summary>
    /// Whether values that the pilot did not see may be tried. That catches a move that leaves a value out, but people
    /// seldom guard an indicator or a spin against other values.
    /// </summary>
    private bool GuardsWholeNumbers(int coordinate, Axis axis)
    {
        // Not very far, since the density may loop up to a count.
        var reach = 64 * (axis.Values[^1] - axis.Values[0] + 1);
        var state = probed[0];
        var far = sampler.LogDensities(
            [Shifted(state.Values, [(coordinate, 1)], reach), Shifted(state.Values, [(coordinate, 1)], -reach)]);
        var endsNeeded = axis.Values.Length <= 2 ? 2 : axis.Values.Length < ValuesOfACount ? 1 : 0;
        return far.Max() < state.LogDensity - LeastFall && far.Count(double.IsNegativeInfinity) >= endsNeeded;
    }
}
