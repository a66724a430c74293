using System.Numerics.Tensors;

namespace McmcAssert.Estimators;

/// <summary>
/// A chain that starts far from where all chains end up. Ranks hardly notice it, but it can decide the mean and its
/// error.
/// </summary>
/// <param name="Chain">Counted from 0.</param>
/// <param name="First">Its first draw.</param>
/// <param name="Low">The least of the draws in the chains' second halves.</param>
/// <param name="High">The greatest of them.</param>
/// <param name="Share">The share of each chain to drop, so that all that start wildly are within that range.</param>
internal sealed record WildStart(int Chain, double First, double Low, double High, double Share)
{
    // A few values, as of a sticky or a discrete chain, say little about the range.
    private const int FewestValues = 20;

    // Twice the whole range away: more than 10 standard deviations of a normal law.
    private const double Ranges = 2;

    public static WildStart? Find(IReadOnlyList<double[]> chains)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var chain in chains)
        {
            var late = chain.AsSpan(chain.Length / 2);
            (low, high) = (Math.Min(low, TensorPrimitives.Min<double>(late)), Math.Max(
                high, TensorPrimitives.Max<double>(late)));
        }

        var wild = chains.Index().Where(chain => Distance(chain.Item[0]) > Ranges * (high - low)).ToList();
        if (wild.Count == 0
            || chains.SelectMany(chain => chain.Skip(chain.Length / 2)).Distinct().Take(FewestValues)
                .Count() < FewestValues)
        {
            return null;
        }

        // Half a draw more, so that the share still drops them all once it is rounded down to whole draws.
        var share = wild.Max(
            chain => (Array.FindIndex(chain.Item, draw => Distance(draw) <= 0) + 0.5) / chain.Item.Length);
        var (index, worst) = wild.MaxBy(chain => Distance(chain.Item[0]));
        return new(index, worst[0], low, high, share);

        double Distance(double draw) => Math.Max(low - draw, draw - high);
    }
}
