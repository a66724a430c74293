namespace McmcAssert.Checks;

/// <summary>A surface through the state space: a plane, or a sphere that parts a narrow mode from a wide one.</summary>
/// <param name="HeightOf">For a plane it is linear. For a sphere it is the logarithm of a state's radius.</param>
/// <param name="Score">How clearly the draws avoid it, in standard errors.</param>
internal sealed record Cut(Func<double[], double> HeightOf, double Height, double Score)
{
    public bool IsSphere { get; init; }

    /// <summary>Whether it runs through a stretch with no draws at all.</summary>
    public bool IsInAGap { get; init; }

    public bool HasAbove(double[] state) => HeightOf(state) > Height;
}

/// <summary>A quantity that tells two clusters apart, with its usual value in each.</summary>
internal readonly record struct Contrast(string Name, double First, double Second);

/// <summary>A region that holds one mode, with the pilot's draws in it.</summary>
/// <param name="Draws">Their indices in the pilot.</param>
/// <param name="Borders">Each cut that bounds the region, and whether the region lies above it.</param>
internal sealed record Cluster(PilotDraws Pilot, int[] Draws, (Cut Cut, bool IsAbove)[] Borders)
{
    /// <summary>Of each coordinate.</summary>
    public RobustScale[] Scales => field ??=
        [.. Pilot.All[0].Select((_, c) => RobustScale.Of(Draws.Select(draw => Pilot.All[draw][c])))];

    public double[] Centre => field ??= Array.ConvertAll(Scales, scale => scale.Centre);

    public bool Contains(double[] state)
    {
        foreach (var (cut, isAbove) in Borders)
        {
            if (cut.HasAbove(state) != isAbove)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The part on one side of a cut.</summary>
    public Cluster Part(Cut cut, bool isAbove) => new(
        Pilot, Array.FindAll(Draws, draw => cut.HasAbove(Pilot.All[draw]) == isAbove), [.. Borders, (cut, isAbove)]);

    /// <summary>
    /// The coordinate that best tells this cluster from another, or its spread if all their centres agree.
    /// </summary>
    public Contrast ContrastWith(Cluster other, TargetSketch sketch)
    {
        var c = sketch.Geometry.Free.MaxBy(Separation);
        if (!Borders.Any(border => border.Cut.IsSphere) || Separation(c) > 1)
        {
            return new(sketch.Names[c], Centre[c], other.Centre[c]);
        }

        c = sketch.Reals.MaxBy(real => Math.Abs(Math.Log(Scales[real].Width / other.Scales[real].Width)));
        return new($"the spread of {sketch.Names[c]}", Scales[c].Width, other.Scales[c].Width);

        double Separation(int free) => Centre[free] == other.Centre[free]
            ? 0
            : Math.Abs(Centre[free] - other.Centre[free]) / (Scales[free].Width + other.Scales[free].Width);
    }
}
