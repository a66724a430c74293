namespace McmcAssert.Calibration;

/// <summary>The invariance tests, on every sampler that starts at an exact draw. Its first state is then an exact draw too.</summary>
internal sealed class InvarianceAssertion(string name, InvarianceTest test) : Assertion($"LeavesInvariant, {name}")
{
    private const int Steps = 4;

    public static IEnumerable<Assertion> All =>
    [
        new InvarianceAssertion("two samples", InvarianceTest.TwoSample),
        new InvarianceAssertion("ranks", InvarianceTest.Rank),
        new InvarianceAssertion("Geweke", InvarianceTest.Geweke),
    ];

    public override Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha)
    {
        if (facts != Facts.Declared || !sampler.StartsAtTarget || (test == InvarianceTest.Rank && !sampler.IsReversible))
        {
            return null;
        }

        // A statistic that never changes is inconclusive, so each stage is sized to see about 20 changes at least.
        double[] values = [.. sampler.Chain.Run(new Rng(0, "sizing")).Take(100_000).Select(sampler.Statistic.Evaluate)];
        var changeRate = values.Zip(values.Skip(1)).Average(pair => pair.First == pair.Second ? 0 : 1);
        var design = new InvarianceOptions
        {
            Test = test,
            Steps = Steps,
            Replicates = (int)Math.Max(128, 20 / changeRate / Steps),
            Stages = 3,
            Growth = 2,
        };
        return Passes(
            options => Mcmc.LeavesInvariant(rng => sampler.Chain.Run(rng).First(), sampler.Chain, [sampler.Statistic], alpha, options, design));
    }
}
