using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using static McmcAssert.Calibration.VectorSamplers;

namespace McmcAssert.Calibration;

/// <summary>
/// Targets of many shapes, each with a sampler and one fault. The fault's size is called f throughout.
/// </summary>
internal static class TargetCases
{
    private const double Outside = double.NegativeInfinity;

    private static readonly (double X, double Y, double Width)[] FiveModes =
        [(0, 0, 1), (10, 0, 0.5), (0, 10, 1), (-10, 0, 0.3), (0, -12, 1.5)];

    public static IReadOnlyList<TargetCase> All { get; } =
        [.. OneDimension(), .. Shapes(), .. Discrete(), .. Modes(), .. Large()];

    public static double LogNormal(double[] x) => -TensorPrimitives.SumOfSquares<double>(x) / 2;

    public static double[] NormalGradient(double[] x) => Array.ConvertAll(x, value => -value);

    /// <summary>Unit normals at 0 and at the same distance along every coordinate.</summary>
    public static double LogTwoModes(double[] x, double distance, double farWeight = 0.5)
    {
        var logOdds = distance * (TensorPrimitives.Sum<double>(x) - x.Length * distance / 2);
        return LogNormal(x) + LogSum(Math.Log(1 - farWeight), Math.Log(farWeight) + logOdds);
    }

    public static double[] TwoModes(Rng rng, int dimension, double distance, double farWeight)
    {
        var centre = rng.NextDouble() < farWeight ? distance : 0;
        return Array.ConvertAll(Normals(rng, dimension), z => centre + z);
    }

    public static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>Independent Student t coordinates with 4 degrees of freedom.</summary>
    public static double LogStudent(double[] x) => -2.5 * x.Sum(value => Math.Log(4 + value * value));

    /// <param name="sharesScale">Gives the same margins, but large values together.</param>
    public static double[] Student(Rng rng, int dimension, bool sharesScale)
    {
        var shared = ChiSquared.Sample(rng, 4);
        return Array.ConvertAll(
            Normals(rng, dimension), z => 2 * z / Math.Sqrt(sharesScale ? shared : ChiSquared.Sample(rng, 4)));
    }

    /// <summary>A gamma variate with mean 0, variance 1 and this skewness.</summary>
    public static double Skewed(Rng rng, double skewness) => skewness == 0
        ? rng.NextGaussian()
        : Gamma.Sample(rng, 4 / (skewness * skewness), 2 / skewness) - 2 / skewness;

    private static TargetCase[] OneDimension() =>
    [
        Walk("Normal", "shifted by {0}", 0.1, (x, f) => LogNormal([x[0] - f]), 2.4, 0),
        Walk("Normal", "{0:0%} too narrow", 0.065, (x, f) => LogNormal([x[0] / (1 - f)]), 2.4, 0),
        Drawn("Normal", "skewness {0}", 0.3, LogNormal, (rng, f) => [Skewed(rng, f)]),
        Walk("Exponential", "{0:0%} too large", 0.15, (x, f) => x[0] > 0 ? -x[0] / (1 + f) : Outside, 2.4, 1),
        Walk("Uniform", "misses the top {0:0.0%}", 0.067, (x, f) => x[0] > 0 && x[0] < 1 - f ? 0 : Outside, 0.6, 0.5),
        Walk("Student t, 3 d.f.", "{0} more d.f.", 1.5, (x, f) => -(4 + f) / 2 * Math.Log(3 + f + x[0] * x[0]), 3, 0),
        Drawn("Cauchy", "{0:0%} too wide", 0.2, x => -Math.Log(1 + x[0] * x[0]), (rng, f) =>
            [Cauchy.Sample(rng, 0, 1 + f)]),
    ];

