using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using McmcAssert.Checks.Moves;
using McmcAssert.Sampling;
using Density = System.Func<double[], double>;
using Step = System.Func<double[], McmcAssert.Rng, double[]>;

namespace McmcAssert.Calibration;

/// <summary>Both error rates of <c>DetailedBalance</c>, also where its pilot is shown the wrong target.</summary>
internal static class MoveRates
{
    public const double Alpha = 0.05;

    private const double Tol = 0.05;
    private const double Rate = 4;

    private static readonly (string Name, double Shift, double Width)[] Pilots =
        [("right", 0, 1), ("1.5 off, 0.4 as wide", 1.5, 0.4), ("3 off, twice as wide", 3, 2)];

    /// <summary>Each coordinate of these targets is standard normal. The moves are made for any density.</summary>
    private static readonly (string Name, int Dimension, Density Target, Func<Density, Step[]> Moves)[] Samplers =
    [
        ("Walk", 1, x => -x[0] * x[0] / 2, density => [Walk(density, 0, rng => 2.4 * rng.NextGaussian())]),
        ("Two blocks", 2, x => -(x[0] * x[0] - x[0] * x[1] + x[1] * x[1]) / 1.5, density =>
            [Walk(density, 0, rng => 2 * rng.NextGaussian()), Walk(density, 1, rng => 2 * rng.NextGaussian())]),
    ];

    /// <summary>For each row, a check of moves whose target is tilted by so much in location and in spread.</summary>
    public static IEnumerable<(string Moves, string Pilot, Func<double, double, McmcOptions, Verdict> Check)> Rows =>
    [
        .. from sampler in Samplers
           from pilot in Pilots
           let check = Misled(sampler.Dimension, sampler.Target, sampler.Moves, pilot.Shift, pilot.Width)
           select (sampler.Name, pilot.Name, check),
        ("Whole numbers", "right", WholeNumbers),
        ("Birth and death", "right", BirthAndDeath),
    ];

    /// <summary>
    /// Prints the table, and returns whether every cell is within binomial noise of alpha or below it.
    /// </summary>
    public static bool Print(int seeds)
    {
        Console.WriteLine("| Moves | Pilot | Balanced, not passed | Shifted, not failed | Narrowed, not failed |");
        Console.WriteLine("|---|---|--:|--:|--:|");
        var worst = 0;
        foreach (var (moves, pilot, check) in Rows)
        {
            int[] errors =
            [
                Errors(options => check(0, 0, options), Outcome.Passed, seeds),
                Errors(options => check(2 * Tol, 0, options), Outcome.Failed, seeds),
                Errors(options => check(0, -2 * Tol, options), Outcome.Failed, seeds),
            ];
            var shares = errors.Select(count => $"{100.0 * count / seeds:F1}%");
            Console.WriteLine($"| {moves} | {pilot} | {string.Join(" | ", shares)} |");
            worst = Math.Max(worst, errors.Max());
        }

        Console.WriteLine();
        Console.WriteLine(Cost("A walk on a normal target", x => -x * x / 2, rng => rng.NextGaussian()));
        Console.WriteLine(
            Cost("Two modes 40 apart", x => -Math.Pow(Math.Abs(x) - 20, 2) / 2, rng => 40 * rng.Next(2) - 20));
        return worst <= Cell.MostByChance(Alpha, seeds);
    }

    public static int Errors(Func<McmcOptions, Verdict> check, Outcome right, int seeds) =>
        ParallelEnumerable.Range(0, seeds)
            .Count(seed => check(new() { Seed = seed, MaxDegreeOfParallelism = 1 }).Outcome != right);

