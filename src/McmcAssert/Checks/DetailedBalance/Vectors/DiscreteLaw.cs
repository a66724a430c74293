using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace McmcAssert.Checks.Moves;

/// <summary>
/// A law for one discrete coordinate: the pilot's frequencies, a rounded logistic law, or a mixture of both.
/// </summary>
internal sealed class DiscreteLaw
{
    /// <summary>A pilot gives useful frequencies for about this many values.</summary>
    private const int LargestTable = 24;

    /// <summary>The scale of a logistic law is about this many deviations.</summary>
    private const double ScalePerDeviation = 0.6;

    /// <summary>With this scale, each neighbour of the centre still gets a sixth of the draws.</summary>
    private const double LeastScale = 0.35;

    private readonly double[] values;
    private readonly double[] cumulative;
    private readonly double mean;
    private readonly double scale;
    private readonly double logisticShare;

    /// <param name="coordinates">How many discrete coordinates are drawn together.</param>
    public DiscreteLaw(Axis axis, double[] seen, int coordinates)
    {
        values = axis.Values;
        var counts = seen.CountBy(value => value).ToDictionary();
        var total = 0.0;

        // The extra half gives a chance to values that were seen only in other regions.
        var weight = seen.Length + 0.5 * values.Length;
        cumulative = Array.ConvertAll(values, value => total += (counts.GetValueOrDefault(value) + 0.5) / weight);
        (mean, scale) = (seen.Mean(), ScalePerDeviation * PilotSample.Deviation(seen));

        // Unseen values are tried in about one state in four, so that most states are inside the support.
        logisticShare = axis.Kind == AxisKind.Listed ? 0 : values.Length > LargestTable ? 1 : 0.25 / coordinates;
    }

    public double Draw(double anchor, StartShape shape, Rng rng)
    {
        if (rng.NextDouble() < StayShare(shape))
        {
            return anchor;
        }

        if (rng.NextDouble() >= logisticShare)
        {
            return values[Categorical.SampleWithCumulativeDistribution(rng, cumulative)];
        }

        var (centre, width) = Logistic(anchor, shape);
        var uniform = rng.NextDouble();
        return Math.Round(centre + width * Math.Log(uniform / (1 - uniform)));
    }

    public double LogChance(double value, double anchor, StartShape shape)
    {
        var index = Array.BinarySearch(values, value);
        var inTable = index < 0 ? 0 : cumulative[index] - (index > 0 ? cumulative[index - 1] : 0);
        var stay = StayShare(shape);
        var listed = Math.Log((value == anchor ? stay : 0) + (1 - stay) * (1 - logisticShare) * inTable);
        if (logisticShare == 0)
        {
            return listed;
        }

        // The difference of the logistic function at the two ends of the value's cell, without cancellation.
        var (centre, width) = Logistic(anchor, shape);
        var (near, far) = ((Math.Abs(value - centre) - 0.5) / width, (Math.Abs(value - centre) + 0.5) / width);
        var inCell = Logs.Logistic(-near) + Logs.Logistic(far) + Math.Log(1 - Math.Exp(-1 / width));
        return Logs.Sum(listed, Math.Log((1 - stay) * logisticShare) + inCell);
    }

    /// <summary>Labels have no neighbours, so a law near the anchor keeps most of them as they are.</summary>
    private double StayShare(StartShape shape) =>
        shape.Centre == StartCentre.Anchor && logisticShare < 1 ? Math.Max(0, 1 - shape.Width) : 0;

    private (double Centre, double Width) Logistic(double anchor, StartShape shape) =>
        (shape.Centre == StartCentre.Anchor ? anchor : mean, Math.Max(LeastScale, shape.Width * scale));
}
