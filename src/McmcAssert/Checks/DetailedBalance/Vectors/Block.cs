namespace McmcAssert.Checks.Moves;

/// <summary>
/// A coordinate whose change is a fixed linear function of others' changes, as the last of a simplex is.
/// </summary>
/// <param name="Slack">How far rounding may take a step from the tie.</param>
internal sealed record Tie(int Coordinate, (int Free, double Slope)[] Slopes, double Slack)
{
    public double Value(double[] state, double[] anchor)
    {
        var value = anchor[Coordinate];
        foreach (var (free, slope) in Slopes)
        {
            value += slope * (state[free] - anchor[free]);
        }

        return value;
    }
}

/// <summary>
/// The directions in which one move goes. Its starts are drawn along them, from a state of the pilot.
/// </summary>
/// <remarks>
/// A balanced move is also balanced within each slice of parallel ones, so long as steps that leave the slice are set
/// aside. A block that misses a direction therefore costs power, and cannot cause a false failure.
/// </remarks>
/// <param name="Free">The coordinates that are drawn.</param>
/// <param name="Mirrored">The coordinates that the move only reflects in a fixed point.</param>
internal sealed record Block(int[] Free, Tie[] Ties, int[] Mirrored)
{
    public int[] Changed { get; } = [.. Free.Concat(Ties.Select(tie => tie.Coordinate)).Order()];

    /// <summary>The change of each coordinate when one free coordinate rises by 1.</summary>
    public (int Coordinate, double Slope)[] Direction(int free) =>
    [
        (free, 1),
        .. Ties.SelectMany(
            tie => tie.Slopes.Where(slope => slope.Free == free).Select(slope => (tie.Coordinate, slope.Slope))),
    ];

    /// <summary>Whether a state is on the slice through the anchor.</summary>
    public bool Reaches(double[] anchor, double[] state, Axis[] axes)
    {
        for (int coordinate = 0, next = 0; coordinate < state.Length; coordinate++)
        {
            if (next < Changed.Length && Changed[next] == coordinate)
            {
                next++;
            }
            else if (axes[coordinate].Differs(anchor[coordinate], state[coordinate]))
            {
                return false;
            }
        }

        return Array.TrueForAll(Ties, tie => Math.Abs(state[tie.Coordinate] - tie.Value(state, anchor)) <= tie.Slack);
    }
}
