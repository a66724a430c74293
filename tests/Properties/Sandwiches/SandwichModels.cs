namespace McmcAssert.Tests.Sandwiches;

/// <summary>Monotone and anti-monotone updates with known answers.</summary>
internal static class SandwichModels
{
    public static MonotoneStatistic<int> Position { get; } = MonotoneStatistic.Increasing((int x) => x, "position");

    /// <summary>On 0 to 5 with p = ½, the mean is 2.5 and σ² is 40.25.</summary>
    public static Sandwich<int> Walk(double up = 0.5, int last = 5) =>
        Sandwich.Monotone(() => 0, () => last, (x, rng) => Math.Clamp(x + (rng.NextDouble() < up ? 1 : -1), 0, last));

    public static (int From, int To)[] Edges(int side) =>
    [
        .. Enumerable.Range(0, side * side).Where(site => site % side < side - 1).Select(site => (site, site + 1)),
        .. Enumerable.Range(0, side * (side - 1)).Select(site => (site, site + side)),
    ];

    public static Func<int[], int, Rng, int> IsingUpdate(int side, double beta)
    {
        var edges = Edges(side);
        int[][] neighbours = [.. Enumerable.Range(0, side * side).Select(site => edges.Where(e => e.From == site || e.To == site).Select(e => e.From + e.To - site).ToArray())];
        double[] chances = [.. Enumerable.Range(-4, 9).Select(sum => 1 / (1 + Math.Exp(-2 * beta * sum)))];
        return (spins, site, rng) =>
        {
            var sum = 0;
            foreach (var other in neighbours[site])
            {
                sum += spins[other];
            }

            return rng.NextDouble() < chances[sum + 4] ? 1 : -1;
        };
    }

    public static Sandwich<int[]> Ising(int side, double beta, bool sweep = true)
    {
        var scan = sweep ? Enumerable.Range(0, side * side) : null;
        return beta >= 0
            ? Sandwich.MonotoneSites(All(side, -1), All(side, 1), IsingUpdate(side, beta), scan)
            : Sandwich.AntiMonotoneSites(All(side, -1), All(side, 1), IsingUpdate(side, beta), scan);
    }

    public static int[] All(int side, int spin) => [.. Enumerable.Repeat(spin, side * side)];

    /// <summary>The sum over edges of the product of their spins, which is not monotone.</summary>
    public static MonotoneStatistic<int[]> Agreement(int side)
    {
        var edges = Edges(side);
        return 2 * MonotoneStatistic.Increasing((int[] x) => Both(x, 1), "up")
            + 2 * MonotoneStatistic.Decreasing((int[] x) => Both(x, -1), "down") - edges.Length;

        int Both(int[] x, int spin)
        {
            var count = 0;
            foreach (var (from, to) in edges)
            {
                count += x[from] + x[to] == 2 * spin ? 1 : 0;
            }

            return count;
        }
    }

    public static (double[] Lower, double[] Upper) Bounds<T>(this Sandwich<T> sandwich, MonotoneStatistic<T> f, Rng rng, int length)
    {
        var pairs = sandwich.Run(f, rng).Take(length).ToArray();
        return (Array.ConvertAll(pairs, pair => pair.Lower), Array.ConvertAll(pairs, pair => pair.Upper));
    }
}
