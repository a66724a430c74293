namespace McmcAssert.Checks;

/// <summary>Probes of a vector state that share their calls of the log density.</summary>
internal interface IProbeFamily
{
    IReadOnlyList<Probe> Probes { get; }

    /// <summary>The most points that it asks for at each draw.</summary>
    int Points { get; }

    /// <summary>Adds its points to the draw's neighbours.</summary>
    void Ask(ProbedDraw draw);

    /// <summary>Reads those points in the same order, and writes one value for each probe.</summary>
    void Fill(ProbedDraw draw, Span<double> values);
}

/// <summary>The draw that is being probed, with all that the families share. One chain reuses it.</summary>
internal sealed class ProbedDraw(ProbeFrame frame, Neighbours neighbours, Rng rng)
{
    public double[] State { get; private set; } = [];

    /// <summary>Of the log density, if a direction uses it.</summary>
    public double[] Gradient { get; set; } = [];

    /// <summary>Along each direction of the frame, in widths from the centre.</summary>
    public double[] Position { get; } = new double[frame.Directions.Length];

    /// <summary>What <see cref="DirectionProbes"/> leaves for <see cref="PairProbes"/>.</summary>
    public DirectionFactors[] Factors { get; } = new DirectionFactors[frame.Directions.Length];

    /// <summary>As long as the state, for any use within one call.</summary>
    public double[] Scratch { get; } = new double[frame.Origin.Length];

    /// <summary>What a family must remember between asking and filling, such as which jump it chose.</summary>
    public Queue<double> Memo { get; } = [];

    public Neighbours Neighbours { get; } = neighbours;

    public Rng Rng { get; } = rng;

    public void Start(double[] state)
    {
        State = state;
        frame.Standardise(state, Position, Scratch);
        Neighbours.Start(state);
    }

    public void Ask(Direction direction)
    {
        if (!direction.UsesGradient)
        {
            Neighbours.AddShifts(State, direction.Shift);
        }
    }

    public Flow Read(Direction direction, double position) => direction.UsesGradient
        ? Flow.OfScore(position, direction.Shift.Dot(Gradient) / direction.Length)
        : Flow.OfShifts(position, direction.Length, Neighbours.NextAcceptances());
}

/// <summary>The factors that one direction gives to the probes of pairs.</summary>
/// <param name="Location">Its location probe.</param>
/// <param name="Spread">Its spread probe.</param>
/// <param name="Side">Its clipped position.</param>
/// <param name="Distance">Its distance from the centre, less the usual one.</param>
internal readonly record struct DirectionFactors(double Location, double Spread, double Side, double Distance);
