namespace McmcAssert.Tests.NoKnownAnswer;

/// <summary>Finite samplers whose matrices and gaps are known in closed form.</summary>
internal static class FiniteSamplers
{
    public const double Beta = 0.4;

    public static int[] RingStates => [0, 1, 2, 3];

    public static double RingLogWeight(int state) => Math.Log(state + 1);

    /// <summary>Metropolis-Hastings for the weights 1 to 4 on a ring, which proposes to go up with chance 0.7.</summary>
    public static Func<int, Rng, int> Ring(Func<double, double> hastings) => (state, rng) =>
    {
        var up = rng.NextDouble() < 0.7;
        var next = (state + (up ? 1 : 3)) % 4;
        return rng.NextDouble() < (next + 1.0) / (state + 1) * hastings(up ? 0.3 / 0.7 : 0.7 / 0.3) ? next : state;
    };

    public static IEnumerable<int[]> Spins(int sites) =>
        Enumerable.Range(0, 1 << sites).Select(bits => Enumerable.Range(0, sites).Select(site => (bits >> site & 1) * 2 - 1).ToArray());

    public static double IsingLogWeight(int[] spins) => Beta * spins.Select((spin, site) => spin * spins[(site + 1) % spins.Length]).Sum();

    public static int[] RandomScan(int[] spins, Rng rng)
    {
        var site = rng.Next(spins.Length);
        spins[site] = HeatBath(spins, site, rng);
        return spins;
    }

    public static Func<int[], Rng, int[]> Sweep(bool stale) => (spins, rng) =>
    {
        var seen = stale ? [.. spins] : spins;
        for (var site = 0; site < spins.Length; site++)
        {
            spins[site] = HeatBath(seen, site, rng);
        }

        return spins;
    };

    private static int HeatBath(int[] spins, int site, Rng rng)
    {
        var field = spins[(site + 1) % spins.Length] + spins[(site + spins.Length - 1) % spins.Length];
        return rng.NextDouble() < 1 / (1 + Math.Exp(-2 * Beta * field)) ? 1 : -1;
    }
}
