namespace VerdictLog;

/// <summary>One mean, under each set of declarations that leads to another bound or burn-in.</summary>
internal static class RouteCases
{
    public static void AddTo(CaseList cases)
    {
        AddDeclared(cases);
        AddRareWinners(cases);
        AddEstimated(cases);
        AddExact(cases);
        AddBudgets(cases);
    }

    private static void AddDeclared(CaseList cases)
    {
        var (coin, normal) = (Declare(Coin(0.5), 0.5), Declare(Normal(), 0.5));
        var fromZero = Chain.Create(_ => 0.0, (x, rng) => rng.NextDouble() < 0.25 ? 1 - x : x);
        var looseGap = Declare(Coin(1), 0.05);
        Add(cases, "steps/gap, event", coin, Positive, 0.5, 0.03);
        Add(cases, "steps/gap, rare event", Declare(Coin(0.5, 0.02), 0.5), Positive, 0.02, 0.008);
        Add(cases, "steps/gap, variance", normal, X.WithVariance(1), 0, 0.05);
        Add(cases, "steps/gap, range, variance", coin, X.WithRange(-3, 3).WithStandardDeviation(0.5), 0.5, 0.03);
        Add(cases, "steps/gap, asymptotic variance", looseGap, Positive.WithAsymptoticVariance(0.25), 0.5, 0.02);
        Add(cases, "steps/pseudo gap", Coin(0.5).WithPseudoSpectralGap(0.7).StartsStationary(), Positive, 0.5, 0.04);
        Add(cases, "steps/mixing time", fromZero.WithMixingTime(2), Positive, 0.5, 0.05);
        Add(cases, "steps/mixing time, reversible", fromZero.Reversible().WithMixingTime(2), Positive, 0.5, 0.05);
        Add(cases, "steps/run variance", Normal().StartsStationary(), X.WithRunVariance(3), 0, 0.05);
        Add(cases, "steps/thinned", normal.Thinned(3), X.WithVariance(1), 0, 0.05);
        Add(cases, "stateful/gap, event", Declare(Stateful(Coin(0.5)), 0.5), Positive, 0.5, 0.03);
        Add(cases, "runs/gap, event", Declare(Runs(Coin(0.5), warmUp: 50), 0.5), Positive, 0.5, 0.03);
        Add(cases, "runs/gap, variance", Declare(Runs(Normal()), 0.5), X.WithVariance(1), 0, 0.05);

        var absolute = fromZero.Reversible().WithAbsoluteSpectralGap(0.5).WithStartDistance(0.7);
        Add(cases, "steps/start distance, absolute gap", absolute, Positive, 0.5, 0.05);
        var pseudo = fromZero.WithPseudoSpectralGap(0.7).WithStartDistance(0.7);
        Add(cases, "steps/start distance, pseudo gap", pseudo, Positive, 0.5, 0.05);

        // The start is held with probability 1/(n + 1) after n steps. From then on the draws are fair coins.
        var ageing = Chain.Create(
            _ => 2.0, (age, rng) => age >= 2 && rng.NextDouble() * age >= 1 ? age + 1 : rng.Next(2));
        Add(cases, "steps/polynomial", ageing.WithPolynomialErgodicity(1, 1), Positive.WithRunVariance(1), 0.5, 0.1);
    }

    // Chebyshev's bounds win only at a large alpha. Those for one chain win where each start is dear.
    private static void AddRareWinners(CaseList cases)
    {
        var sharp = Positive.WithAsymptoticVariance(0.25);
        var loosePseudo = Coin(1).WithPseudoSpectralGap(0.2).StartsStationary();
        var dearStart = Coin(1).Reversible().WithAbsoluteSpectralGap(0.1).WithStartDistance(20_000);
        cases.Add("EstimateWithin/steps/Chebyshev", o =>
            Mcmc.EstimateWithin(0, Declare(Normal(), 0.5), X.WithVariance(1), 0.02, 0.3, o));
        cases.Add("EstimateWithin/steps/Chebyshev, pseudo gap", o =>
            Mcmc.EstimateWithin(loosePseudo, sharp, 0.01, 0.3, o));
        cases.Add("PlanEstimateWithin/steps/Chebyshev, gap", o =>
            Mcmc.PlanEstimateWithin(dearStart, sharp, 1e-5, 0.3, o));
        cases.Add("EstimateWithin/steps/Bernstein", o => Mcmc.EstimateWithin(0.5, dearStart, sharp, 0.01, Alpha, o));
    }

    private static void AddEstimated(CaseList cases)
    {
        var walk = Metropolis(LogNormal, 2.4, rng => rng.NextGaussian());
        var reversed = Normal().WithReversedKernel((x, rng) => NormalStep(x, rng));
        var distant = Coin(0.5).Reversible().WithSpectralGap(0.5).WithStartDistance(1);
        Add(cases, "steps/nothing declared", walk, Square, 1, 0.15);
        Add(cases, "steps/event", Coin(0.3), Positive, 0.5, 0.04);
        Add(cases, "steps/reversible event", Coin(0.1).Reversible(), Positive, 0.5, 0.04);
        Add(cases, "steps/reversed kernel", reversed, Positive, 0.5, 0.04);
        Add(cases, "steps/gap alone", Normal().Reversible().WithSpectralGap(0.5), X, 0, 0.08);
        Add(cases, "steps/start alone", Normal().StartsStationary(), X, 0, 0.08);
        Add(cases, "steps/wide range alone", Normal(), X.WithRange(-1000, 1000), 0, 0.08);
        Add(cases, "steps/variance alone", Normal(), X.WithVariance(2), 0, 0.08);
        Add(cases, "steps/start distance unusable", distant, Positive, 0.5, 0.05);
        Add(cases, "steps/gap lost to thinning", Declare(Normal(), 0.5).Thinned(2), X.WithVariance(1), 0, 0.1);
        Add(cases, "stateful/nothing declared", Stateful(walk), X, 0, 0.1);
        Add(cases, "runs/nothing declared", Runs(Normal()), X, 0, 0.08);
        Add(cases, "runs/long warm-up", Runs(Normal(), warmUp: 2000), X, 0, 0.08);
        Add(cases, "runs/reversible event, thinned", Runs(Coin(0.3)).Reversible().Thinned(3), Positive, 0.5, 0.05);
    }

