using MathNet.Numerics;
using static McmcAssert.ReferenceModels.ScalarShape;

namespace McmcAssert.ReferenceModels;

/// <summary>The formulas of the built-in targets.</summary>
/// <remarks>
/// The rank of each coordinate given the earlier ones is uniform, and independent of the other ranks (Rosenblatt 1952).
/// That makes every statistic's mean exact.
/// </remarks>
internal static class TargetShapes
{
    private static readonly string[] Letters = ["x", "y", "z"];

    /// <summary>Up to three independent coordinates.</summary>
    public static TestTarget Independent(string name, string exposes, params ScalarShape[] shapes)
    {
        var ranks = shapes.Select((shape, i) => TargetStatistic.OfRank(Letters[i], x => shape.BoundedRank(x[i])));
        return new(
            name,
            LogDensity,
            Gradient,
            rng => Array.ConvertAll(shapes, shape => shape.Draw(rng)),
            [.. shapes.Select(shape => shape.StandardDeviation)],
            WithDependence([.. ranks]))
        {
            Exposes = exposes,
            Lower = [.. shapes.Select(shape => shape.Lower)],
            Upper = [.. shapes.Select(shape => shape.Upper)],
            IsSmooth = shapes.All(shape => shape.IsSmooth),
            ListSimpler = () => SimplerThan(name),
        };

        double LogDensity(double[] x)
        {
            var sum = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                sum += shapes[i].Excludes(x[i]) ? double.NegativeInfinity : shapes[i].LogDensity(x[i]);
            }

            return sum;
        }

        double[] Gradient(double[] x)
        {
            var slopes = new double[x.Length];
            for (var i = 0; i < x.Length; i++)
            {
                slopes[i] = shapes[i].Excludes(x[i]) ? 0 : shapes[i].Slope(x[i]);
            }

            return slopes;
        }
    }

    /// <summary>x and y − x are independent standard exponential variables, so 0 ≤ x ≤ y.</summary>
    public static TestTarget Wedge(string name, string exposes)
    {
        return new(
            name,
            x => IsOutside(x) ? double.NegativeInfinity : -x[1],
            x => IsOutside(x) ? [0, 0] : [0, -1],
            rng =>
            {
                var first = StandardExponential(rng);
                return [first, first + StandardExponential(rng)];
            },
            [1, Math.Sqrt(2)],
            OfPair(x => Exponential.BoundedRank(x[0]), x => Exponential.BoundedRank(x[1] - x[0])))
        {
            Exposes = exposes,
            Lower = [0, 0],
            ListSimpler = () => SimplerThan(name),
        };

        static bool IsOutside(double[] x) => x[0] < 0 || x[1] < x[0];
    }

    /// <summary>x is standard normal, and y is normal about a curve in x.</summary>
    /// <param name="noise">The deviation of y given x.</param>
    /// <param name="deviation">That of y alone.</param>
    public static TestTarget AlongCurve(
        string name, string exposes, Func<double, double> curve, Func<double, double> slope, double noise,
        double deviation)
    {
        return new(
            name,
            x => -(x[0] * x[0] + Square(Residual(x))) / 2,
            x => [Residual(x) * slope(x[0]) / noise - x[0], -Residual(x) / noise],
            rng =>
            {
                var first = rng.NextGaussian();
                return [first, curve(first) + noise * rng.NextGaussian()];
            },
            [1, deviation],
            OfPair(x => NormalRank(x[0]), x => NormalRank(Residual(x))))
        {
            Exposes = exposes,
            ListSimpler = () => SimplerThan(name),
        };

        double Residual(double[] x) => (x[1] - curve(x[0])) / noise;
    }

    /// <summary>x is normal with deviation 3, and y is normal with variance exp(x) (Neal 2003, section 8).</summary>
    public static TestTarget Funnel(string name, string exposes)
    {
        const double Variance = 9;
        return new(
            name,
            x => -(x[0] * x[0] / Variance + x[0] + Square(Standardised(x))) / 2,
            x => [(Square(Standardised(x)) - 1) / 2 - x[0] / Variance, -x[1] * Math.Exp(-x[0])],
            rng =>
            {
                var first = Math.Sqrt(Variance) * rng.NextGaussian();
                return [first, Math.Exp(first / 2) * rng.NextGaussian()];
            },
            [Math.Sqrt(Variance), Math.Exp(Variance / 4)],
            OfPair(x => NormalRank(x[0] / Math.Sqrt(Variance)), x => NormalRank(Standardised(x))))
        {
            Exposes = exposes,
            ListSimpler = () => SimplerThan(name),
        };

        static double Standardised(double[] x) => x[1] * Math.Exp(-x[0] / 2);
    }

    /// <summary>
    /// Many standard normal coordinates. A small error in each adds up in their length and their sum.
    /// </summary>
    public static TestTarget ManyNormals(string name, string exposes, int dimension)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, dimension)];
        return new(
            name,
            x => -SquaredLength(x) / 2,
            x => Array.ConvertAll(x, value => -value),
            rng => Array.ConvertAll(ones, _ => rng.NextGaussian()),
            ones,
            [
                .. LocationAndSpread(
                    "the length", x => SpecialFunctions.GammaLowerRegularized(dimension / 2.0, SquaredLength(x) / 2)),
                .. LocationAndSpread("the sum", x => NormalRank(x.Sum() / Math.Sqrt(dimension))),
                .. LocationAndSpread("the first coordinate", x => NormalRank(x[0])),
                .. LocationAndSpread("the last coordinate", x => NormalRank(x[^1])),
            ])
        {
            Exposes = exposes,
            ListSimpler = () => SimplerThan(name),
        };

        static IEnumerable<TargetStatistic> LocationAndSpread(string quantity, Func<double[], double> rank) =>
            TargetStatistic.OfRank(quantity, rank).Take(2);

        // In a fixed order, so that a seed gives the same draws on every machine.
        static double SquaredLength(double[] x)
        {
            var sum = 0.0;
            foreach (var value in x)
            {
                sum += value * value;
            }

            return sum;
        }
    }

    private static double Square(double value) => value * value;

    private static IEnumerable<TestTarget> SimplerThan(string name) =>
        name == TestTargets.StandardNormal.Name ? [] : [TestTargets.StandardNormal];

    private static TargetStatistic[] OfPair(Func<double[], double> first, Func<double[], double> second) =>
        WithDependence([TargetStatistic.OfRank("x", first), TargetStatistic.OfRank("y given x", second)]);

    private static TargetStatistic[] WithDependence(IReadOnlyList<TargetStatistic>[] coordinates) =>
    [
        .. coordinates.SelectMany(statistics => statistics),
        .. Enumerable.Range(1, coordinates.Length - 1).Select(i => TargetStatistic.Dependence(
            $"the dependence of {Letters[i]} on {Letters[i - 1]}", coordinates[i - 1][0], coordinates[i][0])),
    ];
}
