using MathNet.Numerics.Distributions;

namespace McmcAssert.Calibration;

/// <summary>The checks that take no true value. Each brings its own samplers, since it needs a density or a model to go with them.</summary>
internal sealed class NoAnswerAssertion(string name, params IReadOnlyList<Case> samplers) : Assertion(name)
{
    private const double Tol = 0.05;
    private const int DrawsPerFit = 20;

    public static IEnumerable<Assertion> All =>
    [
        new NoAnswerAssertion(
            "Targets",
            Targets("Metropolis, normal", x => -x * x / 2, rng => rng.NextGaussian()),
            Targets("Metropolis, exponential", x => x > 0 ? -x : double.NegativeInfinity, rng => Exponential.Sample(rng, 1)),
            Targets("Metropolis, Student t, 3 d.f.", x => -2 * Math.Log(3 + x * x), rng => StudentT.Sample(rng, 0, 1, 3)),
            Targets("adaptive Metropolis, whole runs", WholeRunSamplers.AdaptiveMetropolis)),
        new NoAnswerAssertion("Targets, shift of 2·tol", new Whole("Metropolis, normal", alpha => Fails(
            options => Mcmc.Targets(x => -Math.Pow(x - 2 * Tol, 2) / 2, StandardNormal(step: 2.4), Tol, alpha, options)))),
        new NoAnswerAssertion("TargetsExactly", new Whole("Metropolis, six random weights", _ => Passes(RandomRing))),
        new NoAnswerAssertion(
            "Calibrated",
            new Whole("Metropolis fit", alpha => Passes(options => Calibrated(step: 2.4, shift: 0, alpha, options))),
            new Whole("sticky Metropolis fit", alpha => Passes(options => Calibrated(step: 0.1, shift: 0, alpha, options)))),

        // A shift of b deviations gives a mean rank of Φ(−b/√2).
        new NoAnswerAssertion("Calibrated, bias of 2·tol", new Whole("Metropolis fit", alpha => Fails(
            options => Calibrated(step: 2.4, shift: Math.Sqrt(2) * Normal.InvCDF(0, 1, 0.5 + 2 * Tol), alpha, options)))),

        // A prior 1.56 times too wide gives the data this weight, and the distance from its median a mean rank of 0.4.
        new NoAnswerAssertion("Calibrated, prior off by 2·tol", new Whole("Metropolis fit", alpha => Fails(
            options => Calibrated(step: 2.4, shift: 0, alpha, options, weight: 0.71)))),
    ];

    public override IReadOnlyList<Case> Samplers => samplers;

    public override Trial? TrialOf<T>(Case<T> sampler, Facts facts, double alpha) => null;

    private static Whole Targets(string name, Func<double, double> logDensity, Func<Rng, double> start) =>
        new(name, alpha => Passes(options => Mcmc.Targets(logDensity, Metropolis(logDensity, start, step: 2.4), Tol, alpha, options)));

    private static Whole Targets(string name, Func<int, int, double[][]> run) => new(name, alpha => Passes(
        options => Mcmc.Targets(WholeRunSamplers.LogDensity, Chain.FromRuns<double[]>(run, WholeRunSamplers.WarmUp), Tol, alpha, options)));

    private static Chain<double> StandardNormal(double step) => Metropolis(x => -x * x / 2, rng => rng.NextGaussian(), step);

    private static Chain<double> Metropolis(Func<double, double> logDensity, Func<Rng, double> start, double step) => Chain.Create(start, (x, rng) =>
    {
        var y = x + step * rng.NextGaussian();
        return Math.Log(rng.NextDouble()) < logDensity(y) - logDensity(x) ? y : x;
    });

    /// <summary>The check has no randomness to speak of, so the seed chooses the target.</summary>
    private static Verdict RandomRing(McmcOptions options)
    {
        var choosing = new Rng(options.Seed!.Value, "weights");
        double[] logWeights = [.. Enumerable.Range(0, 6).Select(_ => 3 * choosing.NextGaussian())];
        return Mcmc.TargetsExactly(state => logWeights[state], Enumerable.Range(0, 6), Step, options);

        int Step(int state, Rng rng)
        {
            var next = (state + (rng.NextDouble() < 0.5 ? 1 : 5)) % 6;
            return Math.Log(rng.NextDouble()) < logWeights[next] - logWeights[state] ? next : state;
        }
    }

    /// <summary>With mu ~ N(0, 1) and y ~ N(mu, 1), the posterior is N(y/2, ½).</summary>
    /// <param name="shift">Of the fit, in posterior deviations.</param>
    /// <param name="weight">The share of the fit's mean that comes from y, which is also its variance.</param>
    private static Verdict Calibrated(double step, double shift, double alpha, McmcOptions options, double weight = 0.5)
    {
        var noise = StandardNormal(step);
        return Mcmc.Calibrated(
            prior: rng => rng.NextGaussian(),
            data: (mu, rng) => mu + rng.NextGaussian(),
            fit: (y, seed, _) => noise.Run(new Rng(seed)).Select(z => weight * y + Math.Sqrt(weight) * (z + shift)),
            statistics: [new("mu", s => s.Parameter), new("log-likelihood", s => -Math.Pow(s.Data - s.Parameter, 2) / 2)],
            Tol, alpha, options, DrawsPerFit);
    }

    /// <summary>A sampler together with its check, for each alpha. It has no statistic, and so no law.</summary>
    private sealed record Whole(string Name, Func<double, Trial> TrialAt) : Case(Name, double.NaN, double.NaN, _ => double.NaN)
    {
        public override Trial? TrialOf(Assertion assertion, Facts facts, double alpha) => facts == Facts.Nothing ? TrialAt(alpha) : null;
    }
}
