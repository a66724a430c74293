using MathNet.Numerics.Distributions;

namespace McmcAssert.Calibration;

/// <summary>Five moments at once, of samplers that are called for whole runs.</summary>
internal sealed class MomentsAssertion() : Assertion("MomentsWithin, whole runs")
{
    public override IReadOnlyList<Case> Samplers { get; } =
    [
        Of("adaptive Metropolis", WholeRunSamplers.AdaptiveMetropolis),
        Of("stretch-move ensemble", (seed, draws) => WholeRunSamplers.Ensemble(seed, draws)),
    ];

    public override Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha) => facts == Facts.Nothing && sampler.Chain is Chain<double[]> chain
        ? Passes(options => Mcmc.MomentsWithin(WholeRunSamplers.Mean, WholeRunSamplers.Covariance, chain, 0.05, alpha, options))
        : null;

    private static Case<double[]> Of(string name, Func<int, int, double[][]> run)
    {
        var chain = Chain.FromRuns<double[]>(run, WholeRunSamplers.WarmUp);
        return new(name, 1, 1, x => Normal.CDF(1, 1, x), chain, new("x[0]", x => x[0])) { DeclaredChain = chain };
    }
}
