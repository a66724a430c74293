using Dirichlet = MathNet.Numerics.Distributions.Dirichlet;

namespace VerdictLog;

/// <summary>Draws against a log density.</summary>
internal static class TargetsCases
{
    private const double Tol = 0.15;
    private const double Outside = double.NegativeInfinity;

    public static void AddTo(CaseList cases)
    {
        AddScalars(cases);
        AddShapes(cases);
        AddUnprobeable(cases);
        AddMoves(cases);
    }

    private static void AddScalars(CaseList cases)
    {
        var chains = new Dictionary<string, Chain<double>>
        {
            ["right"] = Metropolis(LogNormal, 2.4, rng => rng.NextGaussian()),
            ["shifted"] = Normal(mean: 0.5),
            ["too wide"] = Metropolis(x => LogNormal(x / 1.5), 3, _ => 0),
            ["slow"] = Normal(0.97),
            ["slow and shifted"] = Normal(0.97, mean: 0.5),
            ["far start"] = Metropolis(LogNormal, 2.4, _ => 300),
        };
        foreach (var (name, chain) in chains)
        {
            cases.AddFixedAndEarly($"Targets/steps/scalar, {name}", o => Mcmc.Targets(LogNormal, chain, Tol, Alpha, o));
            cases.Add($"Targets/stateful/scalar, {name}", o => Mcmc.Targets(LogNormal, Stateful(chain), Tol, Alpha, o));
            cases.Add($"Targets/runs/scalar, {name}", o => Mcmc.Targets(LogNormal, Runs(chain, 100), Tol, Alpha, o));
        }

        foreach (var (name, chain) in new[] { ("stuck", Stuck()), ("two modes", TwoModes()) })
        {
            cases.Add($"Targets/steps/{name}", 200_000, o => Mcmc.Targets(LogNormal, chain, Tol, Alpha, o));
            cases.Add($"Targets/runs/{name}", 200_000, o => Mcmc.Targets(LogNormal, Runs(chain), Tol, Alpha, o));
        }

        var normal = Normal();
        foreach (var steps in new[] { 1000, 4500, 5500, 12_000, 20_000, 30_000, 50_000 })
        {
            cases.Add($"Targets/steps/MaxSteps {steps}", steps, o => Mcmc.Targets(LogNormal, normal, 0.06, Alpha, o));
        }

        cases.Add("Targets/runs/no room after the pilot", 5000, o =>
            Mcmc.Targets(LogNormal, Runs(Normal(0)), Tol, Alpha, o));
        cases.AddSeeds("Targets/runs/survey left to the pilot", 3, o =>
            Mcmc.Targets(LogNormal, Runs(Normal(0)), 0.3, Alpha, o with { MaxSteps = 16_000 }));
        cases.Add("Targets/steps/declared gap", o => Mcmc.Targets(LogNormal, Declare(normal, 0.5), Tol, Alpha, o));
        cases.Add("Targets/steps/thinned", o => Mcmc.Targets(LogNormal, normal.Thinned(4), Tol, Alpha, o));
        cases.Add("Targets/steps/very slow", o => Mcmc.Targets(LogNormal, Normal(0.997), 0.3, Alpha, o));
        cases.AddRequiringGuarantee("Targets/steps/right", o => Mcmc.Targets(LogNormal, normal, Tol, Alpha, o));
    }

