namespace McmcAssert.ReferenceModels;

/// <summary>Turns coordinates 0 and 1 by an angle, then 1 and 2, and so on, which mixes a state of any size.</summary>
internal sealed class Rotation(double radians)
{
    private readonly double sin = Math.Sin(radians);
    private readonly double cos = Math.Cos(radians);

    public double[] Apply(double[] x)
    {
        double[] y = [.. x];
        for (var i = 1; i < y.Length; i++)
        {
            (y[i - 1], y[i]) = (cos * y[i - 1] - sin * y[i], sin * y[i - 1] + cos * y[i]);
        }

        return y;
    }

    public double[] Undo(double[] y)
    {
        double[] x = [.. y];
        for (var i = x.Length - 1; i > 0; i--)
        {
            (x[i - 1], x[i]) = (cos * x[i - 1] + sin * x[i], cos * x[i] - sin * x[i - 1]);
        }

        return x;
    }

    /// <summary>The standard deviations after turning, if the coordinates were uncorrelated before.</summary>
    public double[] Spreads(IReadOnlyList<double> before)
    {
        double[] after = [.. before];
        for (var i = 1; i < after.Length; i++)
        {
            var (first, second) = (after[i - 1], after[i]);
            (after[i - 1], after[i]) = (double.Hypot(cos * first, sin * second), double.Hypot(
                sin * first, cos * second));
        }

        return after;
    }
}
