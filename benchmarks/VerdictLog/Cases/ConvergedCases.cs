namespace VerdictLog;

/// <summary>Convergence diagnostics, live and recorded.</summary>
internal static class ConvergedCases
{
    public static void AddTo(CaseList cases)
    {
        var chains = new Dictionary<string, Chain<double>>
        {
            ["right"] = Normal(),
            ["slow"] = Normal(0.99),
            ["two modes"] = TwoModes(),
            ["stuck"] = Stuck(),
            ["constant"] = Chain.Create(_ => 1.0, (x, _) => x),
            ["cycle"] = Chain.Create(rng => (double)rng.Next(7), (x, _) => (x + 3) % 7),
            ["chaos"] = Chain.Create(_ => 0.3, (x, _) => 3.99 * x * (1 - x)),
            ["clock"] = Chain.Create(_ => 0.0, (x, _) => x + 0.5),
            ["heavy tail"] = Independent(Cauchy),
            ["NaN"] = Independent(rng => Math.Log(rng.NextGaussian())),
        };
        foreach (var (name, chain) in chains)
        {
            cases.Add($"Converged/steps/{name}", o => Mcmc.Converged(chain, X, 1000, o));
            cases.Add($"Converged/runs/{name}", o => Mcmc.Converged(Runs(chain, warmUp: 10), X, 1000, o));
            cases.Add($"Converged/recorded/{name}", o => Mcmc.Converged(Record(chain, 1000), o));
        }

        var far = Metropolis(LogNormal, 2.4, _ => 300);
        cases.Add("Converged/steps/no burn-in", o => Mcmc.Converged(far, X, 1000, o, burnIn: 0));
        cases.Add("Converged/steps/small budget", 5000, o => Mcmc.Converged(Normal(), X, 1000, o));
        cases.Add("Converged/steps/too few draws", o => Mcmc.Converged(Normal(), X, 5, o));
        cases.AddRequiringGuarantee("Converged/steps/right", o => Mcmc.Converged(Normal(), X, 1000, o));
        cases.AddFixedAndEarly("Converged/stateful/several", o =>
            Mcmc.Converged(Stateful(Normal()).Thinned(3), [X, Square, Positive], 1000, o, chains: 6));

        var good = Record(Normal(), 1000);
        var withConstant = new DrawSet([good, good.Select("one", _ => 1.0)]);
        cases.Add("Converged/recorded/a constant", o => Mcmc.Converged(withConstant, o));
        cases.Add("Converged/recorded/an excused constant", o =>
            Mcmc.Converged(withConstant, o, new() { MayBeConstant = ["one"] }));
        cases.Add("Converged/recorded/no divergences known", o =>
            Mcmc.Converged(good, o, new() { MaxDivergences = 0 }));
        cases.Add("Converged/recorded/nothing varies", o =>
            Mcmc.Converged(withConstant["one"], o, new() { MayBeConstant = ["one"] }));
        cases.Add("Converged/recorded/strict limits", o => Mcmc.Converged(good, o, new() { MinEss = 5000 }));
        cases.Add("Converged/recorded/many short chains", o => Mcmc.Converged(Record(Normal(0.9), 16, 200), o));
        cases.Add("Converged/recorded/five draws", o => Mcmc.Converged(Record(Normal(), 5, chains: 1), o));
        cases.Add("Converged/recorded/unequal lengths", o =>
            Mcmc.Converged(new RecordedDraws("x", Draws(Normal()).Select((chain, i) => chain[(100 * i)..])), o));
    }
}
