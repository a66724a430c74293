using MathNet.Numerics.Statistics;

namespace McmcAssert.Estimators;

/// <summary>
/// Nested R-hat (Margossian et al. 2024), which compares groups of chains and so needs no chain to be long.
/// </summary>
internal static class NestedChains
{
    public static Diagnostic Rhat(IReadOnlyList<double[]> chains, IReadOnlyList<int> superchains)
    {
        ArgumentNullException.ThrowIfNull(superchains);
        var length = PooledDraws.Of(chains).Shortest;
        var groups = superchains.Index().GroupBy(chain => chain.Item, chain => chain.Index).ToList();
        if (superchains.Count != chains.Count || groups.Count < 2
            || groups.Any(group => group.Count() != groups[0].Count()))
        {
            throw new ArgumentException(
                "Each chain needs the number of its superchain. There must be two or more superchains, all with as "
                + "many chains.",
                nameof(superchains));
        }

        if (length == 0 || (length == 1 && groups.Count == chains.Count))
        {
            return new(UndefinedReason.TooShort);
        }

        var values = new double[chains.Count * length];
        foreach (var (i, chain) in chains.Index())
        {
            chain.AsSpan(0, length).CopyTo(values.AsSpan(i * length));
        }

        if (Scaling.Standardise(values, values).Defect is { } defect)
        {
            return new(defect);
        }

        var moments = values.Chunk(length).Select(chain => (Mean: chain.Average(), Variance: Variance(chain))).ToList();
        var between = Variance(groups.Select(group => group.Average(chain => moments[chain].Mean)));
        var within = groups.Average(group =>
            Variance(group.Select(chain => moments[chain].Mean)) + group.Average(chain => moments[chain].Variance));
        return new(Math.Sqrt(1 + between / within));
    }

    private static double Variance(IEnumerable<double> values) =>
        values.Variance() is var variance && double.IsNaN(variance) ? 0 : variance;
}
