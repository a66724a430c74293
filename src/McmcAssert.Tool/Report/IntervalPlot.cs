using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace McmcAssert.Tool.Report;

/// <summary>An estimate and its interval, against the expected value and its tolerance.</summary>
internal static class IntervalPlot
{
    public static Html Of(FindingPlot finding)
    {
        var (estimate, (bandLow, bandHigh)) = (finding.Dot, finding.Band);
        double[] marks = [estimate, bandLow, bandHigh, finding.Lower ?? estimate, finding.Upper ?? estimate];
        var x = new Scale(marks.Min(), marks.Max(), padding: 0.08, ticks: 6);
        var colour = Palette.Of(finding.Outcome);

        var model = Svg.Model(new(24, 1, 24, 19));
        var axis = x.Axis(AxisPosition.Bottom);
        model.Axes.Add(axis);
        model.Axes.Add(
            new LinearAxis { Position = AxisPosition.Left, Minimum = -1, Maximum = 1, IsAxisVisible = false });
        model.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = x[bandLow],
            MaximumX = x[bandHigh],
            MinimumY = -1,
            MaximumY = 1,
            Fill = Palette.Band,
            Layer = AnnotationLayer.BelowSeries,
        });
        if (finding.Expected is { } expected)
        {
            model.Series.Add(Svg.Line([new(x[expected], -1), new(x[expected], 1)], Palette.Label, 1, LineStyle.Dash));
        }

        // An interval with one end runs to the edge on its other side.
        if ((finding.Lower ?? finding.Upper) is not null)
        {
            var from = finding.Lower is { } lower ? x[lower] : axis.Minimum;
            var to = finding.Upper is { } upper ? x[upper] : axis.Maximum;
            model.Series.Add(Svg.Line([new(from, 0), new(to, 0)], colour, 3));
        }

        model.Series.Add(
            new ScatterSeries
            {
                MarkerType = MarkerType.Circle,
                MarkerSize = 5,
                MarkerFill = colour,
                Points = { new(x[estimate], 0) },
            });
        return Svg.Export(model, 420, 44);
    }
}
