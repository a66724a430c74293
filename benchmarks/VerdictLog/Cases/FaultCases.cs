namespace VerdictLog;

/// <summary>Samplers that break their contract, and calls with bad arguments.</summary>
internal static class FaultCases
{
    public static void AddTo(CaseList cases)
    {
        AddSteps(cases);
        AddRuns(cases);
        AddArguments(cases);
    }

    private static void AddSteps(CaseList cases)
    {
        var throwing = Independent(
            rng => rng.Next(3000) == 0 ? throw new ArithmeticException("Singular.") : rng.NextGaussian());
        Add("steps/start throws", Chain.Create<double>(_ => throw new FormatException("No start."), (x, _) => x), X);
        Add("steps/step throws", throwing, X);
        Add("steps/step throws in the main run", Declare(throwing, 1), X.WithVariance(1));
        Add("stateful/step throws", Stateful(throwing), X);
        Add("steps/statistic throws", Normal(), new("f", x => x > 3 ? throw new OverflowException("Too large.") : x));
        Add("steps/statistic is NaN", Normal(), new("log", x => Math.Log(x)));
        Add("steps/sum overflows", Normal(), new("huge", x => x > 0 ? 1e308 : -1e308));
        Add("steps/outside its range", Normal(), X.WithRange(-2, 2));
        Add("steps/coordinates throw", Normal().WithCoordinates(_ => throw new FormatException("None.")), X);
        Add("matrix/statistic is NaN", Chain.FromMatrix(new[,] { { 0.5, 0.5 }, { 0.5, 0.5 } }), new("f", s => 0.0 / s));
        Add("matrix/statistic throws", Chain.FromMatrix(new[,] { { 0.5, 0.5 }, { 0.5, 0.5 } }), new("f", s => 1 / s));

        void Add<T>(string name, Chain<T> chain, Statistic<T> f) =>
            cases.Add($"EstimateWithin/{name}", o => Mcmc.EstimateWithin(0, chain, f, 0.03, Alpha, o));
    }

    private static void AddRuns(CaseList cases)
    {
        var shared = Vectors(1, 1024);
        var faults = new Dictionary<string, Func<int, int, IEnumerable<double[]>>>
        {
            ["too few"] = (seed, draws) => Vectors(seed, draws - 1),
            ["too many"] = (seed, draws) => Vectors(seed, draws + 1),
            ["too few, lazily"] = (seed, draws) => Vectors(seed, draws - 1).Where(_ => true),
            ["too many, lazily"] = (seed, draws) => Vectors(seed, draws + 1).Where(_ => true),
            ["null"] = (_, _) => null!,
            ["null draw"] = (_, draws) => new double[draws][],
            ["throws"] = (_, _) => throw new InvalidOperationException("No memory."),
            ["one state"] = (seed, draws) => Enumerable.Repeat(Vectors(seed, 1)[0], draws).ToArray(),
            ["one result"] = (_, _) => shared,
            ["fixed seed"] = (_, draws) => Vectors(1, draws),
        };
        foreach (var (name, run) in faults)
        {
            var chain = Chain.FromRuns(run);
            cases.Add($"EstimateWithin/runs/{name}", o => Mcmc.EstimateWithin(0, chain, x => x[0], 0.1, Alpha, o));
            cases.Add($"Targets/runs/{name}", o => Mcmc.Targets(x => LogNormal(x[0]), chain, 0.2, Alpha, o));
        }

        var endless = Declare(Runs(Coin(0.5)), 1e-9);
        cases.Add("EstimateWithin/runs/longer than an array", long.MaxValue, o =>
            Mcmc.EstimateWithin(0.5, endless, Positive, 0.4, Alpha, o));

        static double[][] Vectors(int seed, int draws) =>
            [.. Normal().Run(new Rng(seed)).Take(draws).Select(x => new[] { x })];
    }

    private static void AddArguments(CaseList cases)
    {
        cases.Add("EstimateWithin/steps/bad tol", o => Mcmc.EstimateWithin(0, Normal(), X, 0, Alpha, o));
        cases.Add("EstimateWithin/steps/bad alpha", o => Mcmc.EstimateWithin(0, Normal(), X, 0.1, 1, o));
        cases.Add("EstimateWithin/steps/gap without reversibility", o =>
            Mcmc.EstimateWithin(0, Normal().WithSpectralGap(0.5), X, 0.1, Alpha, o));
        cases.Add("EstimateWithin/steps/cancelled", o =>
            Mcmc.EstimateWithin(0, Normal(), X, 0.1, Alpha, o with { CancellationToken = new(canceled: true) }));
        cases.Add("EstimateWithin/steps/EnsurePassed", o =>
            Mcmc.EstimateWithin(1, Normal(), X, 0.1, Alpha, o).EnsurePassed());
        cases.Add("QuantileWithin/steps/bad q", o => Mcmc.QuantileWithin(0, Normal(), X, 1, 0.1, Alpha, o));
        cases.Add("MomentsWithin/steps/bad variance", o => Mcmc.MomentsWithin(0, -1, Normal(), 0.1, Alpha, o));
    }
}
