namespace McmcAssert.Checks.Moves;

internal enum StartCentre
{
    /// <summary>The regression on the coordinates that are kept, with the covariance that it leaves.</summary>
    Regression,

    /// <summary>The mean, with independent coordinates. It needs the fewest states to fit.</summary>
    Mean,

    /// <summary>A state of the pilot, with the covariance of the regression.</summary>
    Anchor,
}

/// <summary>The states of the pilot that a law is fitted to.</summary>
internal enum StartScope
{
    /// <summary>Those in the anchor's region.</summary>
    Region,

    /// <summary>Those of the anchor's chain, for chains that disagree, as in their labels for a mixture.</summary>
    Chain,

    /// <summary>
    /// An even mixture of the laws of the anchor's region and another, so that a jump between them is judged.
    /// </summary>
    TwoRegions,
}

/// <summary>
/// One way of drawing starts. No one suits every target, so the test tries them all and favours the best.
/// </summary>
/// <param name="Width">In units of the fitted spread.</param>
internal sealed record StartShape(
    StartCentre Centre, double Width, int Candidates, StartScope Scope = StartScope.Region)
{
    /// <summary>
    /// Wide ones give longer steps, narrow ones follow a curved ridge or a funnel, and several candidates make up for a
    /// poor fit.
    /// </summary>
    public static IReadOnlyList<StartShape> All { get; } =
    [
        new(StartCentre.Regression, Width: 1.15, Candidates: 1),
        new(StartCentre.Regression, Width: 1.6, Candidates: 1),
        new(StartCentre.Regression, Width: 1, Candidates: 8),
        new(StartCentre.Mean, Width: 1, Candidates: 1),
        new(StartCentre.Regression, Width: 1, Candidates: 1, StartScope.Chain),
        new(StartCentre.Anchor, Width: 1, Candidates: 8),
        new(StartCentre.Anchor, Width: 0.25, Candidates: 1),
        new(StartCentre.Anchor, Width: 0.05, Candidates: 1),
        new(StartCentre.Regression, Width: 1, Candidates: 1, StartScope.TwoRegions),
    ];
}

/// <summary>
/// A law for a block's free coordinates, fitted to some states of the pilot. It works on scaled values.
/// </summary>
internal sealed class RegionLaw
{
    /// <summary>The regression uses this many other coordinates at most, and one for every ten states.</summary>
    private const int MostPredictors = 64;

    private readonly (int Coordinate, DiscreteLaw Law)[] discrete;
    private readonly StudentRegression regression;
    private readonly StudentRegression independent;

    public RegionLaw(Block block, Axis[] axes, PilotSample pilot, Point[] states)
    {
        States = states.Length;
        int[] continuous = [.. block.Free.Where(free => !axes[free].IsDiscrete)];
        int[] counted = [.. block.Free.Except(continuous)];
        discrete = Array.ConvertAll(counted, free =>
            (free, new DiscreteLaw(axes[free], [.. states.Select(state => state.Values[free])], counted.Length)));
        regression = independent = new(states, axes, continuous, predictors: null);
        if (continuous.Length is > 0 and <= Ties.LargestBlock && states.Length > 4 * continuous.Length)
        {
            // Each coordinate's best predictor comes before any coordinate's second best.
            var unknown = continuous.Concat(block.Ties.Select(tie => tie.Coordinate)).ToHashSet();
            var predictors = continuous
                .SelectMany(free => pilot.MostCorrelated(free).Except(unknown).Take(MostPredictors).Index())
                .OrderBy(ranked => ranked.Index).Select(ranked => ranked.Item).Distinct();
            var affordable = Math.Min(MostPredictors, states.Length / 10);
            regression = new(states, axes, continuous, [.. predictors.Take(affordable)]);
        }
    }

    /// <summary>How many states of the pilot it was fitted to.</summary>
    public int States { get; }

    /// <inheritdoc cref="StudentRegression.Width"/>
    public double Width(int coordinate) => regression.Width(coordinate);

    /// <inheritdoc cref="StudentRegression.NarrowResidual"/>
    public Func<Point, double>? NarrowResidual(int coordinate) => regression.NarrowResidual(coordinate);

    /// <summary>
    /// Overwrites the free coordinates of a copy of the anchor. The discrete ones come first, as predictors.
    /// </summary>
    public void Draw(double[] state, double[] anchor, StartShape shape, Rng rng)
    {
        foreach (var (coordinate, law) in discrete)
        {
            state[coordinate] = law.Draw(anchor[coordinate], shape, rng);
        }

        Continuous(shape).Draw(state, shape.Centre == StartCentre.Anchor ? anchor : null, shape.Width, rng);
    }

    /// <summary>Up to a constant that depends only on the block and the shape.</summary>
    public double LogDensity(double[] state, double[] anchor, StartShape shape)
    {
        var sum = Continuous(shape).LogDensity(state, shape.Centre == StartCentre.Anchor ? anchor : null, shape.Width);
        foreach (var (coordinate, law) in discrete)
        {
            sum += law.LogChance(state[coordinate], anchor[coordinate], shape);
        }

        return sum;
    }

    private StudentRegression Continuous(StartShape shape) =>
        shape.Centre == StartCentre.Mean ? independent : regression;
}
