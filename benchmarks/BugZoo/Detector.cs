using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>One way of testing a sampler. Every detector is given the same statistic and the same truth.</summary>
/// <param name="Run">Tests a specimen's correct or faulty chain with a seed.</param>
internal sealed record Detector(string Name, Func<Specimen, Chain<double[]>, long, (Outcome Outcome, long Steps)> Run)
{
    private const double Alpha = 1e-4;

    /// <summary>The library's checks, with nothing declared.</summary>
    public static IReadOnlyList<Detector> Checks { get; } =
    [
        Check(
            "EstimateWithin",
            (specimen, chain, options) => Mcmc.EstimateWithin(specimen.Mean, chain, specimen.Statistic, Tolerance(specimen), Alpha, options)),
        Check("DistributionWithin", (specimen, chain, options) =>
            Mcmc.DistributionWithin(specimen.DistributionFunction, chain, specimen.Statistic, 0.025, Alpha, options, gridPoints: 9)),
        Invariance("LeavesInvariant", InvarianceTest.TwoSample),
        Invariance("LeavesInvariant, ranks", InvarianceTest.Rank) with { AppliesTo = specimen => specimen.IsReversible },
    ];

    public static IReadOnlyList<Detector> Usual { get; } =
    [
        new("Fixed tolerance", UsualPractice.FixedTolerance),
        Check(
            "R-hat and ESS",
            (specimen, chain, options) =>
                Mcmc.Converged(chain, specimen.Statistic, UsualPractice.Draws / 4, options, burnIn: UsualPractice.BurnIn)),
        new("KS test", UsualPractice.KolmogorovSmirnov),
    ];

    public Func<Specimen, bool> AppliesTo { get; private init; } = _ => true;

    /// <summary>A twentieth of the statistic's deviation. A check promises to catch 2·tol, so a bias of 0.02 needs a tolerance of 0.01.</summary>
    private static double Tolerance(Specimen specimen) => specimen.Name == "Variance 2% too high" ? 0.01 : Math.Sqrt(specimen.Variance) / 20;

    /// <summary>
    /// Three times the default costs about what the other checks do. Endless adaptation has a
    /// bias of only 0.02 deviations, and needs more.
    /// </summary>
    private static int Replicates(Specimen specimen) => specimen.Name == "Adaptation never stops" ? 90_000 : 30_000;

    private static Detector Invariance(string name, InvarianceTest test) => Check(name, (specimen, chain, options) =>
        Mcmc.LeavesInvariant(specimen.Target, chain, [specimen.Statistic], Alpha, options, new() { Test = test, Replicates = Replicates(specimen) }));

    private static Detector Check(string name, Func<Specimen, Chain<double[]>, McmcOptions, Verdict> check) => new(name, (specimen, chain, seed) =>
    {
        var verdict = check(specimen, chain, new() { Seed = seed, MaxDegreeOfParallelism = 1 });
        return (verdict.Outcome, verdict.Steps);
    });
}
