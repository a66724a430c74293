using System.Numerics.Tensors;

namespace McmcAssert.Checks;

/// <summary>
/// Cuts the pilot's draws into clusters, wherever both the draws and the log density have a valley. Shifts weigh such
/// modes only by the few draws in the valley, and so hardly at all.
/// </summary>
internal sealed class ClusterSearch(TargetSketch sketch, ProbeFrame frame, Rng rng)
{
    // Each cluster costs a probe and needs draws of its own, so the search ends here.
    private const int MostClusters = 32;

    // These show a mode with a few tenths of a percent of the draws, and bound the work in a large state.
    private const int MostDraws = 2048;

    // Two-means turns towards a split by about the ratio of variances in each turn, so a few turns and starts will do.
    private const int Starts = 4;
    private const int Turns = 8;

    // The log density is asked about only the deepest few valleys of the draws.
    private const int CutsTried = 3;

    // A move into a valley is accepted less often than this. Between two normal modes, that is 4.5 deviations apart.
    private const double ValleyAcceptance = 0.25;

    // Any straight move falls off a thin, bent ridge. In a true valley, a move this much shorter does not.
    private const double ShareOfAShortMove = 0.125;

    // A binary coordinate whose flip is accepted less often than this, from both sides, is a valley by itself.
    private const double FlipAcceptance = 0.05;

    // With fewer real coordinates, radii overlap and shifts cross between them.
    private const int LeastRealsForASphere = 3;

    private readonly PilotDraws pilot = sketch.Pilot;

    // Modes that lie far apart show in the coordinates, and thin ones that lie side by side show in the frame.
    private readonly ProbeFrame[] views = frame.Directions.Any(direction => direction.HasFollowers)
        ? [ProbeFrame.OfCoordinates(sketch.Geometry), frame]
        : [frame];

    /// <summary>The clusters, largest first. There is one if the draws show one mode.</summary>
    public List<Cluster> Run()
    {
        var (waiting, whole) = (new Queue<Cluster>(), new List<Cluster>());
        waiting.Enqueue(new(pilot, [.. Enumerable.Range(0, pilot.All.Count)], []));
        while (waiting.TryDequeue(out var cluster))
        {
            var hasRoom = whole.Count + waiting.Count + 2 <= MostClusters;
            if (hasRoom && (AtAFlip(cluster) ?? InAValley(cluster)) is { } cut)
            {
                waiting.Enqueue(cluster.Part(cut, isAbove: false));
                waiting.Enqueue(cluster.Part(cut, isAbove: true));
            }
            else
            {
                whole.Add(cluster);
            }
        }

        return [.. whole.OrderByDescending(cluster => cluster.Draws.Length)];
    }

    /// <summary>Lloyd's algorithm for two means. It gives the line through them, or null if one runs empty.</summary>
    private static double[]? TwoMeans(double[][] points, double[] line, double height)
    {
        for (var turn = 0; turn < Turns; turn++)
        {
            var (above, below, countAbove) = (new double[line.Length], new double[line.Length], 0);
            foreach (var point in points)
            {
                var sum = TensorPrimitives.Dot<double>(line, point) > height ? above : below;
                TensorPrimitives.Add(sum, point, sum);
                countAbove += sum == above ? 1 : 0;
            }

            if (countAbove == 0 || countAbove == points.Length)
            {
                return null;
            }

            TensorPrimitives.Divide(above, countAbove, above);
            TensorPrimitives.Divide(below, points.Length - countAbove, below);
            line = [.. above.Zip(below, (a, b) => a - b)];
            height = (TensorPrimitives.Dot<double>(line, above) + TensorPrimitives.Dot<double>(line, below)) / 2;
        }

        return line;
    }

    /// <summary>A cut between the two values of an indicator that cannot flip unless much else changes too.</summary>
    private Cut? AtAFlip(Cluster cluster)
    {
        foreach (var direction in frame.Directions.Where(one => one.IsBinary && one.Acceptance < FlipAcceptance))
        {
            var c = direction.Coordinate;
            var cut = new Cut(state => state[c], sketch.UpperValues[c]!.Value - sketch.Units[c] / 2, Score: 0);
            var (lower, upper) = (cluster.Part(cut, isAbove: false).Draws, cluster.Part(cut, isAbove: true).Draws);
            var fewer = Math.Min(lower.Length, upper.Length);
            if (fewer > 0
                && pilot.Acceptance(lower, direction.Shift, 1) < FlipAcceptance
                && pilot.Acceptance(upper, direction.Shift, -1) < FlipAcceptance)
            {
                return cut with { Score = Math.Sqrt(fewer) };
            }
        }

        return null;
    }

    private Cut? InAValley(Cluster cluster)
    {
        var states = Array.ConvertAll(PilotDraws.Evenly(cluster.Draws, MostDraws), draw => Blurred(pilot.All[draw]));
        return views.SelectMany(view => Cuts(view, states))
            .OrderByDescending(cut => cut.Score)
            .Take(CutsTried)
            .FirstOrDefault(cut => DensityDipsAt(cut, cluster)) ?? Sphere(cluster, states);
    }

