namespace McmcAssert.Checks;

/// <summary>Values that a study needs, at offsets along its coordinate. Whoever runs the study fills them in.</summary>
/// <param name="OfGradient">Whether the claimed partial is wanted, in place of the log density.</param>
internal sealed record ValueRequest(double[] Offsets, bool OfGradient = false)
{
    public double[] Values { get; } = new double[Offsets.Length];
}

/// <summary>Compares one partial derivative at one point with finite differences.</summary>
/// <remarks>
/// Agreement is cheap, since a claim does not match a precise slope by luck. Anything else is looked at closely: at
/// every step that a double can resolve, with the density's noise measured, and with the gradient asked nearby.
/// </remarks>
/// <param name="spread">How far apart the points are in this coordinate; 0 if they are all alike.</param>
/// <param name="typicalSize">The usual size of this partial over the points.</param>
internal sealed class PartialStudy(GradientPoint point, int coordinate, double spread, double typicalSize)
{
    /// <summary>
    /// The share of a partial's size that is put down to the gradient's own rounding. It is far above single
    /// precision, which sums magnify, and far below an error that would slow a sampler.
    /// </summary>
    public const double Tolerance = 1e-4;

    // From a tenth of the spread, the first three steps settle most smooth densities.
    private const double FirstStepShare = 0.1;
    private const int FirstSteps = 3;
    private const int StepsAtOnce = 5;

    // Reaches 1e11 spreads, for points that lie far closer together than the density's own scale.
    private const int MostRoundsOfLongerSteps = 7;

    // A few units in the last place of a double.
    private const double ShortestStepShare = 1e-15;

    // Six steps up the ladder from a slope's shortest, which is three past its longest.
    private const double PastTheBestSteps = 200;

    // A smaller jump of the log density is always taken for rounding. A larger one may be meant.
    private const double LargestRoundingJump = 1e-3;

    // Until the log density has changed by this much, rounding inside it may have swallowed a whole term.
    private const double TellingRise = 0.1;

    // A coordinate along which the log density changes by less than this, across the points, is flat.
    private const double FlatRise = 1e-4;

    private static readonly int[] Sides = [-1, 1];

    private readonly StepLadder ladder = new(point.LogDensity);
    private readonly double position = point.Coordinates[coordinate];
    private readonly double claimed = point.Gradient[coordinate];
    private double noise;

    public int Coordinate => coordinate;

    /// <summary>Set once <see cref="Run"/> has ended.</summary>
    public PartialResult? Result { get; private set; }

    private double Scale => spread > 0 ? Math.Max(spread, 1e-9 * Math.Abs(position)) : Magnitude;

    private double Magnitude => position != 0 ? Math.Abs(position) : spread > 0 ? spread : 1;

    private IEnumerable<Slope> AllSlopes => Enumerable.Range(-1, 3).SelectMany(side => ladder.Slopes(side, noise));

    /// <summary>Each request must be filled in before the next is asked for.</summary>
    public IEnumerable<ValueRequest> Run() => Measure().Concat(LookClosely()).TakeWhile(_ => Result is null);

    private IEnumerable<ValueRequest> Measure()
    {
        foreach (var request in Extend(FirstStepShare * Scale, 1 / StepLadder.Ratio, FirstSteps))
        {
            yield return request;
        }

        // Shorter steps follow a bend or a narrow feature.
        var shortest = Math.Max(ShortestStepShare * Magnitude, 1e-305) * StepLadder.Ratio;
        while (ladder.ShortestStep > shortest && !ladder.IsLostInRounding(double.IsFinite(claimed) ? claimed : 0))
        {
            var room = (int)Math.Ceiling(Math.Log(ladder.ShortestStep / shortest, StepLadder.Ratio));
            var count = Math.Clamp(room, 1, ladder.Count - 1);
            foreach (var request in Extend(ladder.ShortestStep / StepLadder.Ratio, 1 / StepLadder.Ratio, count))
            {
                yield return request;
            }
        }

        // Longer steps rise above noise.
        for (var round = 0; round < MostRoundsOfLongerSteps && (round == 0 || LongerStepsWouldHelp()); round++)
        {
            foreach (var request in Extend(ladder.LongestStep * StepLadder.Ratio, StepLadder.Ratio, StepsAtOnce))
            {
                yield return request;
            }
        }
    }

    /// <summary>Adds steps to the ladder, and ends the study if a precise slope agrees and none disagrees.</summary>
    private IEnumerable<ValueRequest> Extend(double first, double ratio, int count)
    {
        // Each step is rounded so that the position plus or minus it is a double.
        var size = Math.Abs(position);
        double[] steps = [.. Enumerable.Range(0, count).Select(i => size + first * Math.Pow(ratio, i) - size)];
        var request = new ValueRequest([.. steps.SelectMany(step => new[] { -step, step })]);
        yield return request;
        ladder.Add(steps, request.Values);

        foreach (var slope in AllSlopes.OrderByDescending(slope => slope.Step).TakeWhile(Admits).Where(IsPrecise))
        {
            Conclude(Agreement.Agrees, slope);
            break;
        }
    }

    private bool LongerStepsWouldHelp()
    {
        var isStillLevel = ladder.LevelReach(TellingRise) == ladder.LongestStep;
        var amongTheLongest = ladder.LongestStep / Math.Pow(StepLadder.Ratio, StepsAtOnce);
        return isStillLevel || (Best() is { } best && !IsPrecise(best) && best.Step > amongTheLongest);
    }

