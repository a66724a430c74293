using McmcAssert.Draws;

namespace McmcAssert.Tool.Formats;

/// <summary>The variables of one NetCDF group, which all have these two axes.</summary>
internal sealed record GroupDraws(List<DrawColumn> Columns, NetCdfAxis Chains, NetCdfAxis Draws);

/// <summary>
/// Pairs the sampler's statistics with the draws of the posterior. They may have more rows: those of the warm-up, or
/// those of chains and draws that were cut from the posterior alone.
/// </summary>
internal static class SampleStats
{
    public static List<DrawColumn> Align(GroupDraws stats, GroupDraws posterior, NetCdfAxes axes, List<string> notes)
    {
        var columns = stats.Columns.ConvertAll(column => column.AsSamplers());
        if ((stats.Chains.Length, stats.Draws.Length) == (posterior.Chains.Length, posterior.Draws.Length))
        {
            return columns;
        }

        var sizes = $"{ArviZNames.SampleStats} has {Size(stats)}, and the posterior {Size(posterior)}";
        var chains = Places(posterior.Chains, stats.Chains, axes);
        if (chains is null || stats.Draws.Length < posterior.Draws.Length)
        {
            notes.Add($"{sizes}. They cannot be paired, so the sampler's figures are not those of these draws.");
            return columns;
        }

        // Labels that start alike say nothing, since each group may count from 0. Warm-up comes first.
        var (count, spare) = ((int)posterior.Draws.Length, (int)(stats.Draws.Length - posterior.Draws.Length));
        var byLabel = Places(posterior.Draws, stats.Draws, axes);
        var isByLabel = byLabel is not null && (spare == 0 || !byLabel.SequenceEqual(Enumerable.Range(0, count)));
        var draws = isByLabel ? byLabel! : [.. Enumerable.Range(spare, count)];
        var kept = columns.ConvertAll(column => column with
        {
            Chains = Array.ConvertAll(chains, chain => Array.ConvertAll(draws, draw => column.Chains[chain][draw])),
        });

        var which = isByLabel ? "the rows with the posterior's labels" : "its last rows, taking the rest for warm-up";
        var setAside = Divergences(columns) - Divergences(kept);
        var others = setAside > 0 ? $" The others hold {Counted.Of(setAside, "divergence")}." : "";
        notes.Add($"{sizes}. Kept only {which}.{others}");
        return kept;
    }

    private static string Size(GroupDraws group) =>
        $"{Counted.Of((long)group.Chains.Length, "chain")} of {Counted.Of((long)group.Draws.Length, "draw")}";

    /// <summary>Where each label of an axis is on another; null if one is not there.</summary>
    private static int[]? Places(NetCdfAxis wanted, NetCdfAxis among, NetCdfAxes axes)
    {
        var places = axes.Labels(among).Index().ToDictionary(label => label.Item, label => label.Index);
        var labels = axes.Labels(wanted);
        return labels.All(places.ContainsKey) ? Array.ConvertAll(labels, label => places[label]) : null;
    }

    private static long Divergences(List<DrawColumn> columns) => columns
        .Where(column => column.Kind == ColumnKind.Divergence)
        .SelectMany(column => column.Chains)
        .Sum(chain => (long)chain.Count(flag => flag > 0));
}
