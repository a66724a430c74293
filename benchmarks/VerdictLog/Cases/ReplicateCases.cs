namespace VerdictLog;

/// <summary>The checks on independent replicates. The model is mu ~ N(0, 1) and y ~ N(mu, 1).</summary>
internal static class ReplicateCases
{
    private static readonly double Deviation = Math.Sqrt(0.5);
    private static readonly Statistic<(double Parameter, double Data)> Mu = new("mu", s => s.Parameter);
    private static readonly Statistic<(double Parameter, double Data)> Y = new("y", s => s.Data);
    private static readonly Statistic<(double Parameter, double Data)> Fit =
        new("log-likelihood", s => LogNormal(s.Data - s.Parameter));

    public static void AddTo(CaseList cases)
    {
        AddCalibrated(cases);
        AddInvariance(cases);
    }

    private static double Prior(Rng rng) => rng.NextGaussian();

    private static double Observe(double mu, Rng rng) => mu + rng.NextGaussian();

    private static IEnumerable<double> Posterior(double mean, double deviation, int seed, int draws) =>
        Normal().Run(new Rng(seed)).Take(draws).Select(z => mean + deviation * z);

    private static void AddCalibrated(CaseList cases)
    {
        var fits = new Dictionary<string, Func<double, int, int, IEnumerable<double>>>
        {
            ["right"] = (y, seed, draws) => Posterior(y / 2, Deviation, seed, draws),
            ["too narrow"] = (y, seed, draws) => Posterior(y / 2, Deviation / 2, seed, draws),
            ["too wide"] = (y, seed, draws) => Posterior(y / 2, 2 * Deviation, seed, draws),
            ["biased"] = (y, seed, draws) => Posterior(y / 2 + 0.5, Deviation, seed, draws),
            ["the prior"] = (_, seed, draws) => Posterior(0, 1, seed, draws),
            ["ignores its seed"] = (y, _, draws) => Posterior(y / 2, Deviation, 42, draws),
            ["too few"] = (y, seed, _) => Posterior(y / 2, Deviation, seed, 7),
            ["too many"] = (_, _, draws) => new double[draws + 1],
            ["NaN"] = (_, seed, draws) => Posterior(0, double.NaN, seed, draws),
            ["null"] = (_, _, _) => null!,
            ["throws"] = (_, _, _) => throw new FormatException("No fit."),
        };
        foreach (var (name, fit) in fits)
        {
            cases.AddFixedAndEarly($"Calibrated/fits/{name}", o =>
                Mcmc.Calibrated(Prior, Observe, fit, [Mu, Fit], 0.06, Alpha, o, draws: 20));
        }

        var right = fits["right"];
        cases.Add("Calibrated/fits/data unused", o => Mcmc.Calibrated(Prior, Observe, right, [Mu, Y], 0.1, Alpha, o));
        cases.Add("Calibrated/fits/nothing ranked", o => Mcmc.Calibrated(Prior, Observe, right, [Y], 0.1, Alpha, o));
        cases.Add("Calibrated/fits/statistic is NaN at the truth", o =>
            Mcmc.Calibrated(Prior, Observe, right, [new("NaN", _ => double.NaN)], 0.1, Alpha, o));
        cases.Add("Calibrated/fits/tiny tol", o => Mcmc.Calibrated(Prior, Observe, right, [Mu], 1e-7, Alpha, o));
        cases.Add("Calibrated/fits/bad tol", o => Mcmc.Calibrated(Prior, Observe, right, [Mu], 0.3, Alpha, o));
        cases.Add("Calibrated/fits/small budget", 20_000, o =>
            Mcmc.Calibrated(Prior, Observe, right, [Mu], 0.03, Alpha, o));
        cases.AddRequiringGuarantee("Calibrated/fits/right", o =>
            Mcmc.Calibrated(Prior, Observe, right, [Mu, Fit], 0.1, Alpha, o));
    }

    private static void AddInvariance(CaseList cases)
    {
        var steps = new Dictionary<string, Func<double, Rng, double>>
        {
            ["right"] = (x, rng) => NormalStep(x, rng),
            ["wrong"] = (x, rng) => NormalStep(x, rng) + 0.3,
            ["slightly wrong"] = (x, rng) => NormalStep(x, rng) + 0.06,
            ["stuck"] = (x, _) => x,
            ["throws"] = (_, _) => throw new FormatException("No step."),
            ["NaN"] = (_, _) => double.NaN,
        };
        foreach (var test in Enum.GetValues<InvarianceTest>())
        {
            var design = new InvarianceOptions { Test = test, Replicates = 300, Stages = 3 };
            foreach (var (name, step) in steps)
            {
                cases.Add($"LeavesInvariant/steps/{name}, {test}", o =>
                    Mcmc.LeavesInvariant(Prior, Chain.Create(Prior, step).Reversible(), [X, Square], Alpha, o, design));
                cases.Add($"LeavesInvariant/steps/joint, {name}, {test}", o =>
                    Mcmc.LeavesInvariant(Prior, Observe, Conditional(step), [Mu, Fit], Alpha, o, design));
            }
        }

        var right = steps["right"];
        cases.AddFixedAndEarly("LeavesInvariant/steps/defaults", o =>
            Mcmc.LeavesInvariant(Prior, right, [X], Alpha, o));
        cases.Add("LeavesInvariant/steps/small budget", 100, o => Mcmc.LeavesInvariant(Prior, right, [X], Alpha, o));
        cases.Add("LeavesInvariant/steps/one statistic frozen", o =>
            Mcmc.LeavesInvariant(Prior, Observe, Conditional(right), [Mu, Y], Alpha, o));
        cases.Add("LeavesInvariant/steps/target throws", o =>
            Mcmc.LeavesInvariant(_ => throw new FormatException("No draw."), right, [X], Alpha, o));
        cases.AddRequiringGuarantee("LeavesInvariant/steps/Geweke", o =>
            Mcmc.LeavesInvariant(Prior, right, [X], Alpha, o, new() { Test = InvarianceTest.Geweke }));
        cases.Add("LeavesInvariant/runs/refused", o => Mcmc.LeavesInvariant(Prior, Runs(Normal()), [X], Alpha, o));
        cases.Add("LeavesInvariant/stateful/refused", o =>
            Mcmc.LeavesInvariant(Prior, Stateful(Normal()), [X], Alpha, o));
        cases.Add("LeavesInvariant/steps/unrepeatable draw", o =>
        {
            var own = new Rng(1);
            var design = new InvarianceOptions { Test = InvarianceTest.Rank };
            return Mcmc.LeavesInvariant(_ => own.NextGaussian(), right, [X], Alpha, o, design);
        });

        static Func<double, double, Rng, double> Conditional(Func<double, Rng, double> step) =>
            (mu, y, rng) => y / 2 + Deviation * step((mu - y / 2) / Deviation, rng);
    }
}
