using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using McmcAssert.Bounds;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Calibration;

/// <summary>
/// The steps that checks take with nothing declared, against the run length that the normal approximation gives at the
/// true variance.
/// </summary>
internal static class Costs
{
    private const double Alpha = 1e-6;
    private const int Seeds = 201;

    private static readonly RandomWalk Readme = new(x => -x * x / 2, 2.4, (-6, 6));
    private static readonly RandomWalk Exponential = new(x => x < 0 ? double.NegativeInfinity : -x, 2, (0, 24));
    private static readonly RandomWalk Laplace = new(x => -Math.Abs(x), 3, (-18, 18));
    private static readonly RandomWalk ShortSteps = Readme with { Step = 0.3 };

    public static IEnumerable<string> Lines()
    {
        yield return "| Sampler and statistic | tol | N | Steps ÷ N | 90% | With StopEarly | 90% |";
        yield return "|---|--:|--:|--:|--:|--:|--:|";
        yield return Row("Normal, x² (the README's)", Readme, rng => rng.NextGaussian(), x => x * x, 1, 0.05);
        yield return Row("Normal, x", Readme, rng => rng.NextGaussian(), x => x, 0, 0.05);
        yield return Row("Normal, P(−1 < x < 1)", Readme, rng => rng.NextGaussian(), x =>
            Math.Abs(x) < 1 ? 1 : 0, 1 - 2 * Normal.CDF(0, 1, -1), 0.01);
        yield return Row("Exponential, x", Exponential, _ => 1, x => x, 1, 0.05);
        yield return Row("Laplace, abs(x)", Laplace, _ => 0, Math.Abs, 1, 0.05);
        yield return Row("Normal with short steps from 3, x", ShortSteps, _ => 3, x => x, 0, 0.05);
        yield return Row("The same, at a loose tol", ShortSteps, _ => 3, x => x, 0, 0.1);
        var model = ClosedForm.Autoregressive(0.3);
        yield return Row("AR(0.3), x", model.Chain, x => x, 0, 0.1, model.AsymptoticVariance);
        yield return "";
        yield return Failures();
        yield return DeclaredTwoStates();
        yield return FiveMoments();
        yield return FourRecordedChains();
    }

    private static string Row(
        string name, RandomWalk walk, Func<Rng, double> start, Func<double, double> f, double mean, double tol) =>
        Row(name, walk.From(start), f, mean, tol, walk.AsymptoticVariance(f));

    private static string Row(
        string name, Chain<double> chain, Func<double, double> f, double mean, double tol, double asymptoticVariance)
    {
        var normal = NormalApproximation.Steps(asymptoticVariance, tol, Alpha);
        return $"| {name} | {tol} | {normal:N0} | {Multiples(stopsEarly: false)} | {Multiples(stopsEarly: true)} |";

        string Multiples(bool stopsEarly)
        {
            var steps = Steps(
                options => Mcmc.EstimateWithin(mean, chain, f, tol, Alpha, options with { StopEarly = stopsEarly }));
            return $"{steps.Median() / normal:F2} | {steps.Percentile(90) / normal:F2}";
        }
    }

    private static string Failures()
    {
        var medians =
            from bias in (double[])[0.1, 1]
            from stopsEarly in (bool[])[false, true]
            let steps = Enumerable.Range(0, Seeds / 4).AsParallel().Select(seed => (double)Fail(bias, stopsEarly, seed))
            select $"{steps.Median():N0} at a bias of {bias}{(stopsEarly ? " with StopEarly" : "")}";
        return $"Failures of the README's x², in steps: {string.Join(", ", medians)}.";

        static long Fail(double bias, bool stopsEarly, int seed) => Mcmc.EstimateWithin(
            1 + bias, Readme.From(rng => rng.NextGaussian()), x => x * x, 0.05, Alpha,
            new() { Seed = seed, StopEarly = stopsEarly, MaxDegreeOfParallelism = 1 }).Steps;
    }

    private static string DeclaredTwoStates()
    {
        var model = ClosedForm.TwoState(gap: 0.1, mean: 0.5);
        var normal = NormalApproximation.Steps(model.AsymptoticVariance, 0.01, Alpha);
        var whole = Mcmc.PlanEstimateWithin(0.5, model.DeclaredChain, x => x == 1, 0.01, Alpha).TotalSteps;
        var early = Steps(options => Mcmc.EstimateWithin(
            0.5, model.DeclaredChain, x => x == 1, 0.01, Alpha, options with { StopEarly = true })).Average();
        return $"Two states with a declared gap: {whole:N0} steps ({(double)whole / normal:F2} N), or on average "
            + $"{early:N0} ({early / normal:F2} N) with StopEarly.";
    }

    private static string FiveMoments()
    {
        var chain = Chain.FromRuns<double[]>(WholeRunSamplers.AdaptiveMetropolis, WholeRunSamplers.WarmUp);
        var (mean, covariance) = (WholeRunSamplers.Mean, WholeRunSamplers.Covariance);
        const double Tol = 0.05;
        Expectation<double[]>[] moments =
        [
            .. Enumerable.Range(0, 2).Select(
                i => new Expectation<double[]>(mean[i], "a mean", x => x[i], Tol * Math.Sqrt(covariance[i, i]))),
            .. new[] { (Row: 0, Column: 0), (Row: 0, Column: 1), (Row: 1, Column: 1) }.Select(
                at => new Expectation<double[]>(
                covariance[at.Row, at.Column], "a covariance",
                x => (x[at.Row] - mean[at.Row]) * (x[at.Column] - mean[at.Column]),
                2 * Tol * Math.Sqrt(covariance[at.Row, at.Row] * covariance[at.Column, at.Column]))),
        ];
        var together = Steps(options => Mcmc.MomentsWithin(mean, covariance, chain, Tol, Alpha, options)).Median();
        var dearest = moments.Max(
            moment => Steps(options => Mcmc.EstimatesWithin([moment], chain, Alpha, options)).Median());
        return $"Five moments of adaptive Metropolis: {together:N0} steps, {together / dearest:F2} times the dearest "
            + $"alone ({dearest:N0}).";
    }

    private static string FourRecordedChains()
    {
        var chain = Readme.From(rng => rng.NextGaussian());
        var needs = Enumerable.Range(0, 21).Select(seed =>
        {
            var draws = new RecordedDraws("x²", Enumerable.Range(0, 4).Select(
                i => chain.Run(new Rng(seed, "recorded", i)).Take(50_000).Select(x => x * x).ToArray()));
            return (Finite: Needed(RecordedMethod.FiniteSample), Asymptotic: Needed(RecordedMethod.Asymptotic));

            double Needed(RecordedMethod method) =>
                Mcmc.EstimateWithin(1, draws, 0.05, Alpha, method: method).Plan!.TotalSteps;
        }).ToList();
        return $"Four recorded chains of the README's x²: {needs.Select(need => need.Finite).Median():N0} draws, "
            + $"{needs.Select(need => need.Finite / need.Asymptotic).Median():F2} times those of the "
            + "asymptotic method.";
    }

    private static double[] Steps(Func<McmcOptions, Verdict> check) =>
        [.. Enumerable.Range(0, Seeds).AsParallel().Select(
            seed => (double)check(new() { Seed = seed, MaxDegreeOfParallelism = 1 }).EnsurePassed().Steps)];
}
