namespace McmcAssert.Checks.Moves;

/// <summary>
/// Draws starts for one move round states of the pilot, makes the move from each, and works out the odds.
/// </summary>
internal sealed class VectorTosses(
    VectorSampler sampler, int move, Geometry geometry, PilotSample pilot, RegionLaw[] laws,
    IReadOnlyList<string> names)
{
    /// <summary>
    /// Candidates are thinned out from this far below the anchor's log density, and two more for each coordinate drawn.
    /// A chain never gets there, and correct code may overflow there.
    /// </summary>
    private const double Depth = 20;

    /// <summary>An atom is a value that a batch gives this often. In doubles that is no coincidence.</summary>
    private const int FewestRepeats = 5;

    /// <summary>
    /// It must also be this share of the batch's new values, since single precision has coincidences.
    /// </summary>
    private const double LeastAtomShare = 0.02;

    private readonly Block block = geometry.Blocks[move];
    private readonly Axis[] axes = geometry.Axes;
    private readonly RegionLaw[] chainLaws =
        Array.ConvertAll(pilot.Chains, chain => new RegionLaw(geometry.Blocks[move], geometry.Axes, pilot, chain));

    public TossBatch Draw(StartShape shape, int attempts, Rng rng)
    {
        var starts = Starts(shape, attempts, rng);
        var results = sampler.Step(move, [.. starts.Select(start => start.Point)], rng);
        var moved = starts.Zip(results).Where(pair => Differs(pair.First.Point, pair.Second)).ToList();
        RefuseAtoms([.. moved.Select(pair => (pair.First.Point, pair.Second))]);

        var tosses = new List<Toss>();
        foreach (var (start, result) in moved)
        {
            var to = geometry.WithScaled(result);
            if (block.Reaches(start.Law.Anchor.Values, to.Values, axes) && IsOnAxes(to.Values)
                && Toss.Of(start.Point, to, (start.LogRatio, LogRatio(start.Law, to)), start.LogOthers) is { } toss)
            {
                tosses.Add(toss);
            }
        }

        return new(starts.Count, Unjudged: moved.Count - tosses.Count, tosses);
    }

    private List<Start> Starts(StartShape shape, int attempts, Rng rng)
    {
        var chosen = Enumerable.Range(0, attempts).Select(_ => ChooseLaw(shape, rng)).ToArray();
        var drawn = chosen.SelectMany(law => Enumerable.Range(0, shape.Candidates).Select(_ => Candidate(law, rng)))
            .ToArray();
        var logDensities = new Queue<double>(sampler.LogDensities([.. drawn.OfType<double[]>()]));

        var starts = new List<Start>();
        var (points, logRatios) = (new Point?[shape.Candidates], new double[shape.Candidates]);
        foreach (var (law, candidates) in chosen.Zip(drawn.Chunk(shape.Candidates)))
        {
            for (var i = 0; i < candidates.Length; i++)
            {
                var point = candidates[i] is { } values ? new Point(values, values, logDensities.Dequeue()) : null;
                points[i] = point is null ? null : geometry.WithScaled(point);
                logRatios[i] = KeptLogRatio(law, points[i], rng);
            }

            if (Toss.Pick(logRatios, rng) is ( >= 0 and var index, var logOthers))
            {
                starts.Add(new(law, points[index]!, logRatios[index], logOthers));
            }
        }

        return starts;
    }

    /// <summary>ln ρ of a candidate, or −∞ if it is outside the support or thinned out.</summary>
    private double KeptLogRatio(StartLaw law, Point? candidate, Rng rng)
    {
        var isKept = candidate is not null && Math.Log(rng.NextDouble()) < LogKept(law, candidate);
        var logRatio = isKept ? LogRatio(law, candidate!) : double.NaN;
        return double.IsFinite(logRatio) ? logRatio : double.NegativeInfinity;
    }

    private StartLaw ChooseLaw(StartShape shape, Rng rng)
    {
        var chain = rng.Next(pilot.Chains.Length);
        var anchor = pilot.Chains[chain][rng.Next(pilot.Chains[chain].Length)];
        var region = pilot.Regions.Of(anchor);
        var own = shape.Scope == StartScope.Chain ? chainLaws[chain] : laws[region];
        var other = shape.Scope == StartScope.TwoRegions
            ? laws[(region + 1 + rng.Next(laws.Length - 1)) % laws.Length]
            : null;
        return new(shape, anchor, own, other, Floor: Height(anchor) - Depth - 2 * block.Free.Length);
    }

    /// <summary>Null if the draw is off an axis.</summary>
    private double[]? Candidate(StartLaw law, Rng rng)
    {
        double[] scaled = [.. law.Anchor.Scaled], values = [.. law.Anchor.Values];
        (law.Other is { } other && rng.Next(2) == 0 ? other : law.Own).Draw(scaled, law.Anchor.Scaled, law.Shape, rng);
        foreach (var free in block.Free)
        {
            values[free] = axes[free].Unscale(scaled[free]);
        }

        foreach (var tie in block.Ties)
        {
            values[tie.Coordinate] = axes[tie.Coordinate].Admit(tie.Value(values, law.Anchor.Values));
        }

        return IsOnAxes(values) ? values : null;
    }

    private bool IsOnAxes(double[] values)
    {
        foreach (var coordinate in block.Changed)
        {
            if (axes[coordinate].Admit(values[coordinate]) != values[coordinate])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// ln ρ: the target over the law of the candidates that are kept, both on the scaled coordinates.
    /// </summary>
    private double LogRatio(StartLaw law, Point point)
    {
        var own = law.Own.LogDensity(point.Scaled, law.Anchor.Scaled, law.Shape);
        var other = law.Other?.LogDensity(point.Scaled, law.Anchor.Scaled, law.Shape) ?? double.NegativeInfinity;
        return Height(point) - Logs.Sum(own, other) - LogKept(law, point);
    }

    /// <summary>
    /// The log chance of keeping a candidate. It falls only half as fast as the density, so a move that goes far below
    /// the floor is still a great surprise.
    /// </summary>
    private double LogKept(StartLaw law, Point point) => Math.Min(0, (Height(point) - law.Floor) / 2);

    /// <summary>The log density of the scaled coordinates.</summary>
    private double Height(Point point)
    {
        var height = point.LogDensity;
        foreach (var free in block.Free)
        {
            height += axes[free].LogJacobian(point.Values[free]);
        }

        return height;
    }

    private bool Differs(Point from, Point to) => !ReferenceEquals(from, to)
        && Enumerable.Range(0, axes.Length).Any(i => axes[i].Differs(from.Values[i], to.Values[i]));

    /// <summary>
    /// A continuous coordinate cannot go to one value from several starts, as it does when it is clamped.
    /// </summary>
    private void RefuseAtoms((Point From, Point To)[] moved)
    {
        foreach (var coordinate in block.Changed.Where(coordinate => !axes[coordinate].IsDiscrete))
        {
            var arrivals = moved.Where(step => step.From.Values[coordinate] != step.To.Values[coordinate])
                .Select(step => step.To).ToList();
            arrivals.Sort((a, b) => a.Values[coordinate].CompareTo(b.Values[coordinate]));
            var run = Math.Max(FewestRepeats, (int)(LeastAtomShare * arrivals.Count));
            for (var i = 0; i + run <= arrivals.Count; i++)
            {
                var value = arrivals[i].Values[coordinate];
                if (value == arrivals[i + run - 1].Values[coordinate])
                {
                    throw new MoveSettledException(
                        move, new Atom(names[coordinate], value, IsSmoothAt(arrivals[i], coordinate)));
                }
            }
        }
    }

    /// <summary>
    /// Whether the density runs up to this value without a jump, and does not simply ignore the coordinate.
    /// </summary>
    private bool IsSmoothAt(Point point, int coordinate)
    {
        double[] distances = [1e-7, -1e-7, 10, -10];
        var nearby = Array.ConvertAll(distances, distance =>
            Geometry.Shifted(point.Values, [(coordinate, geometry.Deviations[coordinate])], distance));
        var changes = Array.ConvertAll(sampler.LogDensities(nearby), value => Math.Abs(value - point.LogDensity));
        return Math.Min(changes[0], changes[1]) < 1e-3 && Math.Max(changes[2], changes[3]) > 0;
    }

    /// <summary>The law r of one attempt. It is chosen before the start is drawn, so it may be anything.</summary>
    /// <param name="Other">
    /// If set, r is an even mixture of two regions' laws, so that a jump between them is judged.
    /// </param>
    private sealed record StartLaw(StartShape Shape, Point Anchor, RegionLaw Own, RegionLaw? Other, double Floor);

    private sealed record Start(StartLaw Law, Point Point, double LogRatio, double LogOthers);
}
