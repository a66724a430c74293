using MathNet.Numerics;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Scorecards;

/// <summary>Holds each target's density, gradient, draws, bounds, scale and means against one another.</summary>
public class TestTargetTests
{
    private static readonly Dictionary<string, TestTarget> Targets = TestTargets.All
        .Append(TestTargets.Named("positive").Scaled(-3).Shifted(10))
        .Append(TestTargets.Named("skew").Times(TestTargets.Named("mass at a bound").Scaled(0.5)))
        .Append(TestTargets.Named("skew").Times(TestTargets.Named("off-centre")).Rotated(0.7))
        .Append(TestTargets.Named("banana").Times(TestTargets.Named("box")).Rotated(0.4))
        .ToDictionary(target => target.Name);

    public static TheoryData<string> Names => [.. Targets.Keys];

    public static TheoryData<string> NamesOnALineOrPlane =>
        [.. Targets.Keys.Where(name => Targets[name].Dimension <= 2)];

    /// <summary>The midpoint rule knows only the density. An indicator costs it about one cell's mass.</summary>
    [Theory]
    [MemberData(nameof(NamesOnALineOrPlane))]
    public void MeansAndScale_MatchQuadrature(string name)
    {
        var target = Targets[name];
        var precision = target.IsScalar ? 1e-4 : 4e-3;
        var grid = Grid(target);
        var peak = grid.Max(point => point.LogWeight);
        double[] weights = [.. grid.Select(point => Math.Exp(point.LogWeight - peak))];

        Assert.All(target.Statistics, statistic =>
        {
            var (mean, deviation) = MomentsOf(statistic.Evaluate);
            Assert.Equal(statistic.Mean, mean, precision);
            Assert.Equal(statistic.StandardDeviation, deviation, 3 * precision);
        });
        Assert.All(target.Scale, (scale, i) => Assert.Equal(1, MomentsOf(x => x[i]).Deviation / scale, 3 * precision));

        (double Mean, double Deviation) MomentsOf(Func<double[], double> f)
        {
            var (mass, sum, squares) = (0.0, 0.0, 0.0);
            for (var i = 0; i < grid.Length; i++)
            {
                var value = f(grid[i].State);
                (mass, sum, squares) =
                    (mass + weights[i], sum + weights[i] * value, squares + weights[i] * value * value);
            }

            return (sum / mass, Math.Sqrt(squares / mass - Math.Pow(sum / mass, 2)));
        }
    }

    [Fact]
    public void LargerTargets_HaveNormalDensities()
    {
        double[] x = [.. Enumerable.Range(0, 50).Select(i => Math.Sin(i))];
        var many = TestTargets.Named("50 dimensions");

        // For an even dimension, the tail of χ² is a Poisson sum.
        var half = x.Sum(value => value * value) / 2;
        var tail = Enumerable.Range(0, 25).Sum(
            k => Math.Exp(-half) * Math.Pow(half, k) / SpecialFunctions.Factorial(k));

        Assert.Equal(-half, many.LogDensity(x), 1e-12);
        Assert.Equal(1 - tail, many.Statistics[0].Evaluate(x), 1e-12);
        Assert.Equal(-(1 + 4 + 9) / 2.0, TestTargets.Named("mixed scales").LogDensity([1e-3, 2, -3e3]), 1e-12);
    }

