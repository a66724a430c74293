namespace VerdictLog;

/// <summary>Steps on four states, whose transition matrix is read from the code.</summary>
internal static class FiniteCases
{
    private static readonly int[] States = [0, 1, 2, 3];

    public static double RingLogWeight(int state) => Math.Log(state + 1);

    public static int RingStep(int state, Rng rng)
    {
        var next = (state + 1 + 2 * rng.Next(2)) % 4;
        return rng.NextDouble() < (next + 1.0) / (state + 1) ? next : state;
    }

    private static int Descend(int state, Rng rng)
    {
        var next = Math.Clamp(state + 2 * rng.Next(2) - 1, 0, 3);
        return rng.NextDouble() < Math.Exp(50.0 * (state - next)) ? next : state;
    }

    public static void AddTo(CaseList cases)
    {
        var steps = new Dictionary<string, Func<int, Rng, int>>
        {
            ["uniform"] = (_, rng) => rng.Next(4),
            ["one way"] = (s, rng) => (s + rng.Next(2)) % 4,
            ["other target"] = RingStep,
            ["reducible"] = (s, rng) => (s + 2 * rng.Next(2)) % 4,
            ["periodic"] = (s, rng) => (s + 1 + 2 * rng.Next(2)) % 4,
            ["leaves the list"] = (s, rng) => s + rng.Next(2),
            ["throws"] = (s, rng) => rng.NextDouble() < 1e-9 ? throw new OverflowException("Rare.") : s,
            ["Gaussian"] = (_, rng) => rng.NextGaussian() > 0 ? 1 : 0,
            ["remainder"] = (_, rng) => rng.Next() % 4,
        };
        foreach (var (name, step) in steps)
        {
            cases.Add($"TargetsExactly/kernel/{name}", o => Mcmc.TargetsExactly(_ => 0, States, step, o));
            cases.Add($"EstimateWithin/kernel/{name}", o =>
                Mcmc.EstimateWithin(1.5, Chain.FromFiniteKernel(States, step), s => s, 0.1, Alpha, o));
        }

        var weights = new Dictionary<string, Func<int, double>>
        {
            ["right weights"] = RingLogWeight,
            ["impossible state"] = s => s == 2 ? double.NegativeInfinity : 0,
            ["no possible state"] = _ => double.NegativeInfinity,
            ["weight is NaN"] = s => Math.Log(s - 1),
            ["weight throws"] = s => 1 / s,
        };
        foreach (var (name, logWeight) in weights)
        {
            cases.Add($"TargetsExactly/kernel/{name}", o => Mcmc.TargetsExactly(logWeight, States, RingStep, o));
        }

        cases.Add("TargetsExactly/kernel/small budget", 10, o =>
            Mcmc.TargetsExactly(RingLogWeight, States, RingStep, o));
        cases.Add("TargetsExactly/kernel/too many states", o =>
            Mcmc.TargetsExactly(_ => 0, Enumerable.Range(0, 5000), RingStep, o));
        cases.Add("TargetsExactly/kernel/state too rare to reach", o =>
            Mcmc.TargetsExactly(s => s == 2 ? -60 : 0, [0, 1, 2], (_, rng) => rng.Next(2), o));
        cases.Add("TargetsExactly/kernel/steep weights", o => Mcmc.TargetsExactly(s => -50.0 * s, States, Descend, o));
        cases.Add("TargetsExactly/kernel/own randomness", o =>
        {
            var calls = 0;
            return Mcmc.TargetsExactly(_ => 0, States, (_, _) => calls++ % 4, o);
        });
    }
}
