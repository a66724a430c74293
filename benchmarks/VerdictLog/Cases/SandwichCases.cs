namespace VerdictLog;

/// <summary>Monotone samplers, run from both extreme states.</summary>
internal static class SandwichCases
{
    private static readonly MonotoneStatistic<int> Position = MonotoneStatistic.Increasing((int x) => x, "position");

    public static void AddTo(CaseList cases)
    {
        var steps = new Dictionary<string, Func<int, Rng, int>>
        {
            ["right"] = Walk,
            ["wrong"] = (x, rng) => Math.Clamp(x + (rng.NextDouble() < 0.7 ? 1 : -1), 0, 3),
            ["not monotone"] = (x, _) => 3 - x,
            ["leaves its extremes"] = (x, _) => x + 1,
            ["throws"] = (_, _) => throw new FormatException("No step."),
            ["stuck"] = (x, _) => x,
            ["never meets"] = (x, rng) => x / 2 * 2 + rng.Next(2),
        };
        foreach (var (name, step) in steps)
        {
            cases.AddFixedAndEarly($"SandwichWithin/sandwich/{name}", o =>
                Mcmc.SandwichWithin(1.5, Between(3, step), Position, 0.1, Alpha, o with { MaxSteps = 2_000_000 }));
        }

        var walk = Between(3, Walk);
        cases.AddFixedAndEarly("SandwichWithin/sandwich/no expected value", o =>
            Mcmc.SandwichWithin(walk, Position, 0.2, Alpha, o));
        cases.AddRequiringGuarantee("SandwichWithin/sandwich/right", o =>
            Mcmc.SandwichWithin(1.5, walk, Position, 0.2, Alpha, o));
        cases.Add("SandwichWithin/sandwich/small budget", 100_000, o =>
            Mcmc.SandwichWithin(walk, Position, 0.02, Alpha, o));
        cases.Add("SandwichWithin/sandwich/false direction", o =>
            Mcmc.SandwichWithin(walk, MonotoneStatistic.Decreasing((int x) => x), 0.2, Alpha, o));
        cases.Add("EstimateWithin/sandwich/as a chain", o =>
            Mcmc.EstimateWithin(1.5, walk.ToChain(), x => x, 0.1, Alpha, o));

        // One run in 200 sticks below the top, and takes 100 steps on average to come down.
        var sticky = Between(2, (x, rng) => rng.NextDouble() < (x == 2 ? 0.005 : x == 1 ? 0.99 : 0) ? 1 : 0);
        foreach (var budget in new[] { 20_000, 40_000, 1_000_000 })
        {
            cases.AddSeeds($"SandwichWithin/sandwich/meets late, MaxSteps {budget}", 2, o =>
                Mcmc.SandwichWithin(0, sticky, Position, 0.002, 0.01, o with { MaxSteps = budget }));
        }

        var sum = MonotoneStatistic.Increasing((int[] spins) => spins.Sum(), "sum");
        var attracting = Sandwich.MonotoneSites([-1, -1], [1, 1], Spin(0.3));
        var repelling = Sandwich.AntiMonotoneSites([-1, -1], [1, 1], Spin(-0.3), scan: [0, 1]);
        var mislabelled = Sandwich.MonotoneSites([-1, -1], [1, 1], Spin(-0.3));
        cases.Add("SandwichWithin/sandwich/sites", o => Mcmc.SandwichWithin(0, attracting, sum, 0.2, Alpha, o));
        cases.Add("SandwichWithin/sandwich/repelling sites", o =>
            Mcmc.SandwichWithin(0, repelling, sum, 0.2, Alpha, o));
        cases.Add("SandwichWithin/sandwich/mislabelled sites", o =>
            Mcmc.SandwichWithin(0, mislabelled, sum, 0.2, Alpha, o));
    }

    private static int Walk(int x, Rng rng) => Math.Clamp(x + (rng.NextDouble() < 0.5 ? 1 : -1), 0, 3);

    private static Sandwich<int> Between(int top, Func<int, Rng, int> step) =>
        Sandwich.Monotone(() => 0, () => top, step);

    private static Func<int[], int, Rng, int> Spin(double pull) =>
        (spins, site, rng) => rng.NextDouble() < 0.5 + pull * spins[1 - site] ? 1 : -1;
}