    /// <summary>The steps of a pass at the README's setting, over 101 seeds.</summary>
    private static string Cost(string name, Func<double, double> logDensity, Func<Rng, double> start)
    {
        var calls = 0L;
        var walk = Walk(x => logDensity(x[0]), 0, rng => 2.4 * rng.NextGaussian());
        Move<double>[] moves = [new("walk", (x, rng) => walk([x], rng)[0])];
        var steps = Enumerable.Range(0, 101)
            .Select(seed => new McmcOptions { Seed = seed, MaxDegreeOfParallelism = 1 })
            .Select(
                options => (double)Mcmc.DetailedBalance(Counted, start, moves, Tol, 1e-6, options).EnsurePassed().Steps)
            .ToList();
        return $"{name}: a median of {steps.Median():N0} steps (mean {steps.Mean():N0}, deviation "
            + $"{steps.StandardDeviation():N0}), and {calls / steps.Sum():F1} calls of the density for each.";

        double Counted(double x)
        {
            calls++;
            return logDensity(x);
        }
    }

    /// <summary>
    /// The pilot runs on a moved and rescaled target, whose centre and deviation the tilt is measured in.
    /// </summary>
    private static Func<double, double, McmcOptions, Verdict> Misled(
        int dimension, Density target, Func<Density, Step[]> moves, double shift, double width) =>
        (location, spread, options) =>
        {
            Density seen = x => target(Array.ConvertAll(x, value => (value - shift) / width));
            var tilted = moves(x => target(x) + Tilt((x[0] - shift) / width, location, spread));
            var model = new VectorModel(Sampler(target, tilted), pilotSampler: Sampler(seen, moves(seen)));
            return BalanceFrame.Judge(model, Tol, Alpha, options, new("", "", "", 0));

            VectorSampler Sampler(Density density, Step[] steps) => new(
                new DelegateLogDensity<double[]>(density),
                _ => new double[dimension],
                [.. steps.Select((step, i) => new DelegateVectorMove($"move {i}", step))],
                names: null);
        };

    private static Verdict WholeNumbers(double location, double spread, McmcOptions options)
    {
        var walk = Walk(x => Count(x) + CountTilt(x[0], location, spread), 0, rng => rng.Next(-4, 5));
        return Mcmc.DetailedBalance(Count, _ => [Rate], [new("walk", walk)], Tol, Alpha, options);

        static double Count(double[] x) =>
            x[0] < 0 ? double.NegativeInfinity : x[0] * Math.Log(Rate) - SpecialFunctions.FactorialLn((int)x[0]);
    }

    /// <summary>
    /// The prior is a Poisson process, and each point doubles the likelihood, which doubles the rate.
    /// </summary>
    private static Verdict BirthAndDeath(double location, double spread, McmcOptions options)
    {
        return Mcmc.DetailedBalance<double[]>(
            prior: rng => [.. Enumerable.Range(0, Poisson.Sample(rng, Rate / 2)).Select(_ => rng.NextDouble())],
            logLikelihood: points => points.Length * Math.Log(2),
            moves: [new("birth or death", Move)],
            statistics: [new("points", points => points.Length)],
            Tol,
            Alpha,
            options);

        double[] Move(double[] points, Rng rng)
        {
            var isBirth = rng.Next(2) == 0;
            var larger = points.Length + (isBirth ? 1 : 0);
            var logBirthRatio =
                Math.Log(Rate / larger) + CountTilt(larger, location, spread) - CountTilt(larger - 1, location, spread);
            var accepts = larger > 0 && Math.Log(rng.NextDouble()) < (isBirth ? logBirthRatio : -logBirthRatio);
            return !accepts ? points : isBirth ? [.. points, rng.NextDouble()] : points[..^1];
        }
    }

    private static double Tilt(double z, double location, double spread) =>
        location * z + spread * z * z / Math.Sqrt(2);

    private static double CountTilt(double count, double location, double spread) =>
        Tilt((count - Rate) / Math.Sqrt(Rate), location, spread);

    private static Step Walk(Density density, int coordinate, Func<Rng, double> jump) => (x, rng) =>
    {
        double[] y = [.. x];
        y[coordinate] += jump(rng);
        return Math.Log(rng.NextDouble()) < density(y) - density(x) ? y : x;
    };
}
