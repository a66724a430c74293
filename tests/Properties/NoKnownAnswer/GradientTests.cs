using McmcAssert.Checks;

namespace McmcAssert.Tests.NoKnownAnswer;

public class GradientTests
{
    private static readonly Dictionary<string, Curve> Curves = new()
    {
        ["scale 1e-8"] = Student(scale: 1e-8),
        ["scale 1e8"] = Student(scale: 1e8),
        ["far from 0"] = Student(scale: 1, centre: 1e8),
        ["far wider than the points"] = Student(scale: 1e8) with { At = rng => rng.NextGaussian() },
        ["far narrower than the points"] = Student(scale: 1e-8) with { At = rng => rng.NextGaussian() },
        ["near 1e9"] = new(x => 1e9 - Math.Cosh(x), x => -Math.Sinh(x), rng => rng.NextGaussian()),
        ["near a bound"] = new(x => 2 * Math.Log(x) - x, x => 2 / x - 1, rng => Math.Pow(10, -12 * rng.NextDouble())),
        ["on a bound"] = new(x => x >= 0 ? -3 * x : double.NegativeInfinity, _ => -3, _ => 0),
        ["a bound that throws"] = new(
            x => x < 1 ? Math.Log(1 - x) : throw new ArgumentOutOfRangeException(nameof(x)),
            x => -1 / (1 - x),
            rng => 1 - Math.Pow(10, -12 * rng.NextDouble())),
        ["on and near a kink"] = new(
            x => -Math.Abs(x), x => -Math.Sign(x), rng => rng.Next(-1, 2) * Math.Pow(10, -9 * rng.NextDouble())),
        ["single precision"] = new(
            x => -MathF.Log(1 + (float)x * (float)x), x => -2 * (float)x / (1 + (float)x * (float)x), Standard),
        ["half in single precision"] = new(
            x => (float)(50 - x * x) - x * x * x * x, x => -2 * x - 4 * x * x * x, Standard),
        ["a term that single precision swallows"] = new(
            x => -MathF.Log(1 + (float)(x * x / 1e12)) - x * x / 1e13,
            x => -2 * x / (1e12 + x * x) - 2 * x / 1e13,
            rng => 1e6 * Math.Pow(rng.NextGaussian(), 5)),
        ["ripples"] = new(x => -x * x + 1e-4 * Math.Sin(1e4 * x), x => -2 * x + Math.Cos(1e4 * x), Standard),
    };

    public static TheoryData<string> CurveNames => [.. Curves.Keys];

    [Theory]
    [MemberData(nameof(CurveNames))]
    public void AwkwardDensity_PassesItsGradientAndFailsOneATenthOfAPercentOff(string name)
    {
        Curves[name].Check(factor: 1).Is(Outcome.Passed);
        Curves[name].Check(factor: 1.001).Is(Outcome.Failed, "x[0]");
    }

    [Fact]
    public void AtAKink_AnySlopeBetweenTheSidesIsRight()
    {
        Assert.All(
            [-1, -0.3, 0, 1], slope => new Curve(x => -Math.Abs(x), _ => slope, _ => 0).Check().Is(Outcome.Passed));
        new Curve(x => -Math.Abs(x), _ => 1.1, _ => 0).Check().Is(Outcome.Failed);
    }

    [Fact]
    public void GradientOfZero_IsRightOnlyWhereTheDensityIsFlat()
    {
        new Curve(x => x is > 0 and < 1 ? 3 : double.NegativeInfinity, _ => 0, rng => rng.NextDouble())
            .Check().Is(Outcome.Passed);
        new Curve(x => -x * x, x => -2 * x, _ => 0).Check().Is(Outcome.Passed);
        new Curve(x => -Math.Pow(Math.Round(x), 2), _ => 0, rng => rng.Next(5)).Check().Is(Outcome.Passed);

        // Short steps stay on one stair of the rounding, and see no slope either.
        new Curve(x => (float)(100 - x * x), _ => 0, Standard).Check().Is(Outcome.Failed, "is always 0");
    }

    [Fact]
    public void Patterns_AreNamed()
    {
        Wrong((g, _) => -g[1]).Is(Outcome.Failed, "for sigma has the wrong sign", "at the point [");
        Wrong((g, _) => 2 * g[1]).Is(Outcome.Failed, "constant factor, at 2 times");
        Wrong((g, _) => g[1] - 1.5).Is(Outcome.Failed, "missing a constant of 1.5");
        Wrong((g, x) => g[1] + 6 / x[1]).Is(Outcome.Failed, "missing a term of -6/sigma");
        Wrong((g, x) => g[1] + x[1] / 4).Is(Outcome.Failed, "missing a term of -0.25·sigma");
        Wrong((g, _) => g[0]).Is(Outcome.Failed, "belongs to mu");
        Wrong((g, x) => x[0] > 1.5 ? g[1] + x[0] : g[1]).Is(Outcome.Failed, "sigma is wrong at ");
        Wrong((g, x) => x[0] > 1.5 ? double.NaN : g[1]).Is(Outcome.Failed, "the gradient gives NaN");
        Wrong((_, _) => double.PositiveInfinity).Is(Outcome.Failed, "the gradient gives Infinity");

        static Verdict Wrong(Func<double[], double[], double> second) => Mcmc.GradientMatches(
            LogPosterior, x => [Gradient(x)[0], second(Gradient(x), x)], At, names: ["mu", "sigma"]);
    }

    [Fact]
    public void SmallTerm_IsNotHiddenByHugeSlopesAtOtherPoints() =>
        (Curves["near a bound"] with { Derivative = x => 2 / x }).Check().Is(Outcome.Failed);

