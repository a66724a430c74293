using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>The tests that samplers commonly get. They cannot choose a run length, so they are given one.</summary>
internal static class UsualPractice
{
    private const int BurnIn = 1000;
    private const int Chains = 4;

    /// <param name="steps">For each test, burn-in included.</param>
    public static Detector[] With(int steps) =>
    [
        new("Average", trial => (Average(trial, steps), steps)) { HasOwnSetting = Detector.NeedsFinerTolerance },
        Detector.Check("R-hat", trial => Mcmc.Converged(trial.Chain, trial.Specimen.Statistic, steps / Chains - BurnIn, trial.Options, burnIn: BurnIn)),
        new("KS", trial => (KolmogorovSmirnov(trial.Specimen, trial.Chain, trial.Seed, steps), steps)),
    ];

    /// <summary>The one-sample test at the 1% level, whose large-sample limit for √n·D is 1.628. It takes the draws as independent.</summary>
    public static Outcome KolmogorovSmirnov(Specimen specimen, Chain<double[]> chain, long seed, int steps)
    {
        double[] values = [.. Run(specimen, chain, seed, steps)];
        Array.Sort(values);
        var distance = 0.0;
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            while (end < values.Length && values[end] == values[first])
            {
                end++;
            }

            distance = Math.Max(distance, Math.Abs((double)first / values.Length - specimen.DistributionFunction(Math.BitDecrement(values[first]))));
            distance = Math.Max(distance, Math.Abs((double)end / values.Length - specimen.DistributionFunction(values[first])));
        }

        return Judge(Math.Sqrt(values.Length) * distance <= 1.628);
    }

    /// <summary>Fails if one run's average is off by more than the tolerance that <c>EstimateWithin</c> has.</summary>
    private static Outcome Average(Trial trial, int steps) =>
        Judge(Math.Abs(Run(trial.Specimen, trial.Chain, trial.Seed, steps).Average() - trial.Specimen.Mean) <= Detector.Tolerance(trial.Specimen));

    private static IEnumerable<double> Run(Specimen specimen, Chain<double[]> chain, long seed, int steps) =>
        chain.Run(new Rng(seed, "usual practice")).Take(steps).Skip(BurnIn).Select(specimen.Statistic.Evaluate);

    private static Outcome Judge(bool passed) => passed ? Outcome.Passed : Outcome.Failed;
}
