using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks.Moves;

/// <summary>Runs some chains side by side, to learn where the target is and what each move changes.</summary>
/// <remarks>
/// The first stage makes the user's moves alone, which shows the whole numbers and the ties. The second adds Metropolis
/// steps of our own along the same directions. They spread the chains over the target's true width, so that a slow or
/// wrong move cannot shrink the unit that it is measured in.
/// </remarks>
internal sealed class VectorPilot(VectorSampler sampler, IReadOnlyList<int> moves, StepMeter meter, Rng rng)
{
    /// <summary>Enough for random starts to find several modes, and a batch that is worth a round trip.</summary>
    public const int Chains = 16;

    /// <summary>Steps before this are ignored, since a start may be slightly off a tie.</summary>
    private const int FirstSweeps = 8;

    /// <summary>With these, a well-tuned walk has its spread measured to about 5%.</summary>
    private const int LeastLearningSweeps = 16;
    private const int LeastSpreadingSweeps = 64;

    /// <summary>
    /// A stage doubles up to this length. The limits guard cost only: a poor pilot makes a slow test.
    /// </summary>
    private const int MostSweeps = 1024;
    private const int MostSweepsWithoutAChange = 128;
    private const int MostKeptPerChain = 128;
    private const int MostOwnStepsPerSweep = 16;

    /// <summary>Near the best rate for a walk along one direction (Gelman, Roberts &amp; Gilks 1996).</summary>
    private const double OwnAcceptance = 0.44;

    private readonly Dictionary<int, MoveTrail> trails = [];
    private readonly List<OwnWalk> walks = [];
    private Point[] current = [];
    private int nextWalk;

    /// <exception cref="MoveSettledException">A move broke. The pilot must start again without it.</exception>
    public (Geometry Geometry, List<Point>[] Chains) Run(Point[] starts)
    {
        current = starts;
        Sweep(FirstSweeps);
        foreach (var move in moves)
        {
            trails[move] = new();
        }

        var first =
            new Geometry(sampler, SweepUntil(LeastLearningSweeps, (sweeps, _) => HasLearnt(sweeps)), trails, meter);
        AddWalks(first);

        // More directions take longer to cover, and need more states for their covariance.
        var chains =
            SweepUntil(Math.Min(LeastSpreadingSweeps + 2 * walks.Count, MostSweeps / 4), (_, kept) => IsLevel(kept));
        return (new(sampler, chains, trails, meter), chains);
    }

    /// <summary>
    /// Whether the log density has stopped rising or falling, by three standard errors over the chains.
    /// </summary>
    private static bool IsLevel(List<Point>[] chains)
    {
        var third = chains[0].Count / 3;
        var rises = Array.ConvertAll(
            chains, chain => chain.TakeLast(third).Average(Height) - chain.Take(third).Average(Height));
        var (rise, deviation) = rises.MeanStandardDeviation();

        // A few chains that are still far out would hide in the deviation that they cause.
        var hasStraggler = rises.Max() > 20 + chains[0][0].Values.Length;
        return !hasStraggler && Math.Abs(rise) <= 0.5 + 3 * deviation / Math.Sqrt(chains.Length);

        static double Height(Point state) => state.LogDensity;
    }

    private bool HasLearnt(int sweeps) =>
        trails.Values.All(trail => trail.Steps.Count > 0 ? trail.IsEnough : sweeps >= MostSweepsWithoutAChange);

    private List<Point>[] SweepUntil(int sweeps, Func<int, List<Point>[], bool> isDone)
    {
        while (true)
        {
            var kept = Sweep(sweeps);
            if (isDone(sweeps, kept) || 2 * sweeps > MostSweeps || !meter.CanSpare(2L * sweeps * Chains * moves.Count))
            {
                return kept;
            }

            sweeps *= 2;
        }
    }

    /// <summary>Returns states of each chain from the last three quarters of the sweeps.</summary>
    private List<Point>[] Sweep(int sweeps)
    {
        var kept = Array.ConvertAll(current, _ => new List<Point>());
        var spacing = 1 + 3 * sweeps / 4 / MostKeptPerChain;
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            foreach (var move in moves)
            {
                Step(move);
            }

            // The walks come last, so that the states that are kept are as near the target as we can bring them.
            for (var i = 0; i < Math.Min(walks.Count, MostOwnStepsPerSweep); i++)
            {
                Walk(walks[nextWalk++ % walks.Count]);
            }

            for (var chain = 0; 4 * sweep >= sweeps && sweep % spacing == 0 && chain < Chains; chain++)
            {
                kept[chain].Add(current[chain]);
            }
        }

        return kept;
    }

    private void Step(int move)
    {
        meter.Spend(Chains);
        var next = sampler.Step(move, current, rng);

        // No correct move falls this far. Following one that does would spoil the pilot for the other moves.
        var largestFall = 50 + current[0].Values.Length;
        for (var chain = 0; chain < Chains; chain++)
        {
            if (!ReferenceEquals(next[chain], current[chain]))
            {
                trails.GetValueOrDefault(move)?.Add(current[chain].Values, next[chain].Values);
                next[chain] = next[chain].LogDensity > current[chain].LogDensity - largestFall
                    ? next[chain]
                    : current[chain];
            }
        }

        current = next;
    }

    private void AddWalks(Geometry geometry)
    {
        var blocks = geometry.Blocks.Where(block => !geometry.ImproperCoordinates.ContainsKey(block.Key));
        foreach (var direction in blocks.SelectMany(block => block.Value.Free.Select(block.Value.Direction)))
        {
            var free = direction[0].Coordinate;
            var isWhole = geometry.Axes[free].Kind == AxisKind.Whole;
            var staysOnAxes = direction.All(one => geometry.Axes[one.Coordinate].Kind switch
            {
                AxisKind.Listed => false,
                AxisKind.Whole => isWhole && double.IsInteger(one.Slope),
                _ => true,
            });
            if (staysOnAxes && !walks.Exists(walk => walk.Direction.SequenceEqual(direction)))
            {
                walks.Add(new(direction, isWhole) { Length = 2 * geometry.Deviations[free] });
            }
        }
    }

    private void Walk(OwnWalk walk)
    {
        meter.Spend(0);
        walk.Length = Math.Max(walk.Length, walk.IsWhole ? 1 : 0);
        var proposals = Array.ConvertAll(current, state =>
        {
            var distance = walk.Length * rng.NextGaussian();
            return Geometry.Shifted(state.Values, walk.Direction, walk.IsWhole ? Math.Round(distance) : distance);
        });
        var logDensities = sampler.LogDensities(proposals);
        var accepted = 0.0;
        current = [.. current];
        for (var chain = 0; chain < Chains; chain++)
        {
            if (Math.Log(rng.NextDouble()) < logDensities[chain] - current[chain].LogDensity)
            {
                current[chain] = new(proposals[chain], proposals[chain], logDensities[chain]);
                accepted++;
            }
        }

        // The length can treble in a step, so a few steps make up for a start that is far too short.
        walk.Length *= Math.Exp(2 * (accepted / Chains - OwnAcceptance));
    }

    private sealed record OwnWalk((int Coordinate, double Slope)[] Direction, bool IsWhole)
    {
        public double Length { get; set; }
    }
}