    [Fact]
    public void WhatCannotBeChecked_DoesNotPass()
    {
        new Curve(x => Math.Sin(1e15 * x) + Math.Log(1 - x * x), x => -2 * x / (1 - x * x), rng => rng.NextDouble())
            .Check().Is(Outcome.Inconclusive, "too noisy");
        var swallowed = Curves["a term that single precision swallows"] with { At = Standard };
        Assert.NotEqual(Outcome.Failed, swallowed.Check().Outcome);
        new Curve(x => x == 1 ? 0 : double.NegativeInfinity, _ => 0, _ => 1)
            .Check().Is(Outcome.Inconclusive, "free to move");
        new Curve(Math.Log, x => 1 / x, _ => -1).Check().Is(Outcome.Inconclusive, "inside its support");
        Mcmc.GradientMatches(LogPosterior, Gradient, At, new() { MaxSteps = 500 }).Is(Outcome.Inconclusive, "MaxSteps");
        Mcmc.GradientMatches(LogPosterior, Gradient, At, new() { RequireGuarantee = true }).Is(Outcome.Inconclusive);
    }

    [Fact]
    public void Pass_SaysWhatItLeftOpen()
    {
        new Curve(Math.Log, x => 1 / x, Standard).Check().Is(Outcome.Passed, "points, which were left out");
        new Curve(x => (float)(1e4 - Math.Cosh(x)), x => -Math.Sinh(x), Standard)
            .Check().Is(Outcome.Passed, "Noise in the log density could hide");
    }

    [Fact]
    public void BadFunctions_AreNamed()
    {
        Mcmc.GradientMatches(LogPosterior, _ => [1], At).Is(Outcome.Failed, "one number for each coordinate");
        Mcmc.GradientMatches(LogPosterior, _ => null!, At).Is(Outcome.Failed, "returned null");
        Mcmc.GradientMatches(x => x[2], Gradient, At).Is(Outcome.Failed, "log density threw IndexOutOfRangeException");
        Assert.Throws<ArgumentException>(
            "at", () => Mcmc.GradientMatches(LogPosterior, Gradient, _ => [double.NaN, 1]));
        Assert.Throws<ArgumentException>("at", () => Mcmc.GradientMatches(LogPosterior, Gradient, At, names: ["mu"]));
    }

    [Fact]
    public void FunctionsThatReuseOrChangeArrays_Pass()
    {
        var buffer = new double[2];
        Assert.McmcGradientMatches(LogPosterior, InPlace, At);

        double[] InPlace(double[] x)
        {
            Gradient(x).CopyTo(buffer, 0);
            Array.Clear(x);
            return buffer;
        }
    }

    [Fact]
    public void Comparison_In200Dimensions_KeepsItsBudgetAndBatchesItsCalls()
    {
        var rng = new Rng(1);
        var model = new Quartic(wrong: 137);
        GradientPoint[] points =
        [
            .. Enumerable.Range(0, 10).Select(_ => Enumerable.Range(0, 200).Select(_ => rng.NextGaussian()).ToArray())
                .Select(x => new GradientPoint(x, Quartic.LogDensity(x), model.Gradient(x))),
        ];

        var whole = GradientComparison.Run(model, points, maxCalls: 30_000);

        Assert.False(whole.RanOutOfCalls);
        Assert.Equal(137, Assert.Single(whole.Coordinates, result => result.Outcome != Outcome.Passed).Coordinate);
        Assert.Equal(model.Calls, whole.Calls);
        Assert.InRange(model.Batches, 1, 40 * points.Length);

        var cut = GradientComparison.Run(model, points, maxCalls: 5000);

        Assert.True(cut.RanOutOfCalls);
        Assert.InRange(cut.Calls, 1, 5000);
        Assert.Equal(Outcome.Failed, cut.Coordinates[137].Outcome);
    }

    private static double LogPosterior(double[] x) => -6 * Math.Log(x[1]) - (2 + x[0] * x[0]) / (x[1] * x[1]);

    private static double[] Gradient(double[] x) =>
        [-2 * x[0] / (x[1] * x[1]), -6 / x[1] + 2 * (2 + x[0] * x[0]) / Math.Pow(x[1], 3)];

    private static double[] At(Rng rng) => [rng.NextGaussian(), 0.5 + rng.NextDouble()];

    private static double Standard(Rng rng) => rng.NextGaussian();

    private static Curve Student(double scale, double centre = 0) => new(
        x => -2 * double.LogP1(Math.Pow((x - centre) / scale, 2)) - Math.Pow((x - centre) / scale, 2) / 100,
        x => -(x - centre) / (scale * scale) * (4 / (1 + Math.Pow((x - centre) / scale, 2)) + 0.02),
        rng => centre + scale * rng.NextGaussian());

    private sealed record Curve(Func<double, double> LogDensity, Func<double, double> Derivative, Func<Rng, double> At)
    {
        public Verdict Check(double factor = 1) =>
            Mcmc.GradientMatches(x => LogDensity(x[0]), x => [factor * Derivative(x[0])], rng => [At(rng)]);
    }

    private sealed class Quartic(int wrong) : IDifferentiable
    {
        public int Batches { get; private set; }

        public long Calls { get; private set; }

        public static double LogDensity(double[] x) => -x.Sum(value => value * value * (1 + value * value));

        public double[] Gradient(double[] x) =>
            [.. x.Select((value, i) => -(2 * value + 4 * value * value * value) * (i == wrong ? 1.001 : 1))];

        public double[] LogDensities(IReadOnlyList<double[]> points) => Batch(points, LogDensity);

        public double[][] Gradients(IReadOnlyList<double[]> points) => Batch(points, Gradient);

        private T[] Batch<T>(IReadOnlyList<double[]> points, Func<double[], T> function)
        {
            (Batches, Calls) = (Batches + 1, Calls + points.Count);
            return [.. points.Select(function)];
        }
    }
}
