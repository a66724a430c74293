using System.Globalization;
using System.Text.RegularExpressions;
using FsCheck.Xunit;
using MathNet.Numerics.Distributions;
using McmcAssert.Checks;

namespace McmcAssert.Tests.NoKnownAnswer;

public partial class ProbeTests
{
    private static readonly ShiftProbes UnitProbes = new([], Density(x => -x[0] * x[0] / 2), new([0], [new(0, [1], new(0, 1))]), [], [], ["x"]);

    [Fact]
    public void NormalTarget_HasTheValuesOfTheFormula() =>
        Assert.Equal([-0.31835878, 0.05593449, -0.03475641], Values(UnitProbes, [0.7]), (a, b) => Math.Abs(a - b) < 1e-8);

    [Theory]
    [InlineData(0, 0.400579)]
    [InlineData(1, 0.156207)]
    [InlineData(2, 0.102294)]
    public void NormalTarget_HasTheseDeviations(int probe, double deviation) =>
        Assert.Equal(deviation, Math.Sqrt(Integral(0, 1, values => values[probe] * values[probe])), 1e-6);

    [Fact]
    public void WrongNormal_MovesTheMeans()
    {
        Assert.Equal(-0.039779, Integral(0.1, 1, values => values[0]), 1e-6);
        Assert.Equal(-0.022379, Integral(0, 1.1, values => values[1]), 1e-6);
    }

    /// <summary>The frame has nothing to do with the target, as after a useless pilot.</summary>
    [Property(MaxTest = 100, Replay = "(1,1)")]
    public void EveryProbe_HasMeanZeroUnderAnyFiniteTarget(int seed)
    {
        var rng = new Rng(seed);
        var weights = (from x in Enumerable.Range(-3, 7) from y in Enumerable.Range(0, 6) select ((double)x, (double)y))
            .ToDictionary(state => state, _ => rng.Next(4) == 0 ? 0 : Math.Exp(3 * rng.NextGaussian()));
        Direction Along(int coordinate, double[] shift, double[] unit) =>
            new(coordinate, shift, new(rng.NextGaussian(), 0.2 + 3 * rng.NextDouble())) { UnitShift = unit };
        var frame = new ProbeFrame(
            [rng.NextGaussian(), rng.NextGaussian()],
            [Along(0, [rng.Next(1, 4), rng.Next(-2, 3)], [1, rng.Next(-1, 2)]), Along(1, [0, rng.Next(1, 4)], [0, 1])]);
        double[] leap = [rng.Next(-3, 4), rng.Next(-3, 4)];
        double[] length = [.. frame.Standardised(leap).Zip(frame.Standardised([0, 0]), (to, from) => to - from)];
        var jump = new LongJump([0, 1], [leap], [length], [.. Enumerable.Repeat(new Probe(ProbeKind.MoveLocation, "jump"), 4)]);
        var curve = new Curve(0, new(rng.Next(-2, 3), 1), Slopes: [1, rng.Next(-1, 2)], Bends: [0, rng.Next(-1, 2)]) { Probes = jump.Probes[..2] };
        var probes = new ShiftProbes([], Density(x => Math.Log(weights.GetValueOrDefault((x[0], x[1])))), frame, [jump], [curve], ["x", "y"]);

        var table = weights.Where(state => state.Value > 0)
            .Select(state => (Chance: state.Value / weights.Values.Sum(), Values: Values(probes, [state.Key.Item1, state.Key.Item2]))).ToList();

        Assert.Equal(14, probes.Probes.Count);
        Assert.All(Enumerable.Range(0, 14), probe => Assert.Equal(0, table.Sum(row => row.Chance * row.Values[probe]), 1e-14));
        Assert.Contains(table, row => row.Values[0] != 0);
    }

    [Fact]
    public void Frame_FollowsCorrelationAtAnyScale()
    {
        var draws = Draws(rng => rng.NextGaussian() is var z ? [1e4 * z, 5 + 1e-4 * (0.999 * z + 0.0447 * rng.NextGaussian())] : []);

        var geometry = new DrawGeometry(draws);

        Assert.Equal(0.999e-8, geometry.Shift(0, 1, [0, 0])[1], 0.01e-8);
        Assert.Equal(0.0447e-4, geometry.ConditionalWidth(1), 0.005e-4);
    }

