// Draws Figure 1 of Gyori & Paulin from the curves that tests/PaperReproduction keeps as snapshots.
using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

const int Width = 460, Height = 320;
(string Name, string Title)[] panels =
[
    ("p30", "Challenger: failure at 30 °F"),
    ("p95", "Challenger: failure at 95 °F"),
    ("tempering", "Competing risks, as published"),
    ("trial", "Clinical trial"),
];

if (args is not [var snapshots, var output] || !panels.All(panel => File.Exists(CurveFile(panel.Name))))
{
    Console.Error.WriteLine("Usage: LogTailFigure SNAPSHOT_FOLDER OUTPUT.svg, where the folder holds the four LogTails.*.verified.csv files.");
    return 2;
}

XNamespace svg = "http://www.w3.org/2000/svg";
var figure = new XElement(svg + "svg", new XAttribute("viewBox", $"0 0 {2 * Width} {2 * Height}"), new XAttribute("width", 2 * Width));
foreach (var (i, (name, title)) in panels.Index())
{
    var rows = File.ReadLines(CurveFile(name)).Skip(1)
        .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)));
    var panel = XElement.Parse(SvgExporter.ExportToString(Plot(title, [.. rows], showLegend: i == panels.Length - 1), Width, Height, isDocument: false));
    panel.SetAttributeValue("x", i % 2 * Width);
    panel.SetAttributeValue("y", i / 2 * Height);

    // Each export numbers its clip paths from 1, and ids must be unique in the whole figure.
    figure.Add(XElement.Parse(panel.ToString()
        .Replace("\"clipPath", $"\"{name}Clip", StringComparison.Ordinal)
        .Replace("#clipPath", $"#{name}Clip", StringComparison.Ordinal)));
}

File.WriteAllText(output, figure.ToString().ReplaceLineEndings("\n") + "\n");
return 0;

string CurveFile(string name) => Path.Combine(args[0], $"LogTails.{name}.verified.csv");

static PlotModel Plot(string title, double[][] rows, bool showLegend)
{
    var floor = Math.Floor(rows.Min(row => row[1])) - 2;
    var plot = new PlotModel { Title = title, TitleFontSize = 14, DefaultFont = "Helvetica, Arial, sans-serif", Background = OxyColors.White, Padding = new(8, 8, 20, 8) };
    plot.Axes.Add(new LinearAxis
    {
        Position = AxisPosition.Bottom,
        Title = "error of a run's average, in thousandths",
        IntervalLength = 60,
        AxisTitleDistance = 12,
    });
    plot.Axes.Add(new LinearAxis
    {
        Position = AxisPosition.Left,
        Title = "ln(share of runs beyond)",
        Minimum = floor,
        Maximum = 0.5,
        IntervalLength = 35,
        AxisTitleDistance = 14,
    });

    // OxyPlot measures text without the font, and too narrow. The padding keeps it from being clipped.
    plot.Legends.Add(new Legend
    {
        IsLegendVisible = showLegend,
        LegendPosition = LegendPosition.BottomRight,
        LegendSymbolLength = 30,
        LegendLineSpacing = 6,
        LegendPadding = 16,
        LegendMargin = 12,
    });
    (string Name, string Colour, LineStyle Style)[] curves =
    [
        ("our runs", "#000000", LineStyle.Solid),
        ("normal", "#D55E00", LineStyle.Dash),
        ("Chebyshev", "#0072B2", LineStyle.DashDot),
        ("Bernstein", "#009E73", LineStyle.Dot),
    ];
    foreach (var (i, (name, colour, style)) in curves.Index())
    {
        var series = new LineSeries { Title = name, Color = OxyColor.Parse(colour), LineStyle = style };
        series.Points.AddRange(rows.Select(row => new DataPoint(1000 * row[0], Math.Max(row[i + 1], 3 * floor))));
        plot.Series.Add(series);
    }

    return plot;
}
