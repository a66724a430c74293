using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>The tests that samplers commonly get: one run of a round length, judged as if its draws were independent.</summary>
internal static class UsualPractice
{
    public const int Draws = 10_000;
    public const int BurnIn = 1000;

    /// <summary>Fails if the average is off by more than a tenth of the statistic's deviation.</summary>
    public static (Outcome, long) FixedTolerance(Specimen specimen, Chain<double[]> chain, long seed) =>
        Judge(Math.Abs(Run(specimen, chain, seed).Average() - specimen.Mean) <= Math.Sqrt(specimen.Variance) / 10);

    /// <summary>The one-sample test at the 1% level, whose large-sample limit for √n·D is 1.628.</summary>
    public static (Outcome, long) KolmogorovSmirnov(Specimen specimen, Chain<double[]> chain, long seed)
    {
        double below = 0, distance = 0;
        foreach (var (value, count) in Run(specimen, chain, seed).CountBy(value => value).OrderBy(tie => tie.Key))
        {
            distance = Math.Max(distance, Math.Abs(below / Draws - specimen.DistributionFunction(Math.BitDecrement(value))));
            below += count;
            distance = Math.Max(distance, Math.Abs(below / Draws - specimen.DistributionFunction(value)));
        }

        return Judge(Math.Sqrt(Draws) * distance <= 1.628);
    }

    private static IEnumerable<double> Run(Specimen specimen, Chain<double[]> chain, long seed) =>
        chain.Run(new Rng(seed, "usual practice")).Skip(BurnIn).Take(Draws).Select(specimen.Statistic.Evaluate);

    private static (Outcome, long) Judge(bool passed) => (passed ? Outcome.Passed : Outcome.Failed, BurnIn + Draws);
}