    /// <summary>Bernstein's inequality gives each mean a chance of 1e-9 to fail.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Draws_HaveTheStatedMeansAndBounds(string name)
    {
        const int Count = 40_000;
        var (target, rng, level) = (Targets[name], new Rng(1, name), Math.Log(2e9) / Count);
        double[][] draws = [.. Enumerable.Range(0, Count).Select(_ => target.Draw(rng))];

        Assert.DoesNotContain(draws, x => !double.IsFinite(target.LogDensity(x)));
        Assert.All(target.Lower, (lower, i) => Assert.InRange(draws.Min(x => x[i]), lower, target.Upper[i]));
        Assert.All(target.Upper, (upper, i) => Assert.InRange(draws.Max(x => x[i]), target.Lower[i], upper));
        Assert.All(target.Statistics, statistic => Assert.Equal(
            statistic.Mean, draws.Average(statistic.Evaluate),
            statistic.StandardDeviation * Math.Sqrt(2 * level) + level));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Gradient_MatchesCentralDifferences(string name)
    {
        var (target, rng) = (Targets[name], new Rng(2, name));
        for (var point = 0; point < 20; point++)
        {
            var x = target.Draw(rng);
            Assert.All(target.Gradient(x), (slope, i) =>
            {
                // The offset of −1e6 leaves the density ten digits, so the step cannot be much smaller.
                var step = 1e-5 * target.Scale[i];
                double[] above = [.. x], below = [.. x];
                (above[i], below[i]) = (x[i] + step, x[i] - step);
                var difference = (target.LogDensity(above) - target.LogDensity(below)) / (2 * step);
                Assert.Equal(difference, slope, 1e-4 * (Math.Abs(slope) + 1 / target.Scale[i]));
            });
        }
    }

    [Theory]
    [InlineData("positive", -1e-9)]
    [InlineData("mass at a bound", -1e-9)]
    [InlineData("box", 2.01, 4.5)]
    [InlineData("box", 0.0, 3.99)]
    [InlineData("wedge", 1.0, 0.99)]
    public void LogDensity_OutsideTheSupport_IsMinusInfinity(string name, params double[] x)
    {
        Assert.Equal(double.NegativeInfinity, TestTargets.Named(name).LogDensity(x));
        Assert.False(TestTargets.Named(name).IsUnbounded);
    }

    [Fact]
    public void All_CanBeFiltered()
    {
        Assert.All(TestTargets.All, target => Assert.NotEmpty(target.Exposes));
        Assert.Equal(9, TestTargets.All.Count(target => target.IsScalar));
        Assert.Equal(12, TestTargets.All.Count(target => target.IsUnbounded));
        Assert.Equal("kink", Assert.Single(TestTargets.All, target => !target.IsSmooth).Name);
        Assert.False(TestTargets.Named("box").Rotated(1).IsUnbounded);
    }

    [Fact]
    public void Random_KeepsToItsLimitsAndShrinksToTheNormal()
    {
        var shapes = TestTargets.All.Where(shape => shape.IsUnbounded).ToList();
        var targets = Enumerable.Range(0, 200).Select(seed => TestTargets.Random(new Rng(seed), shapes, 3)).ToList();

        Assert.Equal([1, 2, 3], targets.Select(target => target.Dimension).Distinct().Order());
        Assert.All(targets, target =>
        {
            Assert.True(target.IsUnbounded);

            // The last of each list is the smallest step, and so the longest way down.
            for (var steps = 0; target.Simpler().LastOrDefault() is { } simpler; steps++)
            {
                Assert.InRange(steps, 0, 20);
                Assert.InRange(simpler.Dimension, 1, target.Dimension);
                target = simpler;
            }

            Assert.Equal("normal", target.Name);
        });
    }

    [Fact]
    public void BadInput_IsNamed()
    {
        var box = TestTargets.Named("box");

        Assert.Contains("dimension 2", Assert.Throws<ArgumentException>(() => box.LogDensity([1])).Message);
        Assert.Contains("funnel", Assert.Throws<ArgumentException>(() => TestTargets.Named("fennel")).Message);
        Assert.Throws<ArgumentException>(() => TestTargets.Random(new Rng(1), [box], maxDimension: 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => box.Scaled(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => box.Shifted(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => new TargetStatistic("x", x => x[0], mean: 2, 0.1));
        Assert.Throws<ArgumentException>(
            () => new TestTarget(
                "mine", box.LogDensity, box.Gradient, box.Draw, box.Scale, box.Statistics)
            { Lower = [0] });
    }

    private static (double[] State, double LogWeight)[] Grid(TestTarget target)
    {
        // The two axes have different sizes, so that the wedge's edge does not run through a row of midpoints.
        var first = Axis(target, 0, target.IsScalar ? 100_000 : 601);
        var points = target.IsScalar
            ? first.Select(x => (State: new[] { x.Value }, x.Width))
            : Axis(target, 1, 701).SelectMany(
                y => first.Select(x => (State: new[] { x.Value, y.Value }, Width: x.Width * y.Width)));
        return
        [
            .. points
                .Select(point => (point.State, LogWeight: target.LogDensity(point.State) + Math.Log(point.Width)))
                .Where(point => point.LogWeight > (target.IsScalar ? double.NegativeInfinity : -45)),
        ];
    }

    /// <summary>Cells that grow as sinh away from a centre, to reach both a funnel's neck and a heavy tail.</summary>
    private static (double Value, double Width)[] Axis(TestTarget target, int coordinate, int cells)
    {
        var scale = target.Scale[coordinate];
        var (centre, finest, reach) = (target.Name, coordinate) switch
        {
            ("funnel", 1) => (0, 1e-4, 1e6),
            _ => (target.Draw(new Rng(0))[coordinate], scale, (target.IsScalar ? 1e5 : 14) * scale),
        };
        var from = Math.Asinh(Math.Max(target.Lower[coordinate] - centre, -reach) / finest);
        var step = (Math.Asinh(Math.Min(target.Upper[coordinate] - centre, reach) / finest) - from) / cells;
        return
        [
            .. Enumerable.Range(0, cells)
                .Select(cell => from + (cell + 0.5) * step)
                .Select(t => (centre + finest * Math.Sinh(t), finest * Math.Cosh(t) * step)),
        ];
    }
}