    private static TargetCase[] Shapes() =>
    [
        Walk("Correlation 0.9", "correlation {0} too low", 0.017, (x, f) => LogPair(x, 0.9 - f), 1, 0, 0),
        Drawn("Banana", "{0:0%} too long", 0.1, x => LogNormal([x[0], 5 * (x[1] - x[0] * x[0])]), Banana),
        Walk("Ring", "radius {0} too large", 0.038, (x, f) =>
            LogNormal([(double.Hypot(x[0], x[1]) - 2 - f) / 0.3]), 1.5, 2, 0),
        Walk("Three ordered normals", "shifted by {0}", 0.09, LogOrdered, 0.7, -1, 0, 1),
        Drawn("Funnel, 3 dimensions", "misses the narrowest {0:0.0%}", 0.085, LogFunnel, Funnel),
        Drawn("Two Student t, 4 d.f.", "share a scale {0:0%} of the time", 0.56, LogStudent,
            (rng, f) => Student(rng, 2, rng.NextDouble() < f)),
        Drawn("Simplex, 4 parts", "one count {0} too high", 0.22,
            x => x.Min() > 0 ? 2 * x.Sum(Math.Log) : Outside, (rng, f) => Dirichlet.Sample(rng, [3, 3 + f, 3, 3])),
        new("Hierarchical regression, Gibbs", "intercepts {0:0%} too narrow", 0.04, GibbsModel.LogDensity,
            f => GibbsModel.Sampler(GibbsFault.None, thetaWidth: 1 - f)) { Cost = 4 },
        Runs("Normal pair, adaptive Metropolis", "one shifted by {0}", 0.06, WholeRunSamplers.AdaptiveMetropolis),
        Runs("Normal pair, ensemble", "one shifted by {0}", 0.06, (seed, draws) =>
            WholeRunSamplers.Ensemble(seed, draws))
            with { Cost = 4 },
    ];

    private static TargetCase[] Discrete() =>
    [
        Drawn("Count and real", "rate {0} too high", 0.3,
            x => x[0] >= 0 ? Poisson.PMFLn(9, (int)x[0]) + LogNormal([x[1] - x[0]]) : Outside,
            (rng, f) => Beside(Poisson.Sample(rng, 9 + f), rng)),
        Drawn("Indicator and real", "probability {0} too low", 0.04,
            x => x[0] is 0 or 1 ? Math.Log(x[0] == 1 ? 0.85 : 0.15) + LogNormal([x[1] - x[0]]) : Outside,
            (rng, f) => Beside(rng.NextDouble() < 0.85 - f ? 1 : 0, rng)),
        new("Ring of 6 spins, Gibbs", "coupling {0} too strong", 0.05, LogSpins, f => Spins(0.3 + f)),
    ];

    private static TargetCase[] Modes() =>
    [
        new("Two modes, tempering", "one weight {0} too high", 0.05, x => LogTwoModes(x, 10),
            f => Tempering(x => LogTwoModes(x, 10, 0.5 + f))) { Cost = 2 },
        Drawn("Five unequal modes", "one weight {0} too high", 0.06, LogFiveModes, OneOfFiveModes) with { Cost = 2 },
        Drawn("Two modes, 20 dimensions", "one weight {0} too high", 0.05, x => LogTwoModes(x, 6),
            (rng, f) => TwoModes(rng, 20, 6, 0.5 + f)) with { Cost = 8 },
    ];

    private static TargetCase[] Large()
    {
        var hamiltonian = new TargetCase(
            "Normal, 10 dimensions, Hamiltonian", "momentum {0:0.0%} too wide", 0.025, LogNormal,
            f => Hamiltonian(LogNormal, NormalGradient, 10, step: 0.25, heat: 1 + f));
        var fifty = new TargetCase(
            "Normal, 50 dimensions", "one shifted by {0}", 0.1, LogNormal,
            f => Autoregression(50, c => (c == 37 ? f : 0, 1)));
        var twoHundred = new TargetCase(
            "Normal, 200 dimensions", "one {0:0%} too wide", 0.08, LogNormal,
            f => Autoregression(200, c => (0, c == 137 ? 1 + f : 1)));
        TargetCase[] plain = [hamiltonian with { Cost = 4 }, fifty with { Cost = 16 }, twoHundred with { Cost = 32 }];
        return [.. plain, .. plain.Select(
            one => one with { Name = $"{one.Name}, gradient", Gradient = NormalGradient })];
    }

