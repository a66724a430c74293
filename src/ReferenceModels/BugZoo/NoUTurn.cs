namespace McmcAssert.ReferenceModels;

/// <summary>
/// The No-U-Turn sampler for a standard normal, choosing among a trajectory's states by their weights.
/// </summary>
internal static class NoUTurn
{
    /// <summary>Long enough that the weights differ, so that it matters which state is taken.</summary>
    private const double Leap = 1.1;
    private const int MostDoublings = 6;

    public static double Step(double position, bool alwaysTakesNew, Rng rng)
    {
        var tree = Tree.Of(new(position, rng.NextGaussian()));
        for (var depth = 0; depth < MostDoublings && !tree.HasTurned; depth++)
        {
            var direction = rng.Next(2) == 0 ? -1 : 1;
            if (Build(tree.End(direction), direction, depth, rng) is not { } added)
            {
                break;
            }

            tree =
                tree.Join(added, direction, takesNew: alwaysTakesNew || rng.NextDouble() < added.Weight / tree.Weight);
        }

        return tree.Chosen;
    }

    /// <summary>The next 2^depth states; null if they, or an aligned part of them, turn back.</summary>
    private static Tree? Build(Phase from, int direction, int depth, Rng rng)
    {
        if (depth == 0)
        {
            var halfway = from.Momentum - direction * Leap / 2 * from.Position;
            var position = from.Position + direction * Leap * halfway;
            return Tree.Of(new(position, halfway - direction * Leap / 2 * position));
        }

        if (Build(from, direction, depth - 1, rng) is not { } near
            || Build(near.End(direction), direction, depth - 1, rng) is not { } far)
        {
            return null;
        }

        var joined = near.Join(far, direction, takesNew: rng.NextDouble() < far.Weight / (near.Weight + far.Weight));
        return joined.HasTurned ? null : joined;
    }

    private readonly record struct Phase(double Position, double Momentum)
    {
        public double Energy => (Position * Position + Momentum * Momentum) / 2;
    }

    private readonly record struct Tree(Phase First, Phase Last, double Chosen, double Weight)
    {
        public bool HasTurned =>
            (Last.Position - First.Position) * First.Momentum < 0
                || (Last.Position - First.Position) * Last.Momentum < 0;

        public static Tree Of(Phase only) =>
            new(only, only, only.Position, Math.Exp(-only.Energy));

        public Phase End(int direction) => direction > 0 ? Last : First;

        public Tree Join(Tree added, int direction, bool takesNew) => new(
            direction > 0 ? First : added.First,
            direction > 0 ? added.Last : Last,
            takesNew ? added.Chosen : Chosen,
            Weight + added.Weight);
    }
}
