using McmcAssert.ReferenceModels;

namespace McmcAssert.SuiteBenchmark;

/// <summary>One step of the No-U-Turn sampler, which chooses among a trajectory's states by their weights.</summary>
internal sealed class NoUTurn(TestTarget target, Rng rng)
{
    // Short trajectories keep the benchmark cheap. The leaps are long, so that it matters which state is taken.
    private const int MostDoublings = 3;
    private readonly double leap = 1.1 / Math.Pow(target.Dimension, 0.25);

    public double[] Step(double[] x, bool alwaysTakesNew)
    {
        var tree = Leaf(new(x, Array.ConvertAll(x, _ => rng.NextGaussian())));
        for (var depth = 0; depth < MostDoublings && !HasTurned(tree); depth++)
        {
            var direction = rng.Next(2) == 0 ? -1 : 1;
            if (Build(tree.End(direction), direction, depth) is not { } added)
            {
                break;
            }

            tree = tree.Join(added, direction, alwaysTakesNew || rng.Accepts(added.LogWeight - tree.LogWeight));
        }

        return tree.Chosen;
    }

    /// <summary>The next 2^depth states; null if they turn back, diverge or leave the support.</summary>
    private Tree? Build(Phase from, int direction, int depth)
    {
        if (depth == 0)
        {
            var halfway = Advanced(from.Momentum, target.Gradient(from.Position), direction * leap / 2);
            var position = Advanced(from.Position, halfway, direction * leap);
            var leaf = Leaf(new(position, Advanced(halfway, target.Gradient(position), direction * leap / 2)));
            return double.IsFinite(leaf.LogWeight) ? leaf : null;
        }

        if (Build(from, direction, depth - 1) is not { } near
            || Build(near.End(direction), direction, depth - 1) is not { } far)
        {
            return null;
        }

        var joined = near.Join(far, direction, rng.NextDouble() < 1 / (1 + Math.Exp(near.LogWeight - far.LogWeight)));
        return HasTurned(joined) ? null : joined;
    }

    private double[] Advanced(double[] values, double[] rates, double time) =>
        [.. values.Select((value, i) => value + time * target.Scale[i] * rates[i])];

    private Tree Leaf(Phase only) =>
        new(only, only, only.Position, target.LogDensity(only.Position) - only.Momentum.Sum(p => p * p) / 2);

    private bool HasTurned(Tree tree)
    {
        return Along(tree.First.Momentum) < 0 || Along(tree.Last.Momentum) < 0;

        double Along(double[] momentum) =>
            momentum.Select((p, i) => p * (tree.Last.Position[i] - tree.First.Position[i]) / target.Scale[i]).Sum();
    }

    private sealed record Phase(double[] Position, double[] Momentum);

    private sealed record Tree(Phase First, Phase Last, double[] Chosen, double LogWeight)
    {
        public Phase End(int direction) => direction > 0 ? Last : First;

        public Tree Join(Tree added, int direction, bool takesNew) => new(
            direction > 0 ? First : added.First,
            direction > 0 ? added.Last : Last,
            takesNew ? added.Chosen : Chosen,
            Math.Max(LogWeight, added.LogWeight) + Math.Log(1 + Math.Exp(-Math.Abs(LogWeight - added.LogWeight))));
    }
}