    /// <summary>Random-walk Metropolis on a density with a fault, which is the target at a size of 0.</summary>
    private static TargetCase Walk(
        string name, string fault, double size, Func<double[], double, double> logDensity, double step,
        params double[] start) =>
        new($"{name}, Metropolis", fault, size, x => logDensity(x, 0), f =>
            Metropolis(x => logDensity(x, f), step, start));

    private static TargetCase Drawn(
        string name, string fault, double size, Func<double[], double> logDensity, Func<Rng, double, double[]> draw) =>
        new($"{name}, lazy", fault, size, logDensity, f => Lazy(rng => draw(rng, f)));

    private static TargetCase Runs(string name, string fault, double size, Func<int, int, double[][]> run) => new(
        name, fault, size, WholeRunSamplers.LogDensity, f => Chain.FromRuns<double[]>(
            (seed, draws) => Array.ConvertAll(run(seed, draws), x => new[] { x[0] + f, x[1] }),
            WholeRunSamplers.WarmUp));

    private static double[] Beside(double whole, Rng rng) => [whole, whole + rng.NextGaussian()];

    private static double[] Banana(Rng rng, double stretch)
    {
        var along = (1 + stretch) * rng.NextGaussian();
        return [along, along * along + rng.NextGaussian() / 5];
    }

    private static double LogPair(double[] x, double correlation) =>
        LogNormal([x[0], (x[1] - correlation * x[0]) / Math.Sqrt(1 - correlation * correlation)]);

    private static double LogOrdered(double[] x, double shift) =>
        x[0] < x[1] && x[1] < x[2] ? LogNormal([x[0] - shift, x[1] - shift, x[2] - shift]) : Outside;

    private static double LogFunnel(double[] x) =>
        -x[0] * x[0] / 18 - x[0] - (x[1] * x[1] + x[2] * x[2]) / 2 * Math.Exp(-x[0]);

    private static double[] Funnel(Rng rng, double missed)
    {
        var v = Normal.InvCDF(0, 3, missed + (1 - missed) * rng.NextDouble());
        return [v, Math.Exp(v / 2) * rng.NextGaussian(), Math.Exp(v / 2) * rng.NextGaussian()];
    }

    private static double LogSpins(double[] x)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] is 1 or -1 ? 0.3 * x[i] * x[(i + 1) % x.Length] : Outside;
        }

        return sum;
    }

    private static Chain<double[]> Spins(double coupling) => Chain.Create(rng => rng.GetItems([-1.0, 1], 6), (x, rng) =>
    {
        double[] y = [.. x];
        for (var i = 0; i < y.Length; i++)
        {
            var field = coupling * (y[(i + 1) % y.Length] + y[(i + y.Length - 1) % y.Length]);
            y[i] = rng.NextDouble() < 1 / (1 + Math.Exp(-2 * field)) ? 1 : -1;
        }

        return y;
    });

    private static double LogFiveModes(double[] x) => FiveModes
        .Select(
            mode => LogNormal([(x[0] - mode.X) / mode.Width, (x[1] - mode.Y) / mode.Width]) - 2 * Math.Log(mode.Width))
        .Aggregate(LogSum);

    private static double[] OneOfFiveModes(Rng rng, double excess)
    {
        var (x, y, width) = FiveModes[rng.NextDouble() < 0.2 + excess ? 3 : rng.GetItems([0, 1, 2, 4], 1)[0]];
        return [x + width * rng.NextGaussian(), y + width * rng.NextGaussian()];
    }
}
