using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace McmcAssert.ReferenceModels;

/// <summary>A distribution on the line, from which targets are built.</summary>
/// <param name="LogDensity">
/// Up to a constant. Like <paramref name="Slope"/>, it is asked only within the bounds.
/// </param>
/// <param name="Rank">The distribution function.</param>
internal sealed record ScalarShape(
    Func<double, double> LogDensity,
    Func<double, double> Slope,
    Func<Rng, double> Draw,
    Func<double, double> Rank,
    double StandardDeviation)
{
    public double Lower { get; private init; } = double.NegativeInfinity;

    public double Upper { get; private init; } = double.PositiveInfinity;

    public bool IsSmooth { get; private init; } = true;

    /// <summary>Gumbel's law of maxima: one tail is exponential, and the other doubly so.</summary>
    public static ScalarShape Gumbel { get; } = new(
        x => -x - Math.Exp(-x),
        x => Math.Exp(-x) - 1,
        rng => -Math.Log(StandardExponential(rng)),
        x => Math.Exp(-Math.Exp(-x)),
        Math.PI / Math.Sqrt(6));

    /// <summary>
    /// Student's t with 3 degrees of freedom. With heavier tails, the work of stepping out a slice would have no
    /// variance.
    /// </summary>
    public static ScalarShape StudentT3 { get; } = new(
        x => -2 * Math.Log(3 + x * x),
        x => -4 * x / (3 + x * x),
        rng => rng.NextGaussian() / Math.Sqrt((2 * StandardExponential(rng) + Math.Pow(rng.NextGaussian(), 2)) / 3),
        x => 0.5 + (Math.Atan(x / Math.Sqrt(3)) + Math.Sqrt(3) * x / (3 + x * x)) / Math.PI,
        Math.Sqrt(3));

    /// <summary>Laplace's law, three times as steep on the left of 0 as on the right.</summary>
    public static ScalarShape LopsidedLaplace { get; } = new(
        x => x < 0 ? 3 * x : -x,
        x => x < 0 ? 3 : -1,
        rng => StandardExponential(rng) - StandardExponential(rng) / 3,
        x => x < 0 ? Math.Exp(3 * x) / 4 : 1 - 0.75 * Math.Exp(-x),
        Math.Sqrt(10) / 3)
    { IsSmooth = false };

    public static ScalarShape Exponential { get; } =
        new(x => -x, _ => -1, StandardExponential, x => 1 - Math.Exp(-x), 1) { Lower = 0 };

    /// <summary>The gamma law of shape 3, whose density falls to 0 at its bound.</summary>
    public static ScalarShape Gamma3 { get; } = new(
        x => 2 * Math.Log(x) - x,
        x => 2 / x - 1,
        rng => StandardExponential(rng) + StandardExponential(rng) + StandardExponential(rng),
        x => 1 - Math.Exp(-x) * (1 + x + x * x / 2),
        Math.Sqrt(3))
    { Lower = 0 };

    public static ScalarShape Gaussian(double mean, double deviation) => new(
        x => -(x - mean) * (x - mean) / (2 * deviation * deviation),
        x => (mean - x) / (deviation * deviation),
        rng => mean + deviation * rng.NextGaussian(),
        x => NormalRank((x - mean) / deviation),
        deviation);

    /// <summary>The density exp(−rate·x) between two bounds. A negative rate piles the mass at the upper one.</summary>
    public static ScalarShape CutExponential(double rate, double lower, double upper)
    {
        var width = upper - lower;
        var mass = 1 - Math.Exp(-rate * width);
        return new(
            x => -rate * x,
            _ => -rate,
            rng => Math.Min(upper, lower - Math.Log(1 - mass * rng.NextDouble()) / rate),
            x => (1 - Math.Exp(-rate * (x - lower))) / mass,
            Math.Sqrt(1 / (rate * rate) - width * width * (1 - mass) / (mass * mass)))
        { Lower = lower, Upper = upper };
    }

    /// <param name="weight">That of the first mode.</param>
    public static ScalarShape TwoNormals(
        double weight, (double Mean, double Deviation) a, (double Mean, double Deviation) b)
    {
        var (first, second) = (Gaussian(a.Mean, a.Deviation), Gaussian(b.Mean, b.Deviation));
        var logOdds = Math.Log(weight / a.Deviation) - Math.Log((1 - weight) / b.Deviation);
        var within = weight * a.Deviation * a.Deviation + (1 - weight) * b.Deviation * b.Deviation;
        var between = weight * (1 - weight) * Math.Pow(a.Mean - b.Mean, 2);
        return new(
            x => LogOfSum(logOdds + first.LogDensity(x), second.LogDensity(x)),
            x => double.Lerp(second.Slope(x), first.Slope(x), ShareOfFirst(x)),
            rng => (rng.NextDouble() < weight ? first : second).Draw(rng),
            x => double.Lerp(second.Rank(x), first.Rank(x), weight),
            Math.Sqrt(within + between));

        double ShareOfFirst(double x) =>
            SpecialFunctions.Logistic(logOdds + first.LogDensity(x) - second.LogDensity(x));

        static double LogOfSum(double p, double q) => Math.Max(p, q) + Math.Log(1 + Math.Exp(-Math.Abs(p - q)));
    }

    public static double NormalRank(double z) => Normal.CDF(0, 1, z);

    public static double StandardExponential(Rng rng)
    {
        // The midpoint of a cell of the generator's grid is neither 0 nor 1, so the result is positive and finite.
        const double Cells = 1L << 52;
        return -Math.Log((Math.Floor(Cells * rng.NextDouble()) + 0.5) / Cells);
    }

    public bool Excludes(double x) => x < Lower || x > Upper;

    /// <summary>Keeps a rank within its range where rounding has taken it just outside.</summary>
    public double BoundedRank(double x) => Math.Clamp(Rank(x), 0, 1);
}
