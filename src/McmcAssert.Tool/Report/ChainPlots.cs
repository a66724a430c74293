using System.Numerics.Tensors;
using McmcAssert.Estimators;
using OxyPlot;
using OxyPlot.Axes;

namespace McmcAssert.Tool.Report;

/// <summary>Trace, rank and autocorrelation plots of one variable with finite draws, a line for each chain.</summary>
internal static class ChainPlots
{
    private const int Width = 350;
    private const int Height = 140;
    private const int TraceBuckets = 300;
    private const int RankBins = 20;
    private const int MostLagPoints = 100;

    public static Html Trace(RecordedDraws draws)
    {
        var chains = Drawn(draws);
        var x = new Scale(0, Math.Max(5, chains.Max(chain => chain.Length)));
        var y = new Scale(
            chains.Min(chain => TensorPrimitives.Min<double>(chain)), chains.Max(chain => TensorPrimitives.Max<double>(chain)), padding: 0.03);
        return Plot(
            x, y, chains.Select(chain => Extremes(chain).Select(i => (i + 1.0, chain[i]))),
            thickness: chains[0].Length > TraceBuckets ? 0.7 : 1.2, opacity: 170);
    }

    public static Html Ranks(RecordedDraws draws)
    {
        var shares = RankShares(draws.Values, RankBins).Take(Palette.Chains.Count).ToList();
        var steps = shares.Select(
            chain => chain.SelectMany((share, bin) => new[] { ((double)bin / RankBins, share), ((bin + 1.0) / RankBins, share) }));
        return Plot(new Scale(0, 1), new Scale(0, Math.Max(2, shares.Max(chain => chain.Max())), padding: 0.02), steps, reference: 1);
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
        return Plot(new Scale(0, Math.Max(5, maxLag)), new Scale(lowest, 1, padding: 0.03), curves, reference: 0);
    }

    /// <summary>
    /// For each chain, its draws in each bin of the pooled ranks, over what uniform ranks would give (Vehtari et al. 2021).
    /// Tied draws are spread evenly over the ranks that they share, so a discrete variable that mixes well looks level too.
    /// </summary>
    public static double[][] RankShares(IReadOnlyList<double[]> chains, int bins)
    {
        double[] pooled = [.. chains.SelectMany(chain => chain)];
        Array.Sort(pooled);
        var below = Enumerable.Range(0, bins + 1).Select(edge =>
        {
            var rank = (double)edge * pooled.Length / bins;
            var cut = pooled[Math.Min((int)rank, pooled.Length - 1)];
            var counts = chains.Select(chain => CountAround(chain, cut)).ToList();
            var tiedShare = (rank - counts.Sum(count => count.Less)) / counts.Sum(count => count.Equal);
            return counts.ConvertAll(count => count.Less + tiedShare * count.Equal);
        }).ToList();
        return [.. chains.Select((chain, c) => Enumerable.Range(0, bins).Select(bin => (below[bin + 1][c] - below[bin][c]) * bins / chain.Length).ToArray())];
    }

    /// <summary>The places of each stretch's lowest and highest draw. Unlike thinning, this loses no spike.</summary>
    public static IEnumerable<int> Extremes(double[] chain)
    {
        var length = (chain.Length - 1) / TraceBuckets + 1;
        for (var start = 0; start < chain.Length; start += length)
        {
            var stretch = chain.AsSpan(start, Math.Min(length, chain.Length - start));
            var (low, high) = (start + TensorPrimitives.IndexOfMin<double>(stretch), start + TensorPrimitives.IndexOfMax<double>(stretch));
            yield return Math.Min(low, high);
            if (low != high)
            {
                yield return Math.Max(low, high);
            }
        }
    }

    private static (int Less, int Equal) CountAround(double[] chain, double cut)
    {
        var (less, equal) = (0, 0);
        foreach (var value in chain)
        {
            less += value < cut ? 1 : 0;
            equal += value == cut ? 1 : 0;
        }

        return (less, equal);
    }

    private static List<double[]> Drawn(RecordedDraws draws) => [.. draws.Values.Take(Palette.Chains.Count)];

    private static Html Plot(
        Scale x, Scale y, IEnumerable<IEnumerable<(double X, double Y)>> curves,
        double? reference = null, double thickness = 1.3, byte opacity = 255)
    {
        var model = Svg.Model(new(Math.Max(38, 8 + 6.2 * y.LabelLength), 6, 20, 19));
        var bottom = x.Axis(AxisPosition.Bottom);
        model.Axes.Add(bottom);
        model.Axes.Add(y.Axis(AxisPosition.Left));
        if (reference is { } level)
        {
            model.Series.Add(Svg.Line([new(bottom.Minimum, y[level]), new(bottom.Maximum, y[level])], Palette.Label, 1, LineStyle.Dash));
        }

        foreach (var (curve, colour) in curves.Zip(Palette.Chains))
        {
            model.Series.Add(Svg.Line(curve.Select(point => new DataPoint(x[point.X], y[point.Y])), OxyColor.FromAColor(opacity, colour), thickness));
        }

        return Svg.Export(model, Width, Height);
    }
}
