namespace Samplers;

/// <summary>A gradient for models that have none.</summary>
public static class CentralDifferences
{
    public static double[] Gradient(Func<double[], double> f, double[] x, double step)
    {
        var slopes = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            double[] above = [.. x], below = [.. x];
            above[i] += step;
            below[i] -= step;
            slopes[i] = (f(above) - f(below)) / (2 * step);
        }

        return slopes;
    }
}