    [Fact]
    public void Frame_IsNotLedByHeavyTails()
    {
        var geometry = new DrawGeometry(Draws(rng => [Cauchy.Sample(rng, 0, 1), Cauchy.Sample(rng, 0, 1)]));

        Assert.Equal([1, 0], geometry.Shift(0, 1, [0, 0]));
        Assert.InRange(geometry.ConditionalWidth(1), 1, 3);
    }

    [Fact]
    public void Frame_StaysOnASimplex()
    {
        var geometry = new DrawGeometry(Draws(rng => Dirichlet.Sample(rng, [0.5, 2, 30, 4])));

        Assert.Equal([-1, -1, -1], geometry.Ties[3]);
        Assert.All(Enumerable.Range(0, 3), k => Assert.Equal(0, geometry.Shift(k, 0.1, new double[4]).Sum(), 1e-16));
    }

    /// <summary>The probes' exact means under a wrong normal law are turned back into that law.</summary>
    [Theory]
    [InlineData(0.2, 1, ProbeKind.Location, "x is about 0.2 too high (0.2 standard deviations)")]
    [InlineData(-2, 1, ProbeKind.Location, "x is about 2 too low (2 standard deviations)")]
    [InlineData(0, 0.92, ProbeKind.Spread, "x is about 8% too narrow")]
    [InlineData(0, 1.6, ProbeKind.Spread, "x is about 60% too wide")]
    [InlineData(0, 0.001, ProbeKind.Spread, "x is far too narrow")]
    [InlineData(0, 1.1, ProbeKind.Energy, "the draws are about 10% too wide overall, and lie too often where the density is low")]
    internal void Wording_GivesTheSize(double mean, double deviation, ProbeKind kind, string words)
    {
        double[][] quantiles = [.. Enumerable.Range(0, 2000).Select(i => new[] { Normal.InvCDF(mean, deviation, (i + 0.5) / 2000) })];
        var probes = new ShiftProbes(quantiles, Density(x => -x[0] * x[0] / 2), new([mean], [new(0, [deviation], new(0, 1))]), [], [], ["x"]);
        ProbeReading[] readings = [.. probes.Probes.Select((probe, i) =>
        {
            var (average, square) = (Integral(mean, deviation, values => values[i], probes), Integral(mean, deviation, values => values[i] * values[i], probes));
            return new ProbeReading(probe, average, average / Math.Sqrt(square - average * average));
        })];

        var described = probes.Describe(readings.Single(reading => reading.Probe.Kind == kind), readings);

        // A size is right to first order in the fault, and has two digits.
        Assert.Equal(Number().Replace(words, "#"), Number().Replace(described, "#"));
        Assert.Equal(Sizes(words), Sizes(described), (wanted, given) => Math.Abs(given / wanted - 1) < 0.06);

        static IEnumerable<double> Sizes(string text) => Number().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex("[0-9][0-9.]*")]
    private static partial Regex Number();

    private static LogDensity<double[]> Density(Func<double[], double> logDensity) => new(logDensity, StateText.Of);

    private static double[][] Draws(Func<Rng, double[]> draw)
    {
        var rng = new Rng(1);
        return [.. Enumerable.Range(0, 2000).Select(_ => draw(rng))];
    }

    private static double[] Values(ShiftProbes probes, double[] state)
    {
        var values = new double[probes.Probes.Count];
        probes.Open(new Rng(1))(state, values);
        return values;
    }

    private static double Integral(double mean, double deviation, Func<double[], double> f, ShiftProbes? probes = null) => Enumerable.Range(-4000, 8001)
        .Select(i => i / 500.0).Sum(z => Normal.PDF(0, 1, z) / 500 * f(Values(probes ?? UnitProbes, [mean + deviation * z])));
}
