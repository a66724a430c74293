using McmcAssert.Checks;
using McmcAssert.Planning;
using McmcAssert.Sampling;

namespace McmcAssert.Tool.Commands.Run;

/// <summary>The true means, spreads and quantiles that a command is held to.</summary>
/// <param name="Means">Of variables, and then of <paramref name="Products"/> products of them.</param>
internal sealed record ExpectedValues(
    IReadOnlyList<Expectation<double[]>> Means,
    int Products,
    IReadOnlyList<(Statistic<double[]> Statistic, double Q, double Value, double Tolerance)> Quantiles)
{
    public int Count => Means.Count + Quantiles.Count;

    /// <summary>The means alone, and each quantile alone.</summary>
    public IEnumerable<ExpectedValues> Apart() =>
        Quantiles.Select(quantile => new ExpectedValues([], 0, [quantile])).Prepend(this with { Quantiles = [] });

    /// <summary>One verdict for all the means, and one for each quantile, from the same runs.</summary>
    /// <param name="share">The alpha of each value.</param>
    public List<Verdict> Judge(Chain<double[]> chain, double share, McmcOptions options)
    {
        var source = DrawSource.Of(
            chain, [.. Means.Select(mean => mean.Statistic), .. Quantiles.Select(quantile => quantile.Statistic)]);
        List<NamedGroup> groups = [];
        if (Means.Count > 0)
        {
            var claims = Means.Select((mean, i) => MeanClaim.Around(i, mean.Expected, mean.Tolerance));
            var means = new MeansCheck(source, [.. claims], Products > 0 ? "moments" : "means")
            {
                // A product can be constant while its variables move, as the square of a spin is.
                MayBeConstant = channel => channel >= Means.Count - Products && channel < Means.Count,
            };
            groups.Add(new(nameof(Mcmc.EstimatesWithin), means, share * Means.Count));
        }

        foreach (var (i, (_, q, value, tol)) in Quantiles.Index())
        {
            var claim = new QuantileClaim(value, q, tol, null, statistic: Means.Count + i, source.ChannelCount);
            source = source with { Events = [.. source.Events, .. claim.Events] };
            groups.Add(new(nameof(Mcmc.QuantileWithin), new QuantileCheck(source, claim, null), share));
        }

        return ClaimGroups.JudgeTogether(
            new(groups[0].Check, groups[0].Alpha, options, new("", "", "", 0)), source, groups);
    }
}
