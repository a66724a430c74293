namespace McmcAssert.Checks;

/// <summary>
/// A move between two clusters by an invertible map, which weighs one against the other. With the map's Jacobian in
/// Barker's ratio, as in Green (1995), the flow there equals the flow back under the target.
/// </summary>
internal sealed class ClusterJump : IProbeFamily
{
    private readonly TargetSketch sketch;
    private readonly (Cluster First, Cluster Second) ends;
    private readonly (AffineMap There, AffineMap Back)[] maps;
    private readonly int[] varying;
    private readonly double usualDistance;

    /// <param name="maps">One is chosen at random for each draw.</param>
    public ClusterJump(TargetSketch sketch, Cluster first, Cluster second, (AffineMap There, AffineMap Back)[] maps)
    {
        (this.sketch, ends, this.maps) = (sketch, (first, second), maps);
        varying = [.. sketch.Geometry.Free.Where(c => first.Scales[c].Width > 0)];
        usualDistance = first.Draws.Average(draw => TotalDistance(sketch.Pilot.All[draw]));
        var (there, back) = (Acceptance(isForward: true), Acceptance(isForward: false));
        Overlap = there + back;

        var (name, a, b) = first.ContrastWith(second, sketch);
        var modes = $"modes with {name} near {FaultWording.Place(a, b)} and {FaultWording.Place(b, a)}";
        var share = (double)(first.Draws.Length + second.Draws.Length) / sketch.Pilot.All.Count;
        Probes =
        [
            new(ProbeKind.ModeWeight, $"weights of the {modes}", (-1, 1))
            {
                Describe = mean => FaultWording.ModeWeights(name, a, b, new(there, back, mean / share)),
            },
            new(ProbeKind.ModeWidth, $"widths of the {modes}", (-1, 1))
            {
                Describe = FaultWording.ModeWidths(name, a, b),
            },
        ];
    }

    /// <summary>The chances of accepting it there and back, added. A perfect map has 1, whatever the weights.</summary>
    public double Overlap { get; }

    /// <summary>Of each coordinate, within the larger cluster.</summary>
    public RobustScale[] Scales => ends.First.Scales;

    public IReadOnlyList<Probe> Probes { get; }

    public int Points => 1;

    public void Ask(ProbedDraw draw)
    {
        var isForward = ends.First.Contains(draw.State);
        var map = isForward || ends.Second.Contains(draw.State) ? MapOf(draw.Rng.Next(maps.Length), isForward) : null;
        if (map is null || !Lands(map, isForward, draw.State, draw.Scratch))
        {
            draw.Memo.Enqueue(0);
            return;
        }

        draw.Scratch.CopyTo(draw.Neighbours.Add(), 0);
        draw.Memo.Enqueue(isForward ? 1 : -1);
        draw.Memo.Enqueue(map.LogJacobian);

        // Both ways are weighted at their end in the first cluster, so that they cancel.
        var excess = TotalDistance(isForward ? draw.State : draw.Scratch) - usualDistance;
        draw.Memo.Enqueue(Math.Clamp(excess / Math.Sqrt(Math.Max(1, varying.Length)), -1, 1));
    }

    public void Fill(ProbedDraw draw, Span<double> values)
    {
        values.Clear();
        if (draw.Memo.Dequeue() is var sign and not 0)
        {
            values[0] = sign * Barker.Acceptance(draw.Neighbours.NextLogRatio() + draw.Memo.Dequeue());
            values[1] = values[0] * draw.Memo.Dequeue();
        }
    }

    private AffineMap MapOf(int index, bool isForward) => isForward ? maps[index].There : maps[index].Back;

    private bool Lands(AffineMap map, bool isForward, double[] state, double[] image)
    {
        map.Apply(sketch, state, image);
        return (isForward ? ends.Second : ends.First).Contains(image);
    }

    private double Acceptance(bool isForward)
    {
        var draws = PilotDraws.Evenly((isForward ? ends.First : ends.Second).Draws, PilotDraws.Trials);
        var logFactors = new double[draws.Length];
        var ratios = sketch.Pilot.LogRatios(draws, (i, from, to) =>
        {
            var map = MapOf(i % maps.Length, isForward);
            logFactors[i] = Lands(map, isForward, from, to) ? map.LogJacobian : double.NegativeInfinity;
        });
        return ratios.Zip(logFactors, (ratio, logFactor) => Barker.Acceptance(ratio + logFactor)).Average();
    }

    private double TotalDistance(double[] state)
    {
        var (scales, total) = (ends.First.Scales, 0.0);
        foreach (var c in varying)
        {
            total += Weights.Distance(scales[c].Standardise(state[c]));
        }

        return total;
    }
}
