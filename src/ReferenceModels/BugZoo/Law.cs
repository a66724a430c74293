using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace McmcAssert.ReferenceModels;

/// <summary>A target that can be drawn exactly, and the law of one statistic under it.</summary>
internal sealed record Law(
    Func<Rng, double[]> Draw, Statistic<double[]> Statistic, double Mean, double Variance,
    Func<double, double> DistributionFunction)
{
    /// <summary>Up to a constant. By default, that of independent standard normal coordinates.</summary>
    public Func<double[], double> LogDensity { get; init; } = x => -TensorPrimitives.SumOfSquares<double>(x) / 2;

    /// <summary>Every state, if there are finitely many.</summary>
    public double[][]? States { get; init; }

    /// <summary>The square of a standard normal state.</summary>
    public static Law NormalSquare { get; } = Square(rng => [rng.NextGaussian()], new("x²", x => x[0] * x[0]), 1);

    /// <summary>A statistic that is the square of a normal variable with mean 0 and this variance.</summary>
    public static Law Square(Func<Rng, double[]> draw, Statistic<double[]> square, double variance) =>
        new(draw, square, variance, 2 * variance * variance, value =>
            value > 0 ? SpecialFunctions.Erf(Math.Sqrt(value / (2 * variance))) : 0);

    public static Law Gaussian(double mean, double variance) => new(
        rng => [mean + Math.Sqrt(variance) * rng.NextGaussian()], new("x", x => x[0]),
        mean, variance, value => Normal.CDF(mean, Math.Sqrt(variance), value))
    { LogDensity = x => -x.Sum(value => (value - mean) * (value - mean)) / (2 * variance) };

    public static Law GammaOfShape(double shape) =>
        new(rng => [Gamma.Sample(rng, shape, 1)], new("x", x => x[0]), shape, shape, value =>
            value > 0 ? Gamma.CDF(shape, 1, value) : 0)
        { LogDensity = x => x[0] > 0 ? (shape - 1) * Math.Log(x[0]) - x[0] : double.NegativeInfinity };

    /// <summary>
    /// Two standard normal variables with this correlation. The statistic, the square of their sum, depends on it.
    /// </summary>
    public static Law CorrelatedPair(double correlation) => Square(
        rng =>
        {
            var x = rng.NextGaussian();
            return [x, correlation * x + Math.Sqrt(1 - correlation * correlation) * rng.NextGaussian()];
        },
        new("(x + y)²", x => (x[0] + x[1]) * (x[0] + x[1])),
        2 + 2 * correlation) with
    {
        LogDensity = x =>
            -(x[0] * x[0] - 2 * correlation * x[0] * x[1] + x[1] * x[1]) / (2 * (1 - correlation * correlation))
    };

    public static Law Discrete(
        Func<Rng, double[]> draw, Statistic<double[]> statistic, double[] values, double[] chances)
    {
        var mean = values.Zip(chances, (value, chance) => value * chance).Sum();
        var variance = values.Zip(chances, (value, chance) => (value - mean) * (value - mean) * chance).Sum();
        return new(draw, statistic, mean, variance, limit =>
            values.Zip(chances, (value, chance) => value <= limit ? chance : 0).Sum());
    }
}