    private static void AddExact(CaseList cases)
    {
        var state = new Statistic<int>("state", s => s);
        double[,] lazy = { { 0.5, 0.5, 0 }, { 0.25, 0.5, 0.25 }, { 0, 0.5, 0.5 } };
        double[,] oneWay = { { 0.5, 0.5, 0 }, { 0, 0.75, 0.25 }, { 0.25, 0, 0.75 } };
        Add(cases, "matrix/reversible", Chain.FromMatrix(lazy), state, 1, 0.05);
        Add(cases, "matrix/reversible, from a state", Chain.FromMatrix(lazy, start: 0), state, 1, 0.05);
        Add(cases, "matrix/one way, from a state", Chain.FromMatrix(oneWay, start: 0), state, 1.2, 0.05);

        var cycle = Chain.FromFiniteKernel(Enumerable.Range(0, 12), (s, rng) => rng.Next(20) == 0 ? s : (s + 1) % 12);
        Add(cases, "kernel/cycle", cycle, new("first half", s => s < 6), 0.5, 0.02);

        var contradicted = new Dictionary<string, Chain<int>>
        {
            ["reversibility"] = Chain.FromMatrix(oneWay).Reversible(),
            ["gap"] = Chain.FromMatrix(lazy).Reversible().WithSpectralGap(0.9),
            ["absolute gap"] = Chain.FromMatrix(lazy).Reversible().WithAbsoluteSpectralGap(0.9),
            ["pseudo gap"] = Chain.FromMatrix(lazy).WithPseudoSpectralGap(0.99),
            ["mixing time"] = Chain.FromMatrix(oneWay).WithMixingTime(1),
        };
        foreach (var (name, chain) in contradicted)
        {
            cases.Add($"EstimateWithin/matrix/false {name}", o => Mcmc.EstimateWithin(chain, state, 0.1, Alpha, o));
        }
    }

    // From a budget that is too small for a pilot, past those that only an early stop or a larger pilot can meet.
    private static void AddBudgets(CaseList cases)
    {
        var coin = Declare(Coin(0.5), 0.5);
        foreach (var steps in new[] { 1000, 15_000, 25_000, 35_000, 50_000, 70_000, 100_000, 140_000, 200_000 })
        {
            cases.AddFixedAndEarly($"EstimateWithin/steps/MaxSteps {steps}, estimated", o =>
                Mcmc.EstimateWithin(0.03, Normal(), X, 0.03, Alpha, o with { MaxSteps = steps }));
            cases.AddFixedAndEarly($"EstimateWithin/steps/MaxSteps {steps}, declared", o =>
                Mcmc.EstimateWithin(0.513, coin, Positive, 0.013, Alpha, o with { MaxSteps = steps }));
            cases.Add($"EstimateWithin/runs/MaxSteps {steps}", steps, o =>
                Mcmc.EstimateWithin(0.03, Runs(Normal()), X, 0.03, Alpha, o with { StopEarly = true }));
        }

        cases.Add("EstimateWithin/steps/tiny tolerance", o => Mcmc.EstimateWithin(0, Normal(), X, 1e-200, Alpha, o));
        cases.Add("EstimateWithin/steps/ample TimeLimit", o =>
            Mcmc.EstimateWithin(0, Normal(), X, 0.1, Alpha, o with { TimeLimit = TimeSpan.FromDays(1) }));
        // One tick has passed before any step is taken, whatever the machine.
        cases.Add("EstimateWithin/steps/no time at all", o =>
            Mcmc.EstimateWithin(0, Normal(), X, 0.1, Alpha, o with { TimeLimit = TimeSpan.FromTicks(1) }));
        cases.Add("PlanEstimateWithin/runs/cut to fit memory", o =>
            Mcmc.PlanEstimateWithin(0, Declare(Runs(Normal()), 0.5), X.WithVariance(1), 1e-4, Alpha, o));
        cases.Add("PlanEstimateWithin/steps/stuck", 50_000, o => Mcmc.PlanEstimateWithin(Stuck(), X, 0.1, Alpha, o));
    }

    private static void Add<T>(CaseList cases, string name, Chain<T> chain, Statistic<T> f, double mean, double tol)
    {
        var check = $"EstimateWithin/{name}";
        cases.AddFixedAndEarly($"{check}, right", o => Mcmc.EstimateWithin(mean, chain, f, tol, Alpha, o));
        cases.AddFixedAndEarly($"{check}, wrong", o => Mcmc.EstimateWithin(mean + 2.5 * tol, chain, f, tol, Alpha, o));
        cases.Add($"{check}, no expected value", o =>
            Mcmc.EstimateWithin(chain, f, tol, Alpha, o with { StopEarly = true }));
        cases.AddRequiringGuarantee(check, o => Mcmc.EstimateWithin(mean, chain, f, 2 * tol, Alpha, o));
        cases.Add($"PlanEstimateWithin/{name}", o => Mcmc.PlanEstimateWithin(mean, chain, f, tol, 1e-9, o));
    }
}
