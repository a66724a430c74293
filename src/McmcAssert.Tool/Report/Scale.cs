using OxyPlot;
using OxyPlot.Axes;

namespace McmcAssert.Tool.Report;

/// <summary>
/// An axis whose coordinates count round steps from a round origin. The plotting library then sees only small numbers,
/// whether the draws lie near 1e9 or at a scale of 1e-200.
/// </summary>
internal sealed class Scale
{
    private static readonly double[] RoundFactors = [1, 2, 5, 10];

    private readonly double min;
    private readonly double max;
    private readonly double step;
    private readonly double origin;

    /// <param name="padding">The room left at each end, as a share of the range.</param>
    public Scale(double low, double high, double padding = 0, int ticks = 5)
    {
        // Halved first, so that the widest range does not overflow. A constant gets a range around it.
        var half = high / 2 - low / 2;
        var isConstant = half <= Math.Max(1e-15 * Math.Abs(low), 1e-305);
        half = isConstant ? (Math.Abs(low) > 1e-300 ? Math.Abs(low) / 10 : 1) : half;
        var power = Math.Pow(10, Math.Floor(Math.Log10(half / ticks * 2)));
        step = power * RoundFactors.FirstOrDefault(factor => factor * power >= half / ticks * 2, 10);
        origin = Math.Truncate(low / step);
        var room = half / step * (isConstant ? 1 : 2 * padding);
        (min, max) = (this[low] - room, this[high] + room);
    }

    public double this[double value] => value / step - origin;

    /// <summary>The length of the longest label.</summary>
    public int LabelLength =>
        Enumerable.Range((int)Math.Ceiling(min), (int)(max - min) + 1).Max(tick => Label(tick).Length);

    public LinearAxis Axis(AxisPosition position) => new()
    {
        Position = position,
        Minimum = min,
        Maximum = max,
        MajorStep = 1,
        MinorStep = 1,
        MinorTickSize = 0,
        MajorTickSize = 3,
        AxisTickToLabelDistance = 2,
        LabelFormatter = Label,
        AxislineStyle = LineStyle.Solid,
        AxislineColor = Palette.Rule,
        TicklineColor = Palette.Rule,
    };

    private string Label(double tick) => Text.Resolved((origin + Math.Round(tick)) * step + 0.0, 100 * step);
}
