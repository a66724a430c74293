using System.Numerics.Tensors;

namespace McmcAssert.Checks;

/// <summary>
/// The location and spread of one coordinate given all the others, where the frame moves it only in company. That is
/// the law that one block of a Gibbs sweep must draw from, so these probes tell a faulty block from those that it
/// drags along.
/// </summary>
/// <param name="Weights">Turn a draw's positions in the frame into its position along the direction.</param>
internal sealed record ConditionalProbes(Direction Direction, Shift Weights, IReadOnlyList<Probe> Probes) : IProbeFamily
{
    public int Points => 2;

    /// <param name="choose">Decides whether a direction uses the gradient.</param>
    public static IEnumerable<ConditionalProbes> Fit(
        TargetSketch sketch, ProbeFrame frame, Func<Direction, Direction> choose)
    {
        foreach (var (k, (coordinate, _, _)) in frame.Directions.Index().Where(one => one.Item.HasFollowers))
        {
            var alone = new double[sketch.Dimension];
            alone[coordinate] = 1;

            // Positions are about uncorrelated, so the conditional width is the step that moves them by 1 in all.
            var lengths = frame.Lengths(alone);
            var perUnit = lengths.Aggregate(0.0, double.Hypot);
            if (Direction.Fit(sketch, coordinate, 1 / perUnit, alone) is { } fitted)
            {
                var direction = choose(fitted with { Scale = new(0, 1 / (perUnit * fitted.Shift[coordinate])) });
                var name = $"{sketch.Names[coordinate]}, given the rest";
                TensorPrimitives.Divide(lengths, perUnit, lengths);
                yield return new(direction, new(lengths), [.. DirectionProbes.LocationAndSpread(direction, k, name)]);
            }
        }
    }

    public void Ask(ProbedDraw draw) => draw.Ask(Direction);

    public void Fill(ProbedDraw draw, Span<double> values)
    {
        var flow = draw.Read(Direction, Weights.Dot(draw.Position));
        values[0] = flow.Location;
        if (!Direction.IsBinary)
        {
            values[1] = flow.Spread;
        }
    }
}
