namespace McmcAssert.Calibration;

/// <summary>The sandwich check. Its interval must hold the truth as well, which implies both of its error rates.</summary>
internal sealed class SandwichAssertion() : Assertion("SandwichWithin")
{
    private static readonly MonotoneStatistic<int> State = MonotoneStatistic.Increasing((int x) => x);

    /// <summary>Null for an antithetic chain, which has no monotone update.</summary>
    public static Sandwich<int>? TwoState(double gap, double mean) => gap > 1
        ? null
        : Sandwich.Monotone(() => 0, () => 1, (x, rng) => rng.NextDouble() < gap * mean + (1 - gap) * x ? 1 : 0);

    public static Sandwich<int> Ehrenfest(int balls) =>
        Sandwich.Monotone(() => 0, () => balls, (count, rng) => count - (rng.Next(balls) < count ? 1 : 0) + rng.Next(2));

    public override Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha) => facts != Facts.Declared || sampler.Sandwich is not { } sandwich
        ? null
        : Judged(
            options => Mcmc.SandwichWithin(sampler.Mean, sandwich, State, sampler.Deviation / 5, alpha, options),
            verdict => verdict.Findings[0].Lower <= sampler.Mean && sampler.Mean <= verdict.Findings[0].Upper);
}
