using MathNet.Numerics.Statistics;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>How far a fault moves its statistic's mean, measured with no check of the library's.</summary>
internal static class Bias
{
    private const int Chains = 200;
    private const int BurnIn = 1000;
    private const int Draws = 10_000;

    /// <summary>The bias in deviations of the statistic, if independent chains put it more than four standard errors from 0.</summary>
    public static string Describe(Specimen specimen)
    {
        var (mean, deviation) = Enumerable.Range(0, Chains)
            .Select(
                chain => specimen.Faulty.Run(new Rng(0, "bias", chain))
                    .Skip(BurnIn).Take(Draws).Average(specimen.Statistic.Evaluate))
            .MeanStandardDeviation();
        return Math.Abs(mean - specimen.Mean) > 4 * deviation / Math.Sqrt(Chains)
            ? $"{(mean - specimen.Mean) / Math.Sqrt(specimen.Variance):+0.00;-0.00}"
            : "none seen";
    }
}
