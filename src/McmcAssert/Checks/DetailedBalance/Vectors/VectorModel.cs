namespace McmcAssert.Checks.Moves;

/// <summary>Moves on vectors, whose starts are drawn from laws that a pilot fits.</summary>
/// <param name="pilotSampler">
/// What the pilot runs, if not the sampler itself. Calibration uses it to mislead the test.
/// </param>
internal sealed class VectorModel(VectorSampler sampler, VectorSampler? pilotSampler = null) : IMoveModel
{
    /// <summary>
    /// Chains that have mixed agree to well within this, and chains that have not would make a move look slow.
    /// </summary>
    private const double MostBetweenChains = 1.5;

    private readonly VectorSampler explorer = pilotSampler ?? sampler;

    public IReadOnlyList<string> MoveNames => sampler.MoveNames;

    public bool HasPrior => false;

    public MoveDesign?[] Design(StepMeter meter, Rng rng, Action<int, MoveResult> settle)
    {
        var designs = new MoveDesign?[MoveNames.Count];
        var working = Enumerable.Range(0, designs.Length).ToList();
        var starts = explorer.Starts(VectorPilot.Chains, rng);
        if (IsNoisy(starts))
        {
            working.ForEach(move => settle(move, new Undecided(Shortfall.NoisyDensity, Steps: 0)));
            return designs;
        }

        if (Explore(starts, working, meter, rng, settle) is not var (geometry, chains))
        {
            return designs;
        }

        var pilot =
            new PilotSample([.. chains.Select(chain => chain.ConvertAll(geometry.WithScaled))], MostBetweenChains);
        var names = sampler.NamesFor(geometry.Axes.Length);
        foreach (var move in working)
        {
            meter.Spend(0);
            if (geometry.ImproperCoordinates.TryGetValue(move, out var coordinate))
            {
                settle(move, new Improper(names[coordinate]));
            }
            else if (geometry.Blocks[move].Free.Length == 0)
            {
                settle(move, new Undecided(Shortfall.NeverMoved, Steps: 0));
            }
            else
            {
                designs[move] = Design(move, geometry, pilot, names);
            }
        }

        return designs;
    }

    private MoveDesign Design(int move, Geometry geometry, PilotSample pilot, IReadOnlyList<string> names)
    {
        var block = geometry.Blocks[move];
        var laws = Enumerable.Range(0, pilot.Regions.Count)
            .Select(region => new RegionLaw(block, geometry.Axes, pilot, pilot.StatesIn(region)))
            .ToArray();
        var changed = Array.ConvertAll(block.Changed, coordinate => new ChangedCoordinate(
            coordinate,
            geometry.Axes[coordinate].IsDiscrete,
            block.Mirrored.Contains(coordinate),
            Array.ConvertAll(laws, law => law.Width(coordinate)),
            laws.MaxBy(law => law.States)!.NarrowResidual(coordinate)));
        var features = new FeatureBuilder(pilot, names)
            .ForCoordinates(changed, coordinate => geometry.Axes[coordinate].ScaledKind);
        var tosses = new VectorTosses(sampler, move, geometry, pilot, laws, names);
        var shapes = StartShape.All.Where(shape => shape.Scope != StartScope.TwoRegions || laws.Length > 1);
        return new(features, [.. shapes.Select(Source)]);

        TossSource Source(StartShape shape) =>
            new(shape.Candidates, (attempts, rng) => tosses.Draw(shape, attempts, rng));
    }

    /// <summary>Runs the pilot, and again without each move that breaks in it; null if they all do.</summary>
    private (Geometry, List<Point>[])? Explore(
        Point[] starts, List<int> working, StepMeter meter, Rng rng, Action<int, MoveResult> settle)
    {
        while (working.Count > 0)
        {
            try
            {
                return new VectorPilot(explorer, working, meter, rng).Run(starts);
            }
            catch (MoveSettledException end)
            {
                settle(end.Move, end.Result);
                working.Remove(end.Move);
            }
        }

        return null;
    }

    /// <summary>
    /// The odds need the density itself, not an estimate. A sum in another order may differ in its last digits.
    /// </summary>
    private bool IsNoisy(Point[] starts) => explorer.LogDensities(Array.ConvertAll(starts, start => start.Values))
        .Zip(starts, (again, start) => Math.Abs(again - start.LogDensity) > 1e-6 + 1e-12 * Math.Abs(start.LogDensity))
        .Any(differs => differs);
}