    private static void AddShapes(CaseList cases)
    {
        Add("scales far apart", x => LogNormal(x[0] / 1e4) + LogNormal(x[1] / 1e-4),
            (rng, wrong) => [1e4 * rng.NextGaussian(), (wrong ? 0.6e-4 : 1e-4) * rng.NextGaussian()]);
        Add("correlated", x => LogNormal(x[0]) + LogNormal((x[1] - 0.8 * x[0]) / 0.6),
            (rng, wrong) => Pair(rng.NextGaussian(), z => NormalStep(z, rng, wrong ? 0.5 : 0.8)));
        Add("half line", x => x[0] > 0 ? -x[0] : Outside, (rng, wrong) => [(wrong ? 2 : 1) * Exponential(rng)]);
        Add("interval", x => x[0] is >= 0 and <= 1 ? 0 : Outside,
            (rng, wrong) => [(wrong ? 0.7 : 1) * rng.NextDouble()]);
        Add("heavy tails", x => -Math.Log(1 + x[0] * x[0]), (rng, wrong) => [(wrong ? 3 : 1) * Cauchy(rng)]);
        Add("bent ridge", x => LogNormal(x[0]) + LogNormal((x[1] - x[0] * x[0]) / 0.01),
            (rng, wrong) => Pair((wrong ? 1.6 : 1) * rng.NextGaussian(), z => z * z + 0.01 * rng.NextGaussian()));
        Add("distant modes", x => LogNormal(Math.Abs(x[0]) - 10) + LogNormal(x[1]),
            (rng, wrong) => [(rng.Next(10) < (wrong ? 8 : 5) ? 10 : -10) + rng.NextGaussian(), rng.NextGaussian()]);
        Add("whole numbers", x => LogNormal(x[0] / 20),
            (rng, wrong) => [wrong ? 2 * Math.Round(10 * rng.NextGaussian()) : Math.Round(20 * rng.NextGaussian())]);
        Add("simplex", x => x.Min() > 0 && Math.Abs(x.Sum() - 1) < 1e-12 ? x.Sum(Math.Log) : Outside,
            (rng, wrong) => Dirichlet.Sample(rng, [2, 2, wrong ? 4 : 2]));
        Add("quadrant", x => x.Min() > 0 ? -x.Sum() : Outside,
            (rng, wrong) => [Exponential(rng), (wrong ? 0.6 : 1) * Exponential(rng)]);
        Add("eight dimensions", x => x.Sum(LogNormal),
            (rng, wrong) => [.. Enumerable.Range(0, 8).Select(_ => (wrong ? 1.25 : 1) * rng.NextGaussian())]);

        static double[] Pair(double first, Func<double, double> second) => [first, second(first)];

        void Add(string name, Func<double[], double> logDensity, Func<Rng, bool, double[]> draw)
        {
            foreach (var (kind, isWrong) in new[] { ("right", false), ("wrong", true) })
            {
                var chain = Independent(rng => draw(rng, isWrong));
                cases.Add($"Targets/steps/{name}, {kind}", o => Mcmc.Targets(logDensity, chain, Tol, Alpha, o));
                cases.Add($"Targets/runs/{name}, {kind}", o => Mcmc.Targets(logDensity, Runs(chain), Tol, Alpha, o));
            }
        }
    }

