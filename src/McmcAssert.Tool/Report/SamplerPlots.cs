using MathNet.Numerics.Statistics;
using McmcAssert.Draws;
using McmcAssert.Estimators;
using McmcAssert.Tool.Output;
using OxyPlot;

namespace McmcAssert.Tool.Report;

/// <summary>What a Hamiltonian sampler's own columns show: where it diverged, and how it moved in energy.</summary>
internal static class SamplerPlots
{
    private const int Height = 230;
    private const int MostPairs = 3;
    private const int MostDots = 2500;
    private const int EnergyBins = 36;

    // A half-normal has a skewness of 1, and an exponential of 2.
    private const double SkewedEnough = 0.9;

    /// <param name="variables">Those that can be drawn.</param>
    public static Html OfDivergences(Divergences divergences, IEnumerable<RecordedDraws> variables)
    {
        var ranked = divergences.Count == 0
            ? []
            : variables.Where(divergences.Fit).OrderByDescending(divergences.Clustering).Take(1 + MostPairs).ToList();
        if (ranked is not [var lead, .. var others])
        {
            return Html.Empty;
        }

        var (from, to) = divergences.MiddleHalf(lead);
        var shown = divergences.Marked.Count < divergences.Count
            ? $", of which {Text.Count(divergences.Marked.Count)} are marked"
            : "";
        var pairs = others.Select(other => Pair(other, lead, divergences));
        return Html.Of($"""
            <h2>Divergences</h2>
            <p class="key">{Dot(Palette.Divergence)}{Counted.Of(divergences.Count, "divergent transition")}{shown}.
            They cluster most in <code>{lead.Name}</code>: their middle half lies between its {Percent(from)} and
            {Percent(to)} quantiles. Divergences that strike anywhere would give about 25% and 75%.
            A cluster marks a region that the sampler cannot explore, such as the neck of a funnel.</p>
            {(others.Count > 0 ? Html.Of($"""<section><div class="plots">{pairs}</div></section>""") : Html.Empty)}
            """);
    }

    /// <summary>The plot of Betancourt (2017), "A conceptual introduction to Hamiltonian Monte Carlo".</summary>
    public static Html OfEnergy(IReadOnlyList<double[]>? energy)
    {
        var ebfmi = (energy ?? []).Select(chain => Diagnostics.Ebfmi(chain)).ToList();
        var chains = (energy ?? []).Where((_, c) => ebfmi[c].Undefined is null).ToList();
        double[] levels = [.. chains.SelectMany(Centred)];
        double[] changes = [.. chains.SelectMany(chain => chain.Zip(chain.Skip(1), (before, after) => after - before))];

        // A wild first draw would otherwise squeeze all else into one bin.
        var reach = new[] { levels, changes }.Max(values => values.Select(Math.Abs).Quantile(0.998));
        if (!double.IsNormal(4 * reach))
        {
            return Html.Empty;
        }

        var (ofLevels, ofChanges) = (Histogram(levels, reach), Histogram(changes, reach));
        var plot = new Plot(new(-reach, reach), new(0, ofLevels.Concat(ofChanges).Max(), padding: 0.02));
        foreach (var (shares, colour) in new[] { (ofLevels, Palette.Energy), (ofChanges, Palette.EnergyChange) })
        {
            var floor = Plot.Steps(new double[EnergyBins], -reach, reach);
            plot.AddArea(floor, Plot.Steps(shares, -reach, reach), OxyColor.FromAColor(130, colour));
        }

        return Html.Of($"""
            <h2>Energy</h2>
            <section><div class="plots">
            <figure><figcaption>Share of draws, by energy</figcaption>{plot.ToSvg(height: 140)}</figure>
            <div class="beside">
            <p>{Dot(Palette.Energy)}The energy, less its chain's mean</p>
            <p>{Dot(Palette.EnergyChange)}Its change from one draw to the next</p>
            <p>If the changes are much the narrower, the sampler moves slowly between energy levels, and may miss the
            tails. E-BFMI is the ratio of the two variances, and below 0.3 it is poor.</p>
            <p>E-BFMI by chain: {VariableNames.List(ebfmi.ConvertAll(VariableSummary.Ratio))}</p>
            </div>
            </div></section>
            """);
    }

    public static Html Dot(OxyColor colour) =>
        Html.Of($"""<i class="dot" style="background:{Palette.Css(colour)}"></i>""");

    private static string Percent(double share) => $"{Text.Count((long)Math.Round(100 * share))}%";

    private static Html Pair(RecordedDraws across, RecordedDraws up, Divergences divergences)
    {
        var places = DrawPlace.Spread(up, MostDots);
        DrawPlace[] all = [.. places, .. divergences.Marked];
        var (x, y) = (Coordinate.Of(across, all), Coordinate.Of(up, all));
        var plot = new Plot(x.Scale, y.Scale);

        // Dots of one path do not darken each other, so several layers show where the draws are dense.
        const int Layers = 6;
        foreach (var layer in places.Index().GroupBy(place => place.Index % Layers, place => place.Item))
        {
            plot.AddDots(layer.Select(Point), OxyColor.FromAColor(95, Palette.Draw), 3);
        }

        plot.AddDivergences([.. divergences.Marked.Select(Point)]);
        return Html.Of(
            $"<figure><figcaption>{y.Label} (up) against {x.Label}</figcaption>{plot.ToSvg(Height)}</figure>");

        (double, double) Point(DrawPlace place) => (x.At(place), y.At(place));
    }

    private static IEnumerable<double> Centred(double[] chain)
    {
        var mean = chain.Mean();
        return chain.Select(value => value - mean);
    }

    private static double[] Histogram(double[] values, double reach)
    {
        var shares = new double[EnergyBins];
        foreach (var value in values.Where(value => Math.Abs(value) <= reach))
        {
            shares[Math.Min(EnergyBins - 1, (int)((value / reach + 1) / 2 * EnergyBins))] += 1.0 / values.Length;
        }

        return shares;
    }

    /// <summary>A variable along an axis. A scale gets its logarithm, in which a funnel's neck can be seen.</summary>
    private sealed record Coordinate(Html Label, Func<DrawPlace, double> At, Scale Scale)
    {
        public static Coordinate Of(RecordedDraws variable, DrawPlace[] places)
        {
            var values = Array.ConvertAll(places, place => place.In(variable));
            var isScale = values.Min() > 0 && values.Skewness() > SkewedEnough;
            return new(
                Html.Of($"{(isScale ? "log₁₀ " : "")}<code>{variable.Name}</code>"),
                place => Shown(place.In(variable)),
                new(Shown(values.Min()), Shown(values.Max()), padding: 0.04));

            double Shown(double value) => isScale ? Math.Log10(value) : value;
        }
    }
}
