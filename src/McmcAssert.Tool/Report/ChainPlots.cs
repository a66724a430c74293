using System.Numerics.Tensors;
using McmcAssert.Estimators;

namespace McmcAssert.Tool.Report;

/// <summary>Trace, rank and autocorrelation plots of one variable with finite draws, a line for each chain.</summary>
internal static class ChainPlots
{
    private const int Height = 140;
    private const int TraceBuckets = 300;
    private const int RankBins = 20;
    private const int ShortestForBand = 100;
    private const int MostLagPoints = 100;

    public static Html Trace(RecordedDraws draws, Divergences divergences)
    {
        var chains = Drawn(draws);
        var lowest = chains.Min(chain => TensorPrimitives.Min<double>(chain));
        var highest = chains.Max(chain => TensorPrimitives.Max<double>(chain));
        var longest = chains.Max(chain => chain.Length);
        var plot = new Plot(new(0, Math.Max(5, longest)), new(lowest, highest, padding: 0.03));
        plot.AddChains(
            chains.Select(chain => Extremes(chain).Select(i => (i + 1.0, chain[i]))),
            thickness: longest > TraceBuckets ? 0.7 : 1.2,
            opacity: 170);
        if (divergences.Fit(draws))
        {
            var inDrawnChains = divergences.Marked.Where(place => place.Chain < chains.Count);
            plot.AddDivergences([.. inDrawnChains.Select(place => (place.Draw + 1.0, place.In(draws)))]);
        }

        return plot.ToSvg(Height);
    }

    /// <summary>A band needs chains that are independent, and long enough to show their autocorrelation.</summary>
    public static bool HasRankBand(RecordedDraws draws) =>
        draws is { AreWalkers: false, Values.Count: > 1 } && draws.Values.All(chain => chain.Length >= ShortestForBand);

    public static Html Ranks(RecordedDraws draws)
    {
        var histogram = new RankHistogram(draws.Values, RankBins);
        var shares = histogram.Shares.Take(Palette.Chains.Count).ToList();
        var band = HasRankBand(draws) ? histogram.Band(shares.Count) : [];
        var top = shares.SelectMany(chain => chain).Concat(band.Select(bin => bin.High)).Append(2).Max();
        var plot = new Plot(new(0, 1), new(0, top, padding: 0.02));
        if (band.Length > 0)
        {
            var (lower, upper) = (Array.ConvertAll(band, bin => bin.Low), Array.ConvertAll(band, bin => bin.High));
            plot.AddArea(Plot.Steps(lower, 0, 1), Plot.Steps(upper, 0, 1), Palette.Band);
        }

        plot.AddLevel(1);
        plot.AddChains(shares.Select(chain => Plot.Steps(chain, 0, 1)));
        return plot.ToSvg(Height);
    }

    public static Html Autocorrelation(RecordedDraws draws, DrawSummary figures)
    {
        // Far enough to see the correlation die away, if it does.
        var reach = figures.EssBulk.Undefined is null ? 3 * figures.Count / figures.EssBulk.Value : 0;
        var maxLag = (int)Math.Min(Math.Clamp(reach, 20, 1000), figures.DrawsPerChain / 2);
        var stride = maxLag / MostLagPoints + 1;
        var curves = Drawn(draws).ConvertAll(chain =>
            Diagnostics.Autocorrelation(chain, maxLag).Select((value, lag) => (Lag: (double)lag, Value: value))
                .Where(point => point.Lag % stride == 0 && double.IsFinite(point.Value)).ToList());
        var lowest = curves.SelectMany(curve => curve).Select(point => point.Value).Append(0).Min();
        var plot = new Plot(new(0, Math.Max(5, maxLag)), new(lowest, 1, padding: 0.03));
        plot.AddLevel(0);
        plot.AddChains(curves);
        return plot.ToSvg(Height);
    }

    /// <summary>The places of each stretch's lowest and highest draw. Unlike thinning, this loses no spike.</summary>
    public static IEnumerable<int> Extremes(double[] chain)
    {
        var length = (chain.Length - 1) / TraceBuckets + 1;
        for (var start = 0; start < chain.Length; start += length)
        {
            var stretch = chain.AsSpan(start, Math.Min(length, chain.Length - start));
            var low = start + TensorPrimitives.IndexOfMin<double>(stretch);
            var high = start + TensorPrimitives.IndexOfMax<double>(stretch);
            yield return Math.Min(low, high);
            if (low != high)
            {
                yield return Math.Max(low, high);
            }
        }
    }

    private static List<double[]> Drawn(RecordedDraws draws) => [.. draws.Values.Take(Palette.Chains.Count)];
}
