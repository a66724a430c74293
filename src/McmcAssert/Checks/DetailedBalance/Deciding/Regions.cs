namespace McmcAssert.Checks.Moves;

/// <summary>
/// Cuts the space at wide gaps between a pilot's states. Each separate mode then has its own centre and unit, so that a
/// local move is not measured against the distance between modes.
/// </summary>
internal sealed class Regions
{
    /// <summary>
    /// Each side of a cut needs this many different values, and they give the width that a gap is set against.
    /// </summary>
    private const int EdgeValues = 16;

    /// <summary>
    /// For normal modes the edge is about one deviation wide, so they are cut from about ten deviations apart.
    /// </summary>
    private const double EdgesPerGap = 4;

    private readonly Node root;

    public Regions(Point[] states) => root = Split(states);

    public int Count { get; private set; }

    public int Of(Point point)
    {
        var node = root;
        while (node is Cut cut)
        {
            node = point.Scaled[cut.Coordinate] < cut.At ? cut.Below : cut.Above;
        }

        return ((Leaf)node).Region;
    }

    private static double? Gap(Point[] states, int coordinate)
    {
        double[] values = [.. states.Select(state => state.Scaled[coordinate]).Distinct().Order()];
        for (var above = EdgeValues; above <= values.Length - EdgeValues; above++)
        {
            var edge = Math.Max(
                values[above - 1] - values[above - EdgeValues], values[above + EdgeValues - 1] - values[above]);
            if (values[above] - values[above - 1] > EdgesPerGap * edge)
            {
                return values[above - 1] / 2 + values[above] / 2;
            }
        }

        return null;
    }

    private Node Split(Point[] states)
    {
        for (var coordinate = 0; coordinate < states[0].Scaled.Length; coordinate++)
        {
            if (Gap(states, coordinate) is { } at)
            {
                var isBelow = states.ToLookup(state => state.Scaled[coordinate] < at);
                return new Cut(coordinate, at, Split([.. isBelow[true]]), Split([.. isBelow[false]]));
            }
        }

        return new Leaf(Count++);
    }

    private abstract record Node;

    private sealed record Leaf(int Region) : Node;

    private sealed record Cut(int Coordinate, double At, Node Below, Node Above) : Node;
}
