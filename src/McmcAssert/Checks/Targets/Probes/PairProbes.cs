namespace McmcAssert.Checks;

/// <summary>
/// How directions depend on each other. A shift along one leaves the others' positions alone, so its probe times any
/// function of those still has mean 0, at no further call. A pair can be probed along either direction. The two see the
/// same fault, so their average serves.
/// </summary>
internal sealed class PairProbes : IProbeFamily
{
    // Each probe takes memory, so there are limits: all pairs of 64 directions for correlations, and of 20 for the
    // three probes of shape. With more directions, each is paired with its nearest ones.
    private const int MostCorrelations = 2016;
    private const int MostShapes = 190;

    // Below this, as for a rare state, a probe of shape is nearly always 0, and would only lengthen the pilot.
    private const double LeastAcceptance = 0.02;

    // This brings a sum of distances over the root of their count to a deviation of about a half.
    private const double DistanceScale = 2;

    private readonly Direction[] directions;
    private readonly Probe[] probes;

    public PairProbes(ProbeFrame frame, IReadOnlyList<string> names)
    {
        directions = frame.Directions;
        var count = directions.Length;
        (CorrelationReach, ShapeReach) = (Math.Max(1, Reach(MostCorrelations)), Reach(MostShapes));
        probes =
        [
            .. from later in Enumerable.Range(0, count)
               from earlier in Enumerable.Range(0, later).TakeLast(CorrelationReach)
               from probe in OfPair(earlier, later, names)
               select probe,
            .. OfAll(),
        ];

        int Reach(int most) => count * (count - 1) / 2 <= most ? count : most / count;
    }

    /// <summary>How far apart two directions may be for their correlation to be probed.</summary>
    public int CorrelationReach { get; }

    /// <summary>The same for how one's location and spread depend on the other's distance from its centre.</summary>
    public int ShapeReach { get; }

    public IReadOnlyList<Probe> Probes => probes;

    public int Points => 0;

    public void Ask(ProbedDraw draw)
    {
    }

    public void Fill(ProbedDraw draw, Span<double> values)
    {
        var factors = draw.Factors;
        for (var i = 0; i < probes.Length; i++)
        {
            ref readonly var a = ref factors[probes[i].First];
            ref readonly var b = ref factors[probes[i].Second];
            values[i] = probes[i].Kind switch
            {
                ProbeKind.Pair => (a.Location * b.Side + b.Location * a.Side) / 2,
                ProbeKind.Bend => (a.Location * b.Distance + b.Spread * a.Side) / 2,
                ProbeKind.JointSpread => (a.Spread * b.Distance + b.Spread * a.Distance) / 2,
                ProbeKind.CommonCorrelation => AgainstTheRest(factors, one => one.Location, one => one.Side),
                _ => AgainstTheRest(factors, one => one.Spread, one => DistanceScale * one.Distance),
            };
        }
    }

    /// <summary>The mean of each direction's probe times the clipped sum of a weight over all the others.</summary>
    private static double AgainstTheRest(
        DirectionFactors[] factors, Func<DirectionFactors, double> probe, Func<DirectionFactors, double> weight)
    {
        var (total, scale, sum) = (factors.Sum(weight), 1 / Math.Sqrt(factors.Length - 1), 0.0);
        foreach (var one in factors)
        {
            sum += probe(one) * Math.Clamp((total - weight(one)) * scale, -1, 1);
        }

        return sum / factors.Length;
    }

    private IEnumerable<Probe> OfPair(int earlier, int later, IReadOnlyList<string> names)
    {
        var range = Probe.Within(Flow.Bound(directions[earlier], directions[later]));
        yield return new(ProbeKind.Pair, $"correlation of {Name(earlier)} and {Name(later)}", range, earlier, later);
        if (later - earlier > ShapeReach || IsRare(earlier) || IsRare(later))
        {
            yield break;
        }

        // A binary coordinate has no distance apart from its side.
        foreach (var (a, b) in new[] { (earlier, later), (later, earlier) }.Where(pair => HasDistance(pair.Item2)))
        {
            yield return new(ProbeKind.Bend, $"spread of {Name(b)} against {Name(a)}", range, a, b)
            {
                Describe = FaultWording.Bend(Name(a), Name(b)),
            };
        }

        if (HasDistance(earlier) && HasDistance(later))
        {
            var name = $"joint spread of {Name(earlier)} and {Name(later)}";
            yield return new(ProbeKind.JointSpread, name, range, earlier, later)
            {
                Describe = FaultWording.JointSpread($"{Name(earlier)} and {Name(later)}"),
            };
        }

        string Name(int k) => names[directions[k].Coordinate];

        bool IsRare(int k) => directions[k].Acceptance < LeastAcceptance;

        bool HasDistance(int k) => !directions[k].IsBinary;
    }

    // A fault that all pairs share, as from one random number for the whole state, can be faint in each.
    private IEnumerable<Probe> OfAll()
    {
        var range = Probe.Within(Flow.Bound(directions));
        if (directions.Count(direction => !direction.IsBinary) > 2)
        {
            yield return new(ProbeKind.CommonSpread, "joint spread of all coordinates", range)
            {
                Describe = FaultWording.JointSpread("the coordinates"),
            };
        }

        if (CorrelationReach < directions.Length)
        {
            yield return new(ProbeKind.CommonCorrelation, "correlation of all coordinates", range)
            {
                Describe = FaultWording.CommonCorrelation,
            };
        }
    }
}
