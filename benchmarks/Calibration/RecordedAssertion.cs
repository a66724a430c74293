namespace McmcAssert.Calibration;

/// <summary>
/// The assertions on a run of fixed length: four chains of 4,000 draws after warm-up, thinned as a user would for a slow chain.
/// The tolerance is loose, so for a mean the interval must hold the truth as well.
/// </summary>
internal sealed class RecordedAssertion(string name, RecordedMethod? method) : Assertion(name)
{
    private const int Chains = 4;
    private const int Draws = 4000;
    private const int WarmUp = 200;

    public static IEnumerable<Assertion> All =>
    [
        new RecordedAssertion("EstimateWithin, recorded draws", RecordedMethod.FiniteSample),
        new RecordedAssertion("EstimateWithin, recorded, asymptotic", RecordedMethod.Asymptotic),
        new RecordedAssertion("Converged (no alpha)", null),
    ];

    public override Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha)
    {
        var needed = Mcmc.PlanEstimateWithin(sampler.Mean, sampler.DeclaredChain, sampler.DeclaredStatistic, sampler.Deviation / 20, 0.05).TotalSteps;
        var chain = sampler.Chain.Thinned((int)(needed / 30_000) | 1);
        return facts != Facts.Nothing || (method is null && alpha != Cell.Alphas[0]) ? null
            : method is not { } chosen ? Passes(options => Mcmc.Converged(Record(options), options))
            : Judged(
                options => Mcmc.EstimateWithin(sampler.Mean, Record(options), sampler.Deviation, alpha, options, chosen),
                verdict => verdict.Findings[0].Lower < sampler.Mean && sampler.Mean < verdict.Findings[0].Upper);

        RecordedDraws Record(McmcOptions options) => new(sampler.Statistic.Name, Enumerable.Range(0, Chains).Select(index =>
            chain.Run(new Rng(options.Seed!.Value, "recorded", index)).Skip(WarmUp).Take(Draws).Select(sampler.Statistic.Evaluate).ToArray()));
    }
}
