using System.Numerics.Tensors;

namespace McmcAssert.Checks;

/// <summary>
/// A move of one coordinate by its width, which the others follow along parabolas. On a thin, bent ridge a straight
/// shift only falls off, and says little about how far the ridge reaches. The move is a shear, so it keeps volume, and
/// its opposite undoes it.
/// </summary>
/// <param name="Slopes">For each coordinate, its coefficient of the leading one in standardised form.</param>
/// <param name="Bends">Its coefficient of the square of that.</param>
internal sealed record Curve(int Coordinate, RobustScale Scale, double[] Slopes, double[] Bends) : IProbeFamily
{
    // Shares of a coordinate's variance: what the square must explain of what a line leaves, and what the two must
    // explain for it to follow.
    private const double ShareToBend = 0.3;
    private const double ShareToFollow = 0.05;

    // A probe that is nearly always 0 has a mean that no pilot can size.
    private const double LeastAcceptance = 0.05;

    // Every coordinate is regressed on every other, so the draws are kept few. These leave noise far below the shares.
    private const int MostDraws = 1024;

    // What a line leaves is found as a difference of sums, so below this share it is their rounding error.
    private const double LeastShareLeft = 1e-10;

    public IReadOnlyList<Probe> Probes { get; init; } = [];

    public int Points => 2;

    /// <summary>Only real coordinates move, and none where a move could break a tie between them.</summary>
    public static Curve[] Fit(TargetSketch sketch)
    {
        var geometry = sketch.Geometry;
        if (geometry.Ties.Values.Any(tie => tie.Any(slope => slope != 0)))
        {
            return [];
        }

        var draws = PilotDraws.Evenly(sketch.Pilot.All, MostDraws);
        var columns = sketch.Reals.ToDictionary(
            c => c, c => Array.ConvertAll(draws, draw => geometry.Scales[c].Standardise(draw[c])));
        return [.. sketch.Reals
            .Select(c => Regress(c, columns, geometry.Scales)?.Tried(sketch, geometry.Free.IndexOf(c)))
            .OfType<Curve>()];
    }

    public void Ask(ProbedDraw draw)
    {
        Move(draw.State, 1, draw.Neighbours.Add());
        Move(draw.State, -1, draw.Neighbours.Add());
    }

    public void Fill(ProbedDraw draw, Span<double> values) =>
        MoveProbe.FillBothWays(draw.Neighbours.NextAcceptances(), Scale.Standardise(draw.State[Coordinate]), 1, values);

    /// <summary>Least squares on z and z², with less weight on distant draws. Null if nothing bends.</summary>
    private static Curve? Regress(int leading, Dictionary<int, double[]> columns, RobustScale[] scales)
    {
        var z = columns[leading];
        var rootWeights = Array.ConvertAll(z, value => Math.Pow(Math.Max(1, Math.Abs(value) / RobustScale.Reach), -2));
        var (line, square, rest) = (new double[z.Length], new double[z.Length], new double[z.Length]);
        Weigh(z, line);
        Weigh(Array.ConvertAll(z, value => value * value), square);
        var lineInSquare = DrawGeometry.Remove(line, square);
        var (lineSize, squareSize) = (Dot(line, line), Dot(square, square));
        var (slopes, bends, isBent) = (new double[scales.Length], new double[scales.Length], false);
        slopes[leading] = scales[leading].Width;
        foreach (var (c, column) in columns.Where(column => column.Key != leading))
        {
            Weigh(column, rest);
            var (whole, slope, bend) = (Dot(rest, rest), Dot(line, rest) / lineSize, Dot(square, rest) / squareSize);
            var afterLine = Math.Max(whole - slope * slope * lineSize, LeastShareLeft * whole);
            var afterBoth = afterLine - bend * bend * squareSize;
            if (afterBoth < (1 - ShareToFollow) * whole)
            {
                (slopes[c], bends[c]) = ((slope - bend * lineInSquare) * scales[c].Width, bend * scales[c].Width);
                isBent |= afterBoth < (1 - ShareToBend) * afterLine;
            }
        }

        return isBent ? new(leading, scales[leading], slopes, bends) : null;

        void Weigh(double[] values, double[] weighted)
        {
            TensorPrimitives.Multiply(values, rootWeights, weighted);
            DrawGeometry.Remove(rootWeights, weighted);
        }

        static double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a, b);
    }

    /// <param name="sign">1 or −1.</param>
    private void Move(double[] from, double sign, double[] to)
    {
        var changeOfSquare = 2 * sign * Scale.Standardise(from[Coordinate]) + 1;
        for (var c = 0; c < to.Length; c++)
        {
            to[c] = from[c] + sign * Slopes[c] + changeOfSquare * Bends[c];
        }
    }

    /// <summary>This curve with its probes; null if its move is seldom accepted.</summary>
    /// <param name="direction">The direction of the frame that has the same leading coordinate.</param>
    private Curve? Tried(TargetSketch sketch, int direction)
    {
        var moves = sketch.Pilot.BothWays(PilotDraws.Trials, (_, from, sign, to) => Move(from, sign, to));
        var trials = Array.ConvertAll(moves, move =>
        {
            var from = Scale.Standardise(sketch.Pilot.All[move.Draw][Coordinate]);
            return new MoveTrial(from, from + move.Sign, move.Acceptance);
        });
        var name = sketch.Names[Coordinate];
        return trials.Average(trial => trial.Acceptance) < LeastAcceptance
            ? null
            : this with { Probes = MoveProbe.For(name, ", along its curve", direction, Scale.Width, trials) };
    }
}
