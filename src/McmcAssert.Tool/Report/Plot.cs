using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace McmcAssert.Tool.Report;

/// <summary>A plot with two axes, to which lines, areas and dots are added in the units of the draws.</summary>
internal sealed class Plot
{
    private const int Width = 350;

    private readonly Scale x;
    private readonly Scale y;
    private readonly PlotModel model;
    private readonly LinearAxis bottom;
    private readonly LinearAxis left;
    private readonly List<(DataPoint[] Points, OxyColor Colour, double Size)> dots = [];

    public Plot(Scale x, Scale y)
    {
        (this.x, this.y, bottom, left) = (x, y, x.Axis(AxisPosition.Bottom), y.Axis(AxisPosition.Left));
        model = Svg.Model(new(Math.Max(38, 8 + 6.2 * y.LabelLength), 6, 20, 19));
        model.Axes.Add(bottom);
        model.Axes.Add(left);
    }

    public void AddLevel(double level) => model.Series.Add(
        Svg.Line([new(bottom.Minimum, y[level]), new(bottom.Maximum, y[level])], Palette.Label, 1, LineStyle.Dash));

    /// <summary>A line in each chain's colour, as far as there are colours.</summary>
    public void AddChains(
        IEnumerable<IEnumerable<(double X, double Y)>> curves, double thickness = 1.3, byte opacity = 255)
    {
        foreach (var (curve, colour) in curves.Zip(Palette.Chains))
        {
            model.Series.Add(Svg.Line(curve.Select(Place), OxyColor.FromAColor(opacity, colour), thickness));
        }
    }

    public void AddArea(IEnumerable<(double X, double Y)> lower, IEnumerable<(double X, double Y)> upper, OxyColor fill)
    {
        var area = new AreaSeries
        {
            Fill = fill,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            MinimumSegmentLength = 0,
        };
        area.Points.AddRange(upper.Select(Place));
        area.Points2.AddRange(lower.Select(Place));
        model.Series.Add(area);
    }

    /// <summary>Dots go on top of all else.</summary>
    public void AddDots(IEnumerable<(double X, double Y)> points, OxyColor colour, double size) =>
        dots.Add(([.. points.Select(Place)], colour, size));

    /// <summary>A white rim sets them off from whatever lies beneath.</summary>
    public void AddDivergences(IReadOnlyList<(double X, double Y)> points)
    {
        AddDots(points, OxyColors.White, 7);
        AddDots(points, Palette.Divergence, 5);
    }

    public Html ToSvg(int height) => Svg.Export(
        model, Width, height, () => string.Concat(dots.Where(set => set.Points.Length > 0).Select(AsPath)));

    /// <summary>The outline of a histogram whose bins divide this range equally.</summary>
    public static IEnumerable<(double X, double Y)> Steps(IReadOnlyList<double> heights, double from, double to)
    {
        var width = (to - from) / heights.Count;
        return heights.SelectMany((height, bin) => new[] { bin, bin + 1 }.Select(end => (from + end * width, height)));
    }

    private DataPoint Place((double X, double Y) point) => new(x[point.X], y[point.Y]);

    // Strokes of no length take a tenth of the room of the library's markers.
    private string AsPath((DataPoint[] Points, OxyColor Colour, double Size) set)
    {
        var invariant = CultureInfo.InvariantCulture;
        var strokes = set.Points.Select(point =>
            string.Create(invariant, $"M{bottom.Transform(point.X):0.#} {left.Transform(point.Y):0.#}h0"));
        var paint = string.Create(
            invariant, $"""stroke-width="{set.Size}" stroke-opacity="{set.Colour.A / 255.0:0.##}" """);
        return $"""<path class="dots" stroke="{Palette.Css(set.Colour)}" {paint}d="{string.Concat(strokes)}"/>""";
    }
}
