namespace McmcAssert.Checks;

/// <summary>All the probes of a vector state: several families, whose points go to the log density together.</summary>
/// <param name="families">Those of the frame's directions come before those of its pairs.</param>
internal sealed class VectorProbes(
    TargetSketch sketch, LogDensity<double[]> density, ProbeFrame frame, IProbeFamily[] families) : IProbeSet<double[]>
{
    public IReadOnlyList<Probe> Probes { get; } = [.. families.SelectMany(family => family.Probes)];

    public ProbeFrame Frame => frame;

    /// <summary>A direction that uses the gradient counts too, since its probes are about as much work.</summary>
    public int CostPerDraw { get; } = 1 + families.Sum(family => family.Points);

    public required ProbeRemarks Remarks { get; init; }

    /// <summary>Set if a direction uses the gradient.</summary>
    public Func<double[], double[]>? GradientAt { get; init; }

    /// <param name="rng">Picks jumps, and where the search for clusters starts.</param>
    public static VectorProbes Fit(
        TargetSketch sketch, LogDensity<double[]> density, Rng rng, DifferentiableFunctions? withGradient = null)
    {
        var notes = new UnmovedDirections(sketch).Explain();
        var frame = ProbeFrame.Fit(sketch);
        var gradient = withGradient is null ? null : new GradientDirections(sketch, frame, withGradient, rng);
        frame = gradient?.Frame ?? frame;
        var crossings = ClusterCrossings.Fit(sketch, new ClusterSearch(sketch, frame, rng).Run(), rng);
        IProbeFamily[] families =
        [
            new DirectionProbes(frame, sketch.Names),
            new PairProbes(frame, sketch.Names),
            .. ConditionalProbes.Fit(sketch, frame, direction => gradient?.Choose(direction) ?? direction),
            .. Curve.Fit(sketch),
            .. LongJump.Fit(sketch, frame, rng),
            .. crossings.Jumps,
        ];
        notes.AddRange(gradient is null ? [] : [gradient.Note]);
        var remarks = TargetWording.OfVector(sketch, frame, families, hasGradient: gradient is not null);
        return new(sketch, density, frame, families)
        {
            Remarks = remarks with { Notes = [.. notes, .. remarks.Notes], WhyNoPass = crossings.WhyNoPass },
            GradientAt = gradient?.IsUsed == true ? gradient.At : null,
        };
    }

    public VectorStatistic<double[]> Open(Rng rng)
    {
        var draw = new ProbedDraw(frame, new(density, sketch.Dimension, CostPerDraw), rng);
        var counts = Array.ConvertAll(families, family => family.Probes.Count);
        return (state, values) =>
        {
            draw.Start(VectorDraws.Usable(state, sketch.Dimension));
            foreach (var family in families)
            {
                family.Ask(draw);
            }

            draw.Neighbours.Evaluate();
            draw.Gradient = GradientAt?.Invoke(state) ?? [];
            for (var i = 0; i < families.Length; i++)
            {
                families[i].Fill(draw, values[..counts[i]]);
                values = values[counts[i]..];
            }
        };
    }

    public string Describe(IReadOnlyList<ProbeReading> readings) =>
        new VectorDiagnosis(sketch, this, readings).Describe();
}