    // Whole numbers are spread over their spacing, or the gap between any two would be a valley.
    private double[] Blurred(double[] draw) => sketch.Reals.Length == sketch.Geometry.Free.Count
        ? draw
        : [.. draw.Select((value, c) => value + sketch.Units[c] * (rng.NextDouble() - 0.5))];

    /// <summary>Valleys of the draws along each direction of a view, and along lines that two-means finds.</summary>
    private IEnumerable<Cut> Cuts(ProbeFrame view, double[][] states)
    {
        var points = Array.ConvertAll(states, view.Standardised);
        var axes = Enumerable.Range(0, view.Directions.Length)
            .Select(k => (Index: k, Valley: Valley.Deepest(points.Select(point => point[k]))))
            .Where(axis => axis.Valley.Score > 0)
            .OrderByDescending(axis => axis.Valley.Score)
            .Take(CutsTried)
            .Select(axis => (Line: Axis(axis.Index), Height: axis.Valley.At))
            .ToList();
        var starts = axes.Take(1).Append(ToTheFurthest())
            .Concat(Enumerable.Range(0, Starts).Select(_ => BetweenTwoPoints()));
        var found = view.Directions.Length > 1
            ? starts.Select(start => TwoMeans(points, start.Line, start.Height))
            : [];
        foreach (var line in axes.Select(axis => axis.Line).Concat(found).OfType<double[]>())
        {
            var normal = new Shift(view.OnCoordinates(line));
            if (Valley.Deepest(states.Select(state => normal.Dot(state))) is { Score: > 0 } valley)
            {
                yield return new(state => normal.Dot(state), valley.At, valley.Score) { IsInAGap = valley.IsEmpty };
            }
        }

        double[] Axis(int k) => [.. view.Directions.Select((_, other) => other == k ? 1.0 : 0)];

        // A mode with very few draws is found only from one of them.
        (double[] Line, double Height) ToTheFurthest()
        {
            var furthest = points.MaxBy(point => TensorPrimitives.SumOfSquares<double>(point))!;
            return (furthest, TensorPrimitives.SumOfSquares<double>(furthest) / 2);
        }

        (double[] Line, double Height) BetweenTwoPoints()
        {
            double[] line = [.. Pick().Zip(Pick(), (a, b) => a - b)];
            return (line, points.Average(point => TensorPrimitives.Dot<double>(line, point)));
        }

        double[] Pick() => points[rng.Next(points.Length)];
    }

    /// <summary>A cut between modes with one centre. In many dimensions, no draw lies between their radii.</summary>
    private Cut? Sphere(Cluster cluster, double[][] states)
    {
        var (reals, scales) = (sketch.Reals, cluster.Scales);
        if (reals.Length < LeastRealsForASphere
            || reals.Any(c => scales[c].Width == 0)
            || Valley.Deepest(states.Select(LogRadius)) is not { Score: > 0 } valley)
        {
            return null;
        }

        var cut = new Cut(LogRadius, valley.At, valley.Score) { IsSphere = true };
        return LosesMass(isAbove: false) && LosesMass(isAbove: true) ? cut : null;

        double LogRadius(double[] state) => Math.Log(reals.Sum(c => Math.Pow(scales[c].Standardise(state[c]), 2))) / 2;

        // A draw is scaled onto the sphere, which changes volumes too.
        bool LosesMass(bool isAbove)
        {
            var draws = PilotDraws.Evenly(cluster.Part(cut, isAbove).Draws, PilotDraws.Trials);
            var logFactors = Array.ConvertAll(draws, draw => cut.Height - LogRadius(pilot.All[draw]));
            var ratios = pilot.LogRatios(draws, (i, from, to) =>
                AffineMap.Scaling(cluster.Centre, Math.Exp(logFactors[i]), reals.Length).Apply(sketch, from, to));
            return ratios.Zip(logFactors, (ratio, logFactor) => Barker.Acceptance(ratio + reals.Length * logFactor))
                .Average() < ValleyAcceptance;
        }
    }

    // Whether draws of both sides lose density when they are moved onto the cut, towards each other.
    private bool DensityDipsAt(Cut cut, Cluster cluster)
    {
        var (below, above) = (cluster.Part(cut, isAbove: false), cluster.Part(cut, isAbove: true));
        if (below.Draws.Length == 0 || above.Draws.Length == 0)
        {
            return false;
        }

        double[] across = [.. above.Centre.Zip(below.Centre, (a, b) => a - b)];
        var rise = cut.HeightOf(across);
        return rise > 0
            && Array.TrueForAll([below, above], side => Acceptance(side, shareOfTheWay: 1) < ValleyAcceptance
            && (cut.IsInAGap || Acceptance(side, ShareOfAShortMove) >= ValleyAcceptance));

        double Acceptance(Cluster side, double shareOfTheWay) => pilot.LogRatios(
            PilotDraws.Evenly(side.Draws, PilotDraws.Trials), (_, from, to) =>
            {
                TensorPrimitives.Multiply(across, shareOfTheWay * (cut.Height - cut.HeightOf(from)) / rise, to);
                TensorPrimitives.Add(from, sketch.Conform(to), to);
            }).Average(Barker.Acceptance);
    }
}
