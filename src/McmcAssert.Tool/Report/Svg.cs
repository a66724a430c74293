using System.Globalization;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Series;

namespace McmcAssert.Tool.Report;

/// <summary>Plots as inline SVG. They hold only numbers: names stay in the HTML around them.</summary>
internal static partial class Svg
{
    public static PlotModel Model(OxyThickness margins) => new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 11,
        TextColor = Palette.Label,
        PlotAreaBorderThickness = new(0),
        Padding = new(0),
        PlotMargins = margins,
    };

    public static LineSeries Line(
        IEnumerable<DataPoint> points, OxyColor colour, double thickness, LineStyle style = LineStyle.Solid)
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = style,
            MinimumSegmentLength = 0,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(points);
        return line;
    }

    /// <param name="overlay">Markup to go on top. It is called once the model's axes have their places.</param>
    public static Html Export(PlotModel model, int width, int height, Func<string>? overlay = null)
    {
        var exporter = new SvgExporter
        {
            Width = width,
            Height = height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        };
        var svg = exporter.ExportToString(model);
        var start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        var content = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)];

        // Every plot numbers its clip paths from 1, so on one page they would clip each other. None is needed.
        content = Indentation().Replace(FineDigits().Replace(Clipping().Replace(content, ""), "$1"), "");
        return Html.Trusted($"""<svg viewBox="0 0 {width} {height}">{content}{overlay?.Invoke()}</svg>""");
    }

    [GeneratedRegex("""<defs>.*?</defs>| clip-path="[^"]*"(?=[ >])""", RegexOptions.Singleline)]
    private static partial Regex Clipping();

    // A tenth of a pixel is fine enough for the points of a line.
    [GeneratedRegex("""(\.[0-9])[0-9]+(?=,| [-0-9])""")]
    private static partial Regex FineDigits();

    [GeneratedRegex(@"\r?\n\s*")]
    private static partial Regex Indentation();
}
