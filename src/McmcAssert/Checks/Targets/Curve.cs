using System.Numerics.Tensors;

namespace McmcAssert.Checks;

/// <summary>
/// A move of one coordinate by its width, which the others follow along parabolas. On a thin, bent ridge a straight
/// shift only falls off, and says little about how far the ridge reaches. The move is a shear, so it keeps volume, and
/// its opposite undoes it.
/// </summary>
/// <param name="Slopes">For each coordinate, its coefficient of the leading one in standardised form.</param>
/// <param name="Bends">Its coefficient of the square of that.</param>
internal sealed record Curve(int Coordinate, RobustScale Scale, double[] Slopes, double[] Bends)
{
    // Shares of a coordinate's variance: what the square must explain of what a line leaves, and what the two must
    // explain for it to follow.
    private const double ShareToBend = 0.3;
    private const double ShareToFollow = 0.05;

    private const double LeastAcceptance = 0.05;

    public Probe[] Probes { get; init; } = [];

    /// <summary>Only real coordinates move, and none where a move could break a tie between them.</summary>
    public static Curve[] Fit(PilotDraws pilot, DrawGeometry geometry, IReadOnlyList<string> names)
    {
        if (geometry.Ties.Values.Any(tie => tie.Any(slope => slope != 0)))
        {
            return [];
        }

        var columns = geometry.Free.Where(c => !geometry.IsWhole[c])
            .ToDictionary(c => c, c => pilot.All.Select(draw => geometry.Scales[c].Standardise(draw[c])).ToArray());
        return [.. columns.Keys.Select(
            c => Regress(c, columns, geometry.Scales)?.Tried(pilot, names[c])).OfType<Curve>()];
    }

    /// <param name="sign">1 or −1.</param>
    public void Move(double[] from, double sign, double[] to)
    {
        var changeOfSquare = 2 * sign * Scale.Standardise(from[Coordinate]) + 1;
        for (var c = 0; c < to.Length; c++)
        {
            to[c] = from[c] + sign * Slopes[c] + changeOfSquare * Bends[c];
        }
    }

    /// <summary>Least squares on z and z², with less weight on distant draws. Null if nothing bends.</summary>
    private static Curve? Regress(int leading, Dictionary<int, double[]> columns, RobustScale[] scales)
    {
        var z = columns[leading];
        var rootWeights = Array.ConvertAll(z, value => Math.Pow(Math.Max(1, Math.Abs(value) / RobustScale.Reach), -2));
        var (line, square) = (Weighted(z), Weighted(Array.ConvertAll(z, value => value * value)));
        var lineInSquare = DrawGeometry.Remove(line, square);
        var (slopes, bends, isBent) = (new double[scales.Length], new double[scales.Length], false);
        slopes[leading] = scales[leading].Width;
        foreach (var (c, column) in columns.Where(column => column.Key != leading))
        {
            var rest = Weighted(column);
            var whole = TensorPrimitives.SumOfSquares<double>(rest);
            var slope = DrawGeometry.Remove(line, rest);
            var afterLine = TensorPrimitives.SumOfSquares<double>(rest);
            var bend = DrawGeometry.Remove(square, rest);
            var afterBoth = TensorPrimitives.SumOfSquares<double>(rest);
            if (afterBoth < (1 - ShareToFollow) * whole)
            {
                (slopes[c], bends[c]) = ((slope - bend * lineInSquare) * scales[c].Width, bend * scales[c].Width);
                isBent |= afterBoth < (1 - ShareToBend) * afterLine;
            }
        }

        return isBent ? new(leading, scales[leading], slopes, bends) : null;

        double[] Weighted(double[] values)
        {
            var weighted = new double[values.Length];
            TensorPrimitives.Multiply(values, rootWeights, weighted);
            DrawGeometry.Remove(rootWeights, weighted);
            return weighted;
        }
    }

    /// <summary>This curve with its probes; null if its move is seldom accepted.</summary>
    private Curve? Tried(PilotDraws pilot, string name)
    {
        var moves = pilot.Moves(PilotDraws.Trials, (_, from, sign, to) => Move(from, sign, to))
            .Select(move =>
                (Scale.Standardise(move.From[Coordinate]), Scale.Standardise(move.To[Coordinate]), move.Acceptance))
            .ToList();
        return moves.Average(move => move.Acceptance) < LeastAcceptance
            ? null
            : this with { Probes = MoveProbe.For(name, ", along its curve", Coordinate, Scale.Width, moves) };
    }
}
