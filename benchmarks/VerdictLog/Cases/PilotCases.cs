namespace VerdictLog;

/// <summary>Samplers that make the pilot grow or give up, or that refute it in the main run.</summary>
internal static class PilotCases
{
    public static void AddTo(CaseList cases)
    {
        AddUnsettled(cases);
        AddEnlarged(cases);
        AddRefuted(cases);
    }

    private static void AddUnsettled(CaseList cases)
    {
        var angle = Metropolis(Math.Cos, 2, _ => 0);
        var cosine = new Statistic<double>("cos", Math.Cos);
        Add("stuck", Stuck(), X);
        Add("two modes", TwoModes(), X);
        Add("drifting", Chain.Create(_ => 0.0, (x, rng) => x + rng.NextGaussian()), X);
        Add("far start", Metropolis(LogNormal, 2.4, _ => 300), X);
        Add("slow", Normal(0.95), X);
        Add("antithetic", Normal(-0.9), X);
        Add("infinite variance", Independent(Cauchy), X);
        Add("wandering angle", angle, cosine);
        Add("wrapped angle", angle.WithCoordinates(x => [Math.Cos(x), Math.Sin(x)]), cosine);
        Add("event never seen", Normal(), new("x > 9", x => x > 9));
        Add("event always seen", Normal(), new("x < 9", x => x < 9));
        Add("event hardly seen", Normal(), new("x > 3.5", x => x > 3.5));
        Add("constant statistic", Normal(), new("zero", _ => 0.0));
        Add("fixed cycle", Chain.Create(_ => 0.0, (x, _) => 1 - x), X);
        Add("counter alone moves", Chain.Create(_ => 0.0, (x, _) => x + 1), new("zero", _ => 0.0));
        Add("chaos", Chain.Create(_ => 0.3, (x, _) => 3.99 * x * (1 - x)), X);

        var merging = Chain.Create(
            rng => (X: rng.NextGaussian(), Own: new Rng(7)), (s, _) => (NormalStep(s.X, s.Own), s.Own));
        Add("merging", merging, new("x", s => s.X));

        void Add<T>(string name, Chain<T> chain, Statistic<T> f)
        {
            cases.Add($"EstimateWithin/steps/{name}", 300_000, o => Mcmc.EstimateWithin(0, chain, f, 0.2, Alpha, o));
            cases.Add($"EstimateWithin/runs/{name}", 300_000, o =>
                Mcmc.EstimateWithin(0, Runs(chain), f, 0.2, Alpha, o));
        }
    }

    // A long main run makes a larger pilot worth its cost. Planning alone shows that without running it.
    private static void AddEnlarged(CaseList cases)
    {
        foreach (var tol in new[] { 0.03, 0.01, 0.003 })
        {
            cases.AddFixedAndEarly($"PlanEstimateWithin/steps/larger pilot, tol {tol}", o =>
                Mcmc.PlanEstimateWithin(0, Normal(), X, tol, Alpha, o with { MaxSteps = 100_000_000 }));
            cases.AddFixedAndEarly($"PlanEstimateWithin/runs/larger pilot, tol {tol}", o =>
                Mcmc.PlanEstimateWithin(0, Runs(Normal()), X, tol, Alpha, o with { MaxSteps = 100_000_000 }));
        }

        // The gap of an alternating chain is measured again at another spacing.
        foreach (var correlation in new[] { -0.99, -0.9, 0, 0.99 })
        {
            cases.Add($"PlanEstimateWithin/steps/gap at correlation {correlation}", o =>
                Mcmc.PlanEstimateWithin(0.5, Normal(correlation).Reversible(), Positive, 0.05, Alpha, o));
        }

        cases.AddFixedAndEarly("EstimateWithin/steps/larger pilot", o =>
            Mcmc.EstimateWithin(0, Normal(), X, 0.01, Alpha, o));
        cases.Add("EstimateWithin/steps/pilot loses patience with a drift", 1_000_000_000, o =>
            Mcmc.EstimateWithin(0, Chain.Create(_ => 0.0, (x, rng) => x + rng.NextDouble()), X, 0.1, Alpha, o));
        cases.Add("EstimateWithin/steps/pilot loses patience", 1_000_000_000, o =>
            Mcmc.EstimateWithin(0, Stuck(), X, 0.1, Alpha, o));
    }

    private static void AddRefuted(CaseList cases)
    {
        var jumping = Independent(rng => rng.NextDouble() < 3e-5 ? 300 : rng.NextGaussian());
        cases.AddSeeds("EstimateWithin/steps/rare jump", 6, o =>
            Mcmc.EstimateWithin(0, jumping, X, 0.02, Alpha, o with { MaxSteps = 1_000_000 }));

        Add("late drift", (age, rng) => rng.NextGaussian() + (age > 600 ? 0.3 : 0));
        Add("late variance", (age, rng) => rng.NextGaussian() * (age > 600 ? 3 : 1));

        var waking = Chain.Create<(int Age, double X, double Late)>(
            _ => (0, 0, 0), (s, rng) => (s.Age + 1, rng.NextGaussian(), s.Age > 600 ? rng.NextGaussian() : 0));
        cases.AddSeeds("EstimateWithin/steps/waking coordinate", 2, o =>
            Mcmc.EstimateWithin(0, waking.WithCoordinates(s => [s.X, s.Late]), s => s.X, 0.02, Alpha, o));

        // Pilot runs have a length that is a power of two. Only the others drift, so no pilot can learn of it.
        var twoFaced = Chain.FromRuns((seed, draws) => Normal(0).Run(new Rng(seed)).Take(draws)
            .Select((x, i) => int.IsPow2(draws) || i >= draws - 256 ? x : x + 1));
        cases.Add("EstimateWithin/runs/every run refutes its pilot", o =>
            Mcmc.EstimateWithin(0, twoFaced, X, 1, Alpha, o));

        void Add(string name, Func<int, Rng, double> draw)
        {
            var chain = Chain.Create<(int Age, double X)>(_ => (0, 0), (s, rng) => (s.Age + 1, draw(s.Age, rng)))
                .WithCoordinates(s => [s.X]);
            var f = new Statistic<(int Age, double X)>("x", s => s.X);
            cases.AddFixedAndEarly($"EstimateWithin/steps/{name}", o =>
                Mcmc.EstimateWithin(0, chain, f, 0.02, Alpha, o));
            cases.Add($"EstimateWithin/runs/{name}", o => Mcmc.EstimateWithin(0, Runs(chain), f, 0.02, Alpha, o));
            cases.Add($"SameMean/steps/{name}", o => Mcmc.SameMean(chain, chain, f, 0.04, Alpha, o));
            cases.Add($"SameMean/steps/{name} after the change", o =>
                Mcmc.SameMean(Independent(rng => (0, rng.NextGaussian())), chain, f, 0.04, Alpha, o));
            foreach (var steps in new[] { 30_000, 40_000, 55_000 })
            {
                cases.Add($"EstimateWithin/steps/{name}, MaxSteps {steps}", steps, o =>
                    Mcmc.EstimateWithin(0, chain, f, 0.02, Alpha, o with { StopEarly = true }));
            }
        }
    }
}
