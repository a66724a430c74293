using MathNet.Numerics.Distributions;

namespace Samplers;

/// <summary>Metropolis–Hastings with a proposal that drifts along the gradient, and so is not symmetric.</summary>
/// <param name="steps">The proposal's deviation in each coordinate.</param>
public sealed class Langevin(Func<double[], double> logDensity, Func<double[], double[]> gradient, double[] steps)
{
    public double[] Step(double[] x, Random random)
    {
        var forward = Drifted(x);
        var y = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            y[i] = Normal.Sample(random, forward[i], steps[i]);
        }

        var logHastings = LogProposal(x, Drifted(y)) - LogProposal(y, forward);
        return Math.Log(random.NextDouble()) < logDensity(y) - logDensity(x) + logHastings ? y : x;
    }

    private double[] Drifted(double[] x)
    {
        var mean = gradient(x);
        for (var i = 0; i < x.Length; i++)
        {
            mean[i] = x[i] + steps[i] * steps[i] * mean[i] / 2;
        }

        return mean;
    }

    private double LogProposal(double[] to, double[] mean)
    {
        var sum = 0.0;
        for (var i = 0; i < to.Length; i++)
        {
            var z = (to[i] - mean[i]) / steps[i];
            sum -= z * z / 2;
        }

        return sum;
    }
}
