namespace McmcAssert.Estimators;

/// <summary>Two chains, counted from 0, that cannot have been drawn independently.</summary>
/// <param name="MergedAt">The first draw from which they are equal, or null if they only move in step.</param>
internal sealed record CoupledChains(int First, int Second, int? MergedAt);

/// <summary>
/// Finds chains that were fed the same random numbers. They agree whatever the sampler does, so their agreement is no
/// evidence.
/// </summary>
internal static class SharedRandomness
{
    // A coincidence must be less likely than 2⁻³⁰, or 1e-9, to count.
    private const int ConvincingBits = 30;
    private const int MostDrawsWeighed = 1000;

    private const int Batches = 40;
    private const int ShortestBatch = 5;
    private const int LongestBatch = 100;

    // Student's t with 39 degrees of freedom passes this with probability 3e-12.
    private const double ConvincingT = 10;

    public static CoupledChains? Find(IReadOnlyList<double[]> chains) =>
        chains.Count < 2 ? null : Merged(chains, chains.Min(chain => chain.Length)) ?? InStep(chains);

    // Sorting the chains from their ends puts those that merge side by side, so that not every pair need be tried.
    private static CoupledChains? Merged(IReadOnlyList<double[]> chains, int length)
    {
        var order = Enumerable.Range(0, chains.Count).Order(Comparer<int>.Create(CompareFromTheEnd)).ToList();
        var neighbours = order.Zip(
            order.Skip(1), (a, b) => new CoupledChains(Math.Min(a, b), Math.Max(a, b), EqualFrom(a, b))).ToList();
        var latest = neighbours.MaxBy(pair => pair.MergedAt)!;
        if (Surprise(latest) * (chains.Count - 1) >= ConvincingBits)
        {
            return new(0, 1, EqualFrom(0, 1));
        }

        return neighbours.Find(pair => Surprise(pair) >= ConvincingBits + 2 * Math.Log2(chains.Count));

        double Surprise(CoupledChains pair) => Bits(chains[pair.First].AsSpan(pair.MergedAt!.Value..length));

        int CompareFromTheEnd(int a, int b) =>
            EqualFrom(a, b) is > 0 and var start ? chains[a][start - 1].CompareTo(chains[b][start - 1]) : 0;

        int EqualFrom(int a, int b)
        {
            var (left, right, start) = (chains[a], chains[b], length);
            while (start > 0 && left[start - 1].Equals(right[start - 1]))
            {
                start--;
            }

            return start;
        }
    }

    /// <summary>
    /// A rough count of the coin tosses that an independent chain must win to follow this path: one for each move that
    /// differs from the last one made from that value. A stuck chain, a cycle and a clock cost next to nothing, since
    /// any chain would follow them.
    /// </summary>
    private static double Bits(ReadOnlySpan<double> path)
    {
        var (successors, jumps) = (new Dictionary<double, double>(), new HashSet<double>());
        var (surprises, rises, falls) = (0, false, false);
        for (var i = 1; i < path.Length && surprises < MostDrawsWeighed; i++)
        {
            if (!successors.TryGetValue(path[i - 1], out var last) || !last.Equals(path[i]))
            {
                surprises++;
                successors[path[i - 1]] = path[i];
                jumps.Add(Math.Abs(path[i] - path[i - 1]));
                (rises, falls) = (rises || path[i] > path[i - 1], falls || path[i] < path[i - 1]);
            }
        }

        // Where the jumps come in k sizes, each is a choice among k.
        return rises && falls ? Math.Max(surprises, jumps.Count * Math.Log2(jumps.Count)) : 0;
    }

    // Shared random numbers need not merge the chains, as in a random walk, but they still push them the same way.
    private static CoupledChains? InStep(IReadOnlyList<double[]> chains) =>
        Enumerable.Range(1, chains.Count - 1).Where(i => MoveTogether(chains[i - 1], chains[i])).Select(
            i => new CoupledChains(i - 1, i, null))
            .FirstOrDefault();

    // Agreement two steps apart is subtracted, so that chains which drift or alternate alike do not count.
    private static bool MoveTogether(double[] a, double[] b)
    {
        var length = Math.Min(a.Length, b.Length);
        var batch = Math.Min(LongestBatch, (length - 3) / Batches);
        if (batch < ShortestBatch)
        {
            return false;
        }

        var (sum, squares, step) = (0.0, 0.0, length - Batches * batch);
        for (var i = 0; i < Batches; i++)
        {
            var agreement = 0;
            for (var end = step + batch; step < end; step++)
            {
                agreement += Direction(a, step) * (Direction(b, step) - Direction(b, step - 2));
            }

            (sum, squares) = (sum + agreement, squares + agreement * agreement);
        }

        var variance = (squares - sum * sum / Batches) / (Batches - 1);
        return variance > 0 && Math.Abs(sum) > ConvincingT * Math.Sqrt(Batches * variance);
    }

    private static int Direction(double[] chain, int step) => Math.Sign(chain[step].CompareTo(chain[step - 1]));
}
