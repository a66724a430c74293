namespace McmcAssert.Estimators;

/// <summary>
/// Tells whether one series is many chains of equal length, one after another, by the jumps where they join. R-hat on
/// its two halves would average their differences away. A few chains leave too few joins to tell, but then the halves
/// and the ESS show their differences.
/// </summary>
internal static class Stacking
{
    private const int MostChains = 1 << 11;
    private const int ShortestChain = 20;
    private const int MostNeighbours = 250;
    private const int DrawsForScale = 1 << 14;

    // A chance of e⁻¹⁸, or 1.5e-8, for each number of chains that is tried.
    private const double ConvincingEvidence = 18;

    /// <summary>The number of chains, or null if the draws look like one.</summary>
    /// <param name="variables">A few variables of the same rows.</param>
    public static int? Count(IReadOnlyList<double[]> variables)
    {
        var scaled = variables.Select(draws => (Draws: draws, Scale: MeanJump(draws))).Where(
            variable => double.IsNormal(variable.Scale)).ToArray();
        var rows = scaled.Select(variable => variable.Draws.Length).DefaultIfEmpty().Min();
        var (best, strongest) = ((int?)null, ConvincingEvidence);
        for (var chains = 2; chains <= Math.Min(MostChains, rows / ShortestChain); chains++)
        {
            var evidence = rows % chains == 0 ? Evidence(scaled, chains, rows / chains) : 0;
            if (evidence > strongest)
            {
                (best, strongest) = (chains, evidence);
            }
        }

        return best;
    }

    /// <summary>
    /// Within one chain, a jump's rank among its neighbours is about uniform, so minus its logarithm is exponential. By
    /// Chernoff's bound, m independent ones average x > 1 with probability at most exp(−m(x − 1 − ln x)). This returns
    /// that exponent.
    /// </summary>
    private static double Evidence((double[] Draws, double Scale)[] variables, int chains, int length)
    {
        var (joins, reach) = (chains - 1, Math.Min(MostNeighbours, (length - 1) / 2));
        var mean = Enumerable.Range(1, joins).Average(join => -Math.Log(ShareAsLarge(variables, join * length, reach)));
        return mean > 1 ? joins * (mean - 1 - Math.Log(mean)) : 0;
    }

    // The share of nearby jumps that are no smaller than the one into this row. Ties and NaN count against a join.
    private static double ShareAsLarge((double[] Draws, double Scale)[] variables, int row, int reach)
    {
        var (jump, smaller) = (Jump(variables, row), 0);
        for (var neighbour = row - reach; neighbour <= row + reach; neighbour++)
        {
            smaller += Jump(variables, neighbour) < jump ? 1 : 0;
        }

        return 1 - smaller / (2.0 * reach + 1);
    }

    private static double Jump((double[] Draws, double Scale)[] variables, int row)
    {
        var sum = 0.0;
        foreach (var (draws, scale) in variables)
        {
            sum += Math.Abs(draws[row] - draws[row - 1]) / scale;
        }

        return sum;
    }

    private static double MeanJump(double[] draws) =>
        Enumerable.Range(1, Math.Min(DrawsForScale, draws.Length - 1)).Select(
            i => Math.Abs(draws[^i] - draws[^(i + 1)])).DefaultIfEmpty().Average();
}
