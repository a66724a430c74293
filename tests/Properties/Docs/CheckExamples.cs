using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics.Mcmc;
using McmcAssert.Bounds;
using McmcAssert.Estimators;
using McmcAssert.ReferenceModels;
using static McmcAssert.Calibration.WholeRunSamplers;

namespace McmcAssert.Tests.Docs;

public class CheckExamples
{
    private readonly Chain<double> chain = Samplers.Normal();

    [Fact]
    public void Means()
    {
        // begin-snippet: means
        // Expected value first, as in Assert.Equal.
        Assert.McmcEstimateWithin(1.0, chain, x => x * x, tol: 0.05, alpha: 1e-6);
        Assert.McmcEstimateWithin(0.6827, chain, x => Math.Abs(x) < 1, tol: 0.01, alpha: 1e-6);

        // No expected value: run long enough for this precision, and hand back the estimate.
        double tail = Assert.McmcEstimateWithin(chain, x => x > 2, tol: 0.005, alpha: 0.01).Estimate;

        // The plan alone. Only a pilot is run.
        Plan plan = Mcmc.PlanEstimateWithin(1.0, chain, x => x * x, tol: 0.001, alpha: 1e-6);
        // end-snippet

        Assert.Equal(Normal.CDF(0, 1, -2), tail, 0.005);
        Assert.True(plan.TotalSteps > 1e8);
    }

    [Fact]
    public void Samplers_OfEachKind()
    {
        // begin-snippet: samplers
        // Somebody else's stateful sampler, here Math.NET's. Rng is a System.Random.
        var hmc = Chain.FromSampler(rng => new UnivariateHybridMC(0, x => -x * x / 2, 10, 0.15, 0, 1.0, rng), s => s.Sample());

        // States 0, 1, … from a matrix. Its law, gaps and mixing time are computed exactly.
        var weather = Chain.FromMatrix(new[,] { { 0.9, 0.1 }, { 0.5, 0.5 } });
        // end-snippet

        Assert.McmcEstimateWithin(0, hmc, x => x, tol: 0.1, alpha: 1e-6);
        Assert.McmcEstimateWithin(1.0 / 6, weather, day => day == 1, tol: 0.01, alpha: 1e-6);
    }

    [Fact]
    public void Reference()
    {
        Chain<double[]> runs = Chain.FromRuns((int seed, int draws) => AdaptiveMetropolis(seed, draws), warmUp: 512);

        // begin-snippet: reference
        // Names, means and standard errors. Or ReferencePosterior.Read("eight_schools.mean_value.json").
        var reference = ReferencePosterior.FromMeans(("a", 1.008, 0.01), ("b", -2.03, 0.02));
        Assert.McmcMatchesReference(reference, runs.WithCoordinateNames("a", "b"), tol: 0.1, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void WholeRunsAndMoments()
    {
        // begin-snippet: from-runs
        Chain<double[]> runs = Chain.FromRuns((int seed, int draws) => AdaptiveMetropolis(seed, draws), warmUp: 512);
        // end-snippet

        // begin-snippet: moments
        Assert.McmcMomentsWithin(
            mean: [1, -2], covariance: new[,] { { 1, 1.6 }, { 1.6, 4 } }, runs.WithCoordinateNames("a", "b"), tol: 0.05, alpha: 1e-6);

        // Any list of statistics, each with its expected value and its own tolerance.
        Assert.McmcEstimatesWithin([new(1.0, "a", x => x[0], tol: 0.05), new(0.5, "b > -2", x => x[1] > -2, tol: 0.02)], runs, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void RunLength()
    {
        var runs = Chain.FromRuns<double[]>(AdaptiveMetropolis, warmUp: 512);

        // begin-snippet: run-length
        Assert.McmcEstimateWithin(1.0, runs.WithRunLength(draws: 1000), x => x[0], tol: 0.05, alpha: 1e-6);

        // An event has a range, so this needs no pilot and no declaration.
        var guaranteed = new McmcOptions { RequireGuarantee = true, StopEarly = true };
        Assert.McmcEstimateWithin(
            0.5, chain.WithRunLength(draws: 1000, burnIn: 200), x => x > 0, tol: 0.05, alpha: 1e-6, guaranteed);
        // end-snippet
    }

    [Fact]
    public void QuantileAndDistribution()
    {
        // begin-snippet: quantile
        Assert.McmcQuantileWithin(1.2816, chain, x => x, q: 0.9, tol: 0.05, alpha: 1e-6);
        // end-snippet

        // begin-snippet: distribution
        Assert.McmcDistributionWithin(x => Normal.CDF(0, 1, x), chain, x => x, tol: 0.02, alpha: 1e-6);
        // end-snippet
    }

    [Fact]
    public void Declarations()
    {
        // begin-snippet: declared
        var known = chain.Reversible().WithSpectralGap(0.1).StartsStationary();
        var square = new Statistic<double>("x²", x => x * x).WithVariance(2);

        Verdict v = Mcmc.EstimateWithin(0.5, known, x => x > 0, 0.01, 1e-6, new McmcOptions { Seed = 7 });
        Assert.Equal(Assurance.Guaranteed, v.Assurance);
        Assert.McmcEstimateWithin(1.0, known, square, tol: 0.1, alpha: 1e-6, new McmcOptions { RequireGuarantee = true });
        // end-snippet

        v.Is(Outcome.Passed);
    }

    [Fact]
    public void Baseline()
    {
        // begin-snippet: baseline-options
        Assert.McmcMatchesBaseline(
            chain,
            [new("mean", x => x), new("above 1", x => x > 1)],
            tol: 0.1,
            alpha: 1e-6,
            baseline: new() { MaxSlowdown = 3, Tolerances = new Dictionary<string, double> { ["above 1"] = 0.03 } });
        // end-snippet
    }

    [Fact]
    public void Theorems()
    {
        // begin-snippet: bounds
        var exact = new FiniteChain(new[,] { { 0.95, 0.05 }, { 0.05, 0.95 } });
        double gap = exact.SpectralGap!.Value;

        long sharp = TwoStateBound.Steps(mean: 0.5, min: 0, max: 1, exact.Lambda, tol: 0.01, alpha: 1e-3);
        long bernstein = BernsteinBound.ReversibleSteps(
            exact.Variance(x => x), exact.AsymptoticVariance(x => x), gap, maxDeviation: 0.5, tol: 0.01, alpha: 1e-3);

        Assert.Equal((722_014, 790_494), (sharp, bernstein));
        // end-snippet
    }

    [Fact]
    public void PilotEstimators()
    {
        // begin-snippet: pilot-estimators
        var model = ClosedForm.Autoregressive(0.9);
        double[] pilot = [.. model.Chain.Run(new Rng(seed: 1)).Take(100_000)];

        GapEstimate gap = GapEstimator.SpectralGap(pilot, [.. pilot.Select(x => x * x)]);
        PilotVariance variance = PilotVariance.Estimate(pilot);
        // end-snippet

        // Five standard errors: of the correlation at the estimator's lag of 22, and of a window of 921 lags.
        Assert.Equal(model.SpectralGap!.Value, gap.Gap, 0.02);
        Assert.Equal(1, variance.AsymptoticVariance / model.AsymptoticVariance, 5 * Math.Sqrt(2 * 921 / 90_000.0));
    }
}
