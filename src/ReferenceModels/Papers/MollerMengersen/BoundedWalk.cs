using McmcAssert.Bounds;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>Møller &amp; Mengersen's random walk on 0 … k, which is held at both walls.</summary>
public sealed class BoundedWalk
{
    /// <summary>
    /// The walk that goes up with the same probability from every state, as in the paper's experiments.
    /// </summary>
    public BoundedWalk(int top, double upProbability)
        : this(top is >= 1 and < 1000 ? [.. Enumerable.Repeat(upProbability, top + 1)] : throw new ArgumentException(
            "top must be from 1 to 999.", nameof(top)))
    {
    }

    /// <summary>The walk with a probability of going up for each state.</summary>
    /// <param name="upProbabilities">
    /// The paper allows any, but the update keeps the order only if they never decrease.
    /// </param>
    public BoundedWalk(IReadOnlyList<double> upProbabilities)
    {
        ArgumentNullException.ThrowIfNull(upProbabilities);
        Guard.That(
            upProbabilities.Count >= 2 && upProbabilities.All(p => p is > 0 and < 1), nameof(upProbabilities),
            "at least 2, each between 0 and 1");
        var (up, top) = (upProbabilities.ToArray(), upProbabilities.Count - 1);
        Sandwich = McmcAssert.Sandwich.Monotone(
            () => 0, () => top, (x, rng) => rng.NextDouble() < up[x] ? Math.Min(x + 1, top) : Math.Max(x - 1, 0),
            (x, y) => x <= y);

        var transitions = new double[top + 1, top + 1];
        for (var x = 0; x <= top; x++)
        {
            (transitions[x, Math.Min(x + 1, top)], transitions[x, Math.Max(x - 1, 0)]) = (up[x], 1 - up[x]);
        }

        Exact = new(transitions);
    }

    /// <summary>The state itself.</summary>
    public static MonotoneStatistic<int> Position { get; } = MonotoneStatistic.Increasing((int x) => x, "position");

    /// <summary>The walk from both walls.</summary>
    public Sandwich<int> Sandwich { get; }

    /// <summary>Its exact law, gaps and variances.</summary>
    public FiniteChain Exact { get; }
}
