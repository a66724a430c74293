namespace Samplers;

/// <summary>Slice sampling of one coordinate after another, by stepping out and shrinking (Neal 2003).</summary>
/// <param name="widths">The size of a step out in each coordinate.</param>
/// <param name="mostWidths">The longest bracket, in those steps.</param>
public sealed class Slice(Func<double[], double> logDensity, double[] widths, int mostWidths)
{
    /// <summary>Changes the state in place.</summary>
    public double[] Step(double[] x, Random random)
    {
        for (var i = 0; i < x.Length; i++)
        {
            Update(x, i, random);
        }

        return x;
    }

    private void Update(double[] x, int i, Random random)
    {
        var (start, width) = (x[i], widths[i]);
        var height = logDensity(x) + Math.Log(random.NextDouble());
        var left = start - width * random.NextDouble();
        var right = left + width;
        var stepsLeft = random.Next(mostWidths);
        for (var steps = stepsLeft; steps > 0 && IsInSlice(left); steps--)
        {
            left -= width;
        }

        for (var steps = mostWidths - 1 - stepsLeft; steps > 0 && IsInSlice(right); steps--)
        {
            right += width;
        }

        while (!IsInSlice(left + (right - left) * random.NextDouble()))
        {
            (left, right) = x[i] < start ? (x[i], right) : (left, x[i]);
        }

        // Leaves the state at the value that it was asked about.
        bool IsInSlice(double value)
        {
            x[i] = value;
            return logDensity(x) >= height;
        }
    }
}