    private static void AddUnprobeable(CaseList cases)
    {
        Func<double[], double> normals = x => x.Sum(LogNormal);
        Func<double[], double> first = x => LogNormal(x[0]);
        Func<Rng, double[]> normal = rng => [rng.NextGaussian()];
        Func<Rng, double[]> positive = rng => [Exponential(rng)];
        Add("frozen coordinate", normals, rng => [rng.NextGaussian(), 0]);
        Add("tied coordinates", normals, rng => [.. Enumerable.Repeat(rng.NextGaussian(), 2)]);
        Add("ignored coordinate", first, rng => [rng.NextGaussian(), rng.NextGaussian()]);
        Add("ignored constant", first, rng => [rng.NextGaussian(), 2.4]);
        Add("scattered support", x => x[0] is 0.25 or 0.5 or 0.7 ? 0 : Outside,
            rng => rng.GetItems([0.25, 0.5, 0.7], 1));
        Add("draw outside the support", x => x[0] > -3 ? LogNormal(x[0]) : Outside, normal);
        Add("NaN at a draw", x => x[0] > 2 ? double.NaN : LogNormal(x[0]), normal);
        Add("NaN outside the support", x => 0 * Math.Log(x[0]) - x[0], positive);
        Add("infinite outside the support", x => x[0] > 0 ? -x[0] : double.PositiveInfinity, positive);
        Add("density throws", x => x[0] > 0 ? -x[0] : throw new ArgumentException("Negative."), positive);
        Add("draw is not finite", first, rng => [rng.NextGaussian(), double.NaN]);
        Add("draw is null", first, _ => null!);
        Add("draw changes length", first, rng => rng.Next(50) == 0 ? [0, 0] : normal(rng));
        Add("flat where it should be normal", first, rng => [3.4 * (rng.NextDouble() - 0.5)]);
        Add("Cauchy, somewhat too wide", x => -x.Sum(one => Math.Log(1 + one * one)),
            rng => [Cauchy(rng), 1.7 * Cauchy(rng)]);
        Add("too cold", normals, rng => [.. Enumerable.Range(0, 5).Select(_ => 0.75 * rng.NextGaussian())]);
        Add("wavy ridge", x => LogNormal(x[0]) + LogNormal((x[1] - Math.Sin(3 * x[0])) / 0.01), rng =>
        {
            var z = rng.NextGaussian();
            return [z, Math.Sin(3 * z) + 0.01 * rng.NextGaussian()];
        });

        // A pilot that misses the rare state sees a probe that is off, and must wait for it.
        Func<double[], double> rare = x => LogNormal(x[0]) + (x[1] == 1 ? Math.Log(0.001) : x[1] == 0 ? 0 : Outside);
        var seldom = Independent<double[]>(rng => [rng.NextGaussian(), rng.Next(1001) == 0 ? 1 : 0]);
        cases.AddSeeds("Targets/steps/rare state", 4, o => Mcmc.Targets(rare, seldom, Tol, Alpha, o));
        cases.AddSeeds("Targets/steps/rare state, small budget", 6, o =>
            Mcmc.Targets(rare, seldom, 0.05, Alpha, o with { MaxSteps = 12_000 }));

        void Add(string name, Func<double[], double> logDensity, Func<Rng, double[]> draw) =>
            cases.Add($"Targets/steps/{name}", 500_000, o =>
                Mcmc.Targets(logDensity, Independent(draw), Tol, Alpha, o));
    }

    private static void AddMoves(CaseList cases)
    {
        var ring = Chain.Create(rng => rng.Next(4), FiniteCases.RingStep);
        var kernel = Chain.FromFiniteKernel([0, 1, 2, 3], FiniteCases.RingStep);
        var state = new Statistic<int>("state", s => s);
        Func<int, Rng, int> move = (_, rng) => rng.Next(4);
        Add("steps/own move, right", FiniteCases.RingLogWeight, ring, move, state);
        Add("steps/own move, wrong", s => -s, ring, move, state);
        Add("runs/own move, right", FiniteCases.RingLogWeight, Runs(ring), move, state);
        Add("kernel/own move, right", FiniteCases.RingLogWeight, kernel, move, state);
        Add("steps/move that stays", FiniteCases.RingLogWeight, ring, (s, _) => s, state);
        Add("steps/move throws", FiniteCases.RingLogWeight, ring,
            (_, _) => throw new FormatException("No move."), state);
        Add("steps/statistic throws", FiniteCases.RingLogWeight, ring, move, new("1/s", s => 1 / s));
        Add("steps/statistic is infinite", FiniteCases.RingLogWeight, ring, move, new("1/s", s => 1.0 / s));

        var lists = Independent<List<double>>(rng => [rng.NextGaussian()]);
        cases.Add("Targets/steps/move in place", o =>
            Mcmc.Targets(x => LogNormal(x[0]), lists, Shift, [new("x", x => x[0])], Tol, Alpha, o));

        static List<double> Shift(List<double> x, Rng rng)
        {
            x[0] += rng.NextGaussian();
            return x;
        }

        void Add(
            string name, Func<int, double> logDensity, Chain<int> chain, Func<int, Rng, int> by, Statistic<int> f) =>
            cases.Add($"Targets/{name}", o => Mcmc.Targets(logDensity, chain, by, [f], Tol, Alpha, o));
    }
}
