using MathNet.Numerics.Statistics.Mcmc;
using McmcAssert;
using McmcAssert.ReferenceModels;

namespace SuiteSample;

/// <summary>Math.NET's samplers, each set up for a target. Every chain starts at an exact draw.</summary>
internal static class MathNetSamplers
{
    // begin-snippet: suite-adapter
    public static Chain<double[]> Metropolis(TestTarget target)
    {
        var size = 2.4 / Math.Sqrt(target.Dimension);
        return Chain.FromSampler(
            rng => new MetropolisSampler<double[]>(
                target.Draw(rng),
                target.LogDensity,
                x => [.. x.Select((value, i) => value + size * target.Scale[i] * rng.NextGaussian())])
            { RandomSource = rng },
            sampler => sampler.Sample());
    }
    // end-snippet

    /// <summary>The proposal drifts upwards, so that the Hastings correction has work to do.</summary>
    public static Chain<double[]> MetropolisHastings(TestTarget target)
    {
        const double Drift = 0.3;
        double[] steps = [.. target.Scale.Select(scale => 2 * scale / Math.Sqrt(target.Dimension))];
        var drift = Drift / Math.Sqrt(target.Dimension);
        return Chain.FromSampler(
            rng => new MetropolisHastingsSampler<double[]>(
                target.Draw(rng),
                target.LogDensity,
                (to, from) => -steps.Select((step, i) => Math.Pow((to[i] - from[i]) / step - drift, 2)).Sum() / 2,
                x => [.. x.Select((value, i) => value + steps[i] * (drift + rng.NextGaussian()))])
            { RandomSource = rng },
            sampler => sampler.Sample());
    }

    public static Chain<double[]> Slice(TestTarget target) => Chain.FromSampler(
        rng => new UnivariateSliceSampler(target.Draw(rng)[0], x => target.LogDensity([x]), 2 * target.Scale[0])
        {
            RandomSource = rng,
        },
        sampler => new[] { sampler.Sample() });

    /// <summary>It takes its own numerical derivatives.</summary>
    public static Chain<double[]> ScalarHamiltonian(TestTarget target, double pSdv = 1) => Chain.FromSampler(
        rng => new UnivariateHybridMC(
            target.Draw(rng)[0], x => target.LogDensity([x]), 5, 0.2 * target.Scale[0], 0, pSdv, rng),
        sampler => new[] { sampler.Sample() });

    /// <summary>It has one step size for all coordinates, and wants the gradient of the negated log density.</summary>
    public static Chain<double[]> Hamiltonian(TestTarget target, double pSdv = 1) => Chain.FromSampler(
        rng => new HybridMC(
            target.Draw(rng),
            target.LogDensity,
            5,
            0.2 * target.Scale.Min(),
            0,
            [.. target.Scale.Select(_ => pSdv)],
            rng,
            (_, x) => Array.ConvertAll(target.Gradient(x), slope => -slope)),
        sampler => sampler.Sample());
}
