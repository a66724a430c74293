namespace McmcAssert.Calibration;

/// <summary>The assertions that plan and run a chain. Tolerances are shares of the statistic's deviation.</summary>
internal sealed class ChainAssertion(string kind, bool stopsEarly) : Assertion(stopsEarly ? $"{kind}, StopEarly" : kind)
{
    public const string Main = "EstimateWithin";
    public const string Biased = "EstimateWithin, bias of 2·tol";

    private const string Precision = "EstimateWithin, no expected value";
    private const string Above = "MeanAbove";
    private const string Below = "MeanBelow";
    private const string Quantile = "QuantileWithin";
    private const string Distribution = "DistributionWithin";
    private const string Comparison = "SameMean";

    public static IEnumerable<Assertion> All =>
    [
        .. new[] { Main, Biased, Precision, Above, Below, Quantile, Distribution, Comparison }.Select(kind => new ChainAssertion(kind, stopsEarly: false)),
        .. new[] { Main, Biased, Quantile, Distribution, Comparison }.Select(kind => new ChainAssertion(kind, stopsEarly: true)),
    ];

    protected override bool IsVariation => kind is not (Main or Biased);

    public override Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha)
    {
        var applies = facts != Facts.ReversibleOnly || (kind == Main && sampler.HasGapRoute);
        var trial = applies ? Check(sampler, facts, alpha) : null;
        return trial is null ? null : options => trial(options with { StopEarly = stopsEarly });
    }

    /// <summary>The upper quartile; on a discrete law, the middle of its atom.</summary>
    public static (double Q, double Value) Quartile(Case sampler)
    {
        var (low, high) = (sampler.Mean - 100 * sampler.Deviation, sampler.Mean + 100 * sampler.Deviation);
        for (var i = 0; i < 60; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = sampler.Cdf(middle) >= 0.75 ? (low, middle) : (middle, high);
        }

        return ((sampler.Cdf(low) + sampler.Cdf(high)) / 2, high);
    }

    private Trial Check<T>(Case<T> sampler, Facts facts, double alpha)
    {
        var (chain, f) = sampler.With(facts);
        var (mean, fine, tol) = (sampler.Mean, sampler.Deviation / 20, sampler.Deviation / 5);
        return kind switch
        {
            Main => Passes(options => Mcmc.EstimateWithin(mean, chain, f, fine, alpha, options)),
            Biased => Fails(options => Mcmc.EstimateWithin(mean + 2 * fine * Direction(options), chain, f, fine, alpha, options)),
            Precision => Judged(options => Mcmc.EstimateWithin(chain, f, tol, alpha, options), verdict => Math.Abs(verdict.Estimate - mean) < tol),
            Above => Passes(options => Mcmc.MeanAbove(mean, chain, f, tol, alpha, options)),
            Below => Passes(options => Mcmc.MeanBelow(mean, chain, f, tol, alpha, options)),
            Distribution => Passes(options => Mcmc.DistributionWithin(sampler.Cdf, chain, f, 0.1, alpha, options, gridPoints: 9)),
            Comparison => Passes(options => Mcmc.SameMean(chain, chain, f, 2 * tol, alpha, options)),
            _ => QuantileTrial(sampler, facts, 1.5 * tol, alpha),
        };

        // A skewed statistic errs more to one side, so the seeds take turns, unless the range has no room below.
        int Direction(McmcOptions options) => options.Seed % 2 == 1 && sampler.Cdf(mean - 2 * fine) > 0 ? -1 : 1;
    }

    private static Trial QuantileTrial<T>(Case<T> sampler, Facts facts, double tol, double alpha)
    {
        var ((chain, f), (q, value)) = (sampler.With(facts), Quartile(sampler));
        double? margin = facts == Facts.Declared ? Math.Min(q - sampler.Cdf(value - tol), sampler.Cdf(value + tol) - q) : null;
        return Passes(options => Mcmc.QuantileWithin(value, chain, f, q, tol, alpha, options, margin));
    }
}
