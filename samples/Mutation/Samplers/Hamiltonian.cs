using MathNet.Numerics.Distributions;

namespace Samplers;

/// <summary>Hamiltonian Monte Carlo with a diagonal metric.</summary>
/// <param name="steps">
/// The size of a leap in each coordinate. Each trajectory varies it, so that none is periodic.
/// </param>
public sealed class Hamiltonian(
    Func<double[], double> logDensity, Func<double[], double[]> gradient, double[] steps, int leaps)
{
    public double[] Step(double[] x, Random random)
    {
        var momentum = new double[x.Length];
        Normal.Samples(random, momentum, 0, 1);
        var before = Energy(x, momentum);
        var size = 0.5 + random.NextDouble();
        double[] y = [.. x];
        var force = gradient(y);
        for (var leap = 0; leap < leaps; leap++)
        {
            Advance(momentum, force, size / 2);
            Advance(y, momentum, size);
            force = gradient(y);
            Advance(momentum, force, size / 2);
        }

        return Math.Log(random.NextDouble()) < before - Energy(y, momentum) ? y : x;
    }

    private void Advance(double[] values, double[] rates, double time)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] += time * steps[i] * rates[i];
        }
    }

    private double Energy(double[] x, double[] momentum) => momentum.Sum(p => p * p) / 2 - logDensity(x);
}
