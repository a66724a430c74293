namespace McmcAssert;

/// <summary>A monotone or anti-monotone update of one site at a time, ordered site by site.</summary>
internal sealed class SiteCoupling<TSite> : Coupling<TSite[]>
    where TSite : IComparable<TSite>
{
    private readonly TSite[] bottom;
    private readonly TSite[] top;
    private readonly Func<TSite[], int, Rng, TSite> update;
    private readonly int[]? scan;
    private readonly bool crossOver;

    public SiteCoupling(
        TSite[] bottom, TSite[] top, Func<TSite[], int, Rng, TSite> update, IEnumerable<int>? scan, bool crossOver)
    {
        ArgumentNullException.ThrowIfNull(bottom);
        ArgumentNullException.ThrowIfNull(top);
        ArgumentNullException.ThrowIfNull(update);
        (this.bottom, this.top, this.update, this.scan, this.crossOver) =
            ([.. bottom], [.. top], update, scan?.ToArray(), crossOver);
        if (bottom.Length == 0 || bottom.Length != top.Length)
        {
            throw new ArgumentException(
                $"bottom and top must have the same number of sites, at least 1, but have {bottom.Length} and "
                + $"{top.Length}.",
                nameof(top));
        }

        if (Enumerable.Range(0, top.Length).FirstOrDefault(site => bottom[site].CompareTo(top[site]) > 0, -1) is >= 0 and var reversed)
        {
            throw new ArgumentException($"bottom is above top at site {reversed}.", nameof(top));
        }

        if (this.scan is { } sites && (sites.Length == 0 || sites.Any(site => site < 0 || site >= top.Length)))
        {
            throw new ArgumentException(
                $"scan must list at least one site, and only sites from 0 to {top.Length - 1}.", nameof(scan));
        }
    }

    private int UpdatesPerStep => scan?.Length ?? 1;

    public override TSite[] Bottom() => [.. bottom];

    public override TSite[] Top() => [.. top];

    public override TSite[] Step(TSite[] state, Rng rng, Rng scratch)
    {
        for (var i = 0; i < UpdatesPerStep; i++)
        {
            var site = Site(i, rng);
            state[site] = update(state, site, scratch.Restart(rng.NextBits()));
        }

        return state;
    }

    public override string? Step(ref TSite[] lower, ref TSite[] upper, Rng rng, Rng scratch)
    {
        var (forLower, forUpper) = crossOver ? (upper, lower) : (lower, upper);
        for (var i = 0; i < UpdatesPerStep; i++)
        {
            var site = Site(i, rng);
            var key = rng.NextBits();

            // Only the other sites cross over: each copy's update still sees its own old value.
            (forLower[site], forUpper[site]) = (lower[site], upper[site]);
            var (low, high) = (update(forLower, site, scratch.Restart(key)), update(
                forUpper, site, scratch.Restart(key)));
            (lower[site], upper[site]) = (low, high);
            if (low.CompareTo(high) > 0)
            {
                return $"the lower state is above the upper one at site {site}, so the update is not "
                    + $"{(crossOver ? "anti-monotone" : "monotone")}";
            }

            if (low.CompareTo(bottom[site]) < 0 || high.CompareTo(top[site]) > 0)
            {
                return $"site {site} took a value that is not between its bottom and its top";
            }
        }

        return null;
    }

    private int Site(int position, Rng rng) => scan?[position] ?? rng.Next(top.Length);
}