    private IEnumerable<ValueRequest> LookClosely()
    {
        if (Result is not null)
        {
            yield break;
        }

        if (Best() is not { } first)
        {
            var agreement = double.IsNaN(claimed) ? Agreement.Differs : Agreement.NoRoom;
            Result = new(point, coordinate, agreement, double.NaN, double.NaN, double.PositiveInfinity);
            yield break;
        }

        if (AllSlopes.All(Admits))
        {
            Conclude(Agreement.Agrees, first);
            yield break;
        }

        foreach (var request in MeasureNoise(first.Step))
        {
            yield return request;
        }

        // Between jumps that are meant, as along a coordinate that is cut to a whole number, the short steps are right.
        var best = noise > LargestRoundingJump && Admits(first) ? first : Best()!.Value;
        if (Admits(best) || double.IsNaN(claimed))
        {
            Conclude(Admits(best) ? Agreement.Agrees : Agreement.Differs, best);
            yield break;
        }

        var nearby = new ValueRequest(NearbyOffsets(best), OfGradient: true);
        yield return nearby;
        var hasSupport = AllSlopes.Any(slope => Admits(slope) && !slope.Overlaps(best));
        Conclude(!hasSupport && IsSteady(nearby.Values, best) ? Agreement.Differs : Agreement.Doubtful, best);
    }

    /// <summary>Searches for jumps on each side: just past the best steps, and on the density's own scale.</summary>
    private IEnumerable<ValueRequest> MeasureNoise(double bestStep)
    {
        double[] limits = [PastTheBestSteps * bestStep, Math.Max(2 * Scale, ladder.LevelReach(TellingRise))];
        JumpSearch[] searches =
            [.. from limit in limits from side in Sides select new JumpSearch(side * ladder.Reach(side, limit))];
        for (var round = 0; round <= JumpSearch.Halvings; round++)
        {
            var request = new ValueRequest([.. searches.SelectMany(search => search.Wanted)]);
            yield return request;
            var each = request.Values.Length / searches.Length;
            foreach (var (search, values) in searches.Zip(request.Values.Chunk(each)))
            {
                search.Accept(values);
            }
        }

        // Rounding makes jumps on both sides. A large one on one side alone belongs to the model.
        noise = searches.Select(search => search.Jump(point.LogDensity)).Chunk(2)
            .Max(sides => sides.Max() > 100 * LargestRoundingJump ? sides.Min() : sides.Max());
    }

    /// <summary>
    /// One and two steps to each side that has room, with the shortest step that still refutes the claim.
    /// </summary>
    private double[] NearbyOffsets(Slope best)
    {
        var step = AllSlopes.Where(slope => !Admits(slope)).Append(best).Min(slope => slope.Step);
        return
        [
            .. Sides.Where(side => ladder.Reach(side, double.MaxValue) >= 2 * step)
                .SelectMany(side => new[] { side * step, 2 * side * step }),
        ];
    }

    /// <summary>
    /// Whether the gradient nearby leads up to the claim. If it does not, the claim may describe a feature that is too
    /// narrow to show in the density's digits.
    /// </summary>
    private bool IsSteady(double[] nearby, Slope best) => double.IsFinite(claimed)
        ? nearby.Chunk(2).All(side => Math.Abs(2 * side[0] - side[1] - claimed) < Math.Abs(claimed - best.Value) / 2)
        : !nearby.Any(double.IsFinite);

    /// <summary>The most precise slope; or at a kink, the range between the slopes of its two sides.</summary>
    private Slope? Best()
    {
        var (below, central, above) = (BestOf(-1), BestOf(0), BestOf(1));
        return below is { } left && above is { } right && !left.Overlaps(right)
            ? Slope.Spanning(left, right)
            : new[] { central, below, above }.MinBy(slope => slope?.Error ?? double.PositiveInfinity);
    }

    /// <summary>
    /// Long steps can pass over a feature, so a slope counts only if all with shorter steps overlap it.
    /// </summary>
    private Slope? BestOf(int side)
    {
        var slopes = ladder.Slopes(side, noise);
        return slopes.Where((slope, i) => slopes.Skip(i).All(slope.Overlaps))
            .Cast<Slope?>()
            .MinBy(slope => slope?.Error);
    }

    private double SizeOf(Slope slope) => Math.Max(Math.Abs(slope.Value), typicalSize);

    private bool Admits(Slope slope) => slope.Contains(claimed, Tolerance * SizeOf(slope));

    private bool IsPrecise(Slope slope) => slope.Error <= Tolerance * SizeOf(slope);

    private void Conclude(Agreement agreement, Slope slope)
    {
        var allowance = slope.Error + Tolerance * SizeOf(slope);

        // The range at a kink is no lack of precision: every value in it is right.
        var (size, error) = (Math.Max(SizeOf(slope), slope.Kink), slope.Error - slope.Kink);
        var isFlat = size <= error && error * Scale < FlatRise;
        var resolution = agreement == Agreement.Doubtful ? double.PositiveInfinity
            : isFlat ? Tolerance
            : Tolerance + error / size;
        Result = new(point, coordinate, agreement, slope.Value, allowance, resolution);
    }
}
