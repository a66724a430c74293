using System.Globalization;
using System.Text.RegularExpressions;
using FsCheck.Xunit;
using MathNet.Numerics.Distributions;
using McmcAssert.Checks;

namespace McmcAssert.Tests.NoKnownAnswer;

public partial class ProbeTests
{
    private static readonly VectorProbes UnitProbes = OfNormalTarget(mean: 0, deviation: 1);

    [Theory]
    [InlineData(ProbeKind.Location, -0.31835878, 0.400579)]
    [InlineData(ProbeKind.Spread, 0.05593449, 0.156207)]
    [InlineData(ProbeKind.Energy, -0.03475641, 0.102294)]
    internal void NormalTarget_HasTheValuesOfTheFormula(ProbeKind kind, double value, double deviation)
    {
        var probe = IndexOf(UnitProbes, kind);

        Assert.Equal(value, Values(UnitProbes, [0.7])[probe], 1e-8);
        Assert.Equal(deviation, Math.Sqrt(Integral(0, 1, values => values[probe] * values[probe])), 1e-6);
    }

    [Fact]
    public void WrongNormal_MovesTheMeans()
    {
        Assert.Equal(-0.039779, Integral(0.1, 1, values => values[0]), 1e-6);
        Assert.Equal(-0.022379, Integral(0, 1.1, values => values[1]), 1e-6);
    }

    /// <summary>The probes have nothing to do with the target, as after a useless pilot.</summary>
    [Property(MaxTest = 50, Replay = "(1,1)")]
    public void EveryProbe_HasMeanZeroUnderAnyFiniteTarget_AndKeepsItsRange(int seed)
    {
        var rng = new Rng(seed);
        var weights = (
            from x in Enumerable.Range(-3, 7)
            from y in Enumerable.Range(0, 6)
            from z in Enumerable.Range(0, 3)
            select ((double)x, (double)y, (double)z))
            .ToDictionary(state => state, _ => rng.Next(4) == 0 ? 0 : Math.Exp(3 * rng.NextGaussian()));
        double[][] states = [.. weights.Where(one => one.Value > 0).Select(
            one => new[] { one.Key.Item1, one.Key.Item2, one.Key.Item3 })];
        var density = Density(x => Math.Log(Weight(x)));
        var sketch = new TargetSketch(states, density, ["x", "y", "z"]);
        var probes = Assemble(sketch, density, ArbitraryFamilies(sketch, rng, out var frame), frame);

        var table = Array.ConvertAll(
            states, x => (Chance: Weight(x) / weights.Values.Sum(), Values: Values(probes, x)));

        // Only a state of more than 64 coordinates has the one kind that is missing.
        Assert.Equal(
            [ProbeKind.CommonCorrelation], Enum.GetValues<ProbeKind>().Except(probes.Probes.Select(p => p.Kind)));
        Assert.All(probes.Probes.Index(), probe =>
        {
            var (min, max) = probe.Item.Range!.Value;
            Assert.Equal(0, table.Sum(row => row.Chance * row.Values[probe.Index]), 1e-14);
            Assert.All(table, row => Assert.InRange(row.Values[probe.Index], min, max));
        });
        Assert.Contains(table, row => row.Values[0] != 0);

        double Weight(double[] x) => weights.GetValueOrDefault((x[0], x[1], x[2]));
    }

    /// <summary>By quadrature, on two unequal modes. The midpoints avoid the kinks of the weights.</summary>
    [Fact]
    public void StretchingJumpAndSteinProbes_HaveMeanZero()
    {
        static double Pdf(double x) => 0.7 * Normal.PDF(0, 1, x) + 0.3 * Normal.PDF(6, 0.5, x);
        static double Slope(double x) =>
            (-0.7 * x * Normal.PDF(0, 1, x) - 1.2 * (x - 6) * Normal.PDF(6, 0.5, x)) / Pdf(x);
        var density = Density(x => Math.Log(Pdf(x[0])));
        var sketch = new TargetSketch(Draws(rng => [3 + 2 * rng.NextGaussian()]), density, ["x"]);
        var frame = new ProbeFrame([0], [new(0, new([1]), new(0, 1)) { UsesGradient = true, MeanDistance = 0.2 }]);
        var (low, high) = Halves(sketch, new([1]), height: 3);
        var jump = new ClusterJump(sketch, low, high, [(new([0], [6], [[0.4]]), new([6], [0], [[2.5]]))]);
        var probes = new VectorProbes(sketch, density, frame, [new DirectionProbes(frame, ["x"]), jump])
        {
            Remarks = new("", ""),
            GradientAt = x => [Slope(x[0])],
        };

        var table = Enumerable.Range(-4000, 10_000).Select(i => (i + 0.5) / 500)
            .Select(x => (Chance: Pdf(x) / 500, Values: Values(probes, [x]))).ToList();

        Assert.All(Enumerable.Range(0, probes.Probes.Count), probe =>
        {
            Assert.Equal(0, table.Sum(row => row.Chance * row.Values[probe]), 1e-6);
            Assert.True(table.Sum(row => row.Chance * Math.Abs(row.Values[probe])) > 0.01);
        });
    }

    [Fact]
    public void Frame_FollowsCorrelationAtAnyScale()
    {
        var draws = Draws(
            rng => rng.NextGaussian() is var z ? [1e4 * z, 5 + 1e-4 * (0.999 * z + 0.0447 * rng.NextGaussian())] : []);

        var geometry = new DrawGeometry(draws);

        Assert.Equal(0.999e-8, geometry.Followers(0)[1], 0.01e-8);
        Assert.Equal(0.0447e-4, geometry.ConditionalWidth(1), 0.005e-4);
    }

    [Fact]
    public void Frame_IsNotLedByHeavyTails()
    {
        var geometry = new DrawGeometry(Draws(rng => [Cauchy.Sample(rng, 0, 1), Cauchy.Sample(rng, 0, 1)]));

        Assert.Equal([1, 0], geometry.Followers(0));
        Assert.InRange(geometry.ConditionalWidth(1), 1, 3);
    }

    [Fact]
    public void Frame_StaysOnASimplex()
    {
        var draws = Draws(rng => Dirichlet.Sample(rng, [0.5, 2, 30, 4]));
        var sketch = new TargetSketch(draws, Density(_ => 0), ["a", "b", "c", "d"]);

        Assert.Equal([-1, -1, -1], sketch.Geometry.Ties[3]);
        Assert.All(Enumerable.Range(0, 3), k =>
            Assert.Equal(0, sketch.ShiftOf(k, 0.1, sketch.Geometry.Followers(k)).Dot([1, 1, 1, 1]), 1e-16));
    }

    [Theory]
    [InlineData("F6")]
    [InlineData("G6")]
    [InlineData("F3")]
    public void Frame_TellsRoundingFromAThinDirection(string format)
    {
        double[] Written(params double[] draw) => Array.ConvertAll(
            draw,
            value => double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
        double[] Thin(double share, Rng rng) =>
            Written(share, 1 - share + (format == "F3" ? 5e-3 : 5e-6) * rng.NextGaussian());

        Assert.Equal([-1, -1], new DrawGeometry(Draws(rng => Written(Dirichlet.Sample(rng, [5, 5, 5])))).Ties[2]);
        Assert.Empty(new DrawGeometry(Draws(rng => Thin(Beta.Sample(rng, 5, 5), rng))).Ties);
    }

    /// <summary>The probes' exact means under a wrong normal law are turned back into that law.</summary>
    [Theory]
    [InlineData(0.2, 1, ProbeKind.Location, "x is about 0.2 too high (0.2 standard deviations)")]
    [InlineData(-2, 1, ProbeKind.Location, "x is about 2 too low (2 standard deviations)")]
    [InlineData(0, 0.92, ProbeKind.Spread, "x is about 8% too narrow")]
    [InlineData(0, 1.6, ProbeKind.Spread, "x is about 60% too wide")]
    [InlineData(0, 0.001, ProbeKind.Spread, "x is far too narrow")]
    [InlineData(0, 1.1, ProbeKind.Energy, "the draws are about 10% too wide overall, and lie too often where the "
        + "density is low")]
    internal void Wording_GivesTheSize(double mean, double deviation, ProbeKind kind, string words)
    {
        var probes = OfNormalTarget(mean, deviation);
        ProbeReading[] readings = [.. probes.Probes.Select((probe, i) =>
        {
            var average = Integral(mean, deviation, values => values[i], probes);
            var square = Integral(mean, deviation, values => values[i] * values[i], probes);
            return new ProbeReading(probe, average, average / Math.Sqrt(square - average * average), Error: 0)
            {
                IsNotable = kind == ProbeKind.Energy ? probe.Kind == kind : probe.Along is not null,
            };
        })];

        var described = probes.Describe(readings);

        // A size is right to first order in the fault, and has two digits.
        Assert.Equal(Number().Replace(words, "#"), Number().Replace(described, "#"));
        Assert.Equal(Sizes(words), Sizes(described), (wanted, given) => Math.Abs(given / wanted - 1) < 0.06);

        static IEnumerable<double> Sizes(string text) =>
            Number().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex("[0-9][0-9.]*")]
    private static partial Regex Number();

    private static LogDensity<double[]> Density(Func<double[], double> logDensity) => new(logDensity, StateText.Of);

    private static VectorProbes Assemble(
        TargetSketch sketch, LogDensity<double[]> density, IProbeFamily[] families, ProbeFrame frame) =>
        new(sketch, density, frame, families) { Remarks = new("", "") };

    /// <summary>The probes of a standard normal target, after a perfect pilot of some normal law.</summary>
    private static VectorProbes OfNormalTarget(double mean, double deviation)
    {
        double[][] quantiles =
            [.. Enumerable.Range(0, 2000).Select(i => new[] { Normal.InvCDF(mean, deviation, (i + 0.5) / 2000) })];
        var density = Density(x => -x[0] * x[0] / 2);
        var frame = new ProbeFrame([mean], [new(0, new([deviation]), new(0, 1))]);
        return Assemble(new(quantiles, density, ["x"]), density, [new DirectionProbes(frame, ["x"])], frame);
    }

    /// <summary>One family of each kind, with random moves on the lattice of three whole numbers.</summary>
    private static IProbeFamily[] ArbitraryFamilies(TargetSketch sketch, Rng rng, out ProbeFrame frame)
    {
        frame = new(
            [rng.NextGaussian(), rng.NextGaussian(), rng.NextGaussian()],
            [
                Along(0, [rng.Next(1, 4), rng.Next(-2, 3), rng.Next(-1, 2)], [1, rng.Next(-1, 2), 0]),
                Along(1, [0, rng.Next(1, 4), rng.Next(-1, 2)], [0, 1, 0]),
                Along(2, [0, 0, 1], [0, 0, 1]),
            ]);
        double[] leap = [rng.Next(-3, 4), rng.Next(-3, 4), rng.Next(-1, 2)];
        var ofAMove = MoveProbe.For("x", "", 0, 1, [new(0, 1, 1)]);
        var (low, high) = Halves(sketch, new([1, 0.3 * rng.NextDouble(), 0]), height: 0.1);
        return
        [
            new DirectionProbes(frame, sketch.Names),
            new PairProbes(frame, sketch.Names),
            .. ConditionalProbes.Fit(sketch, frame, direction => direction),
            new Curve(
                0, new(rng.Next(-2, 3), 1), [1, rng.Next(-1, 2), 0], [0, rng.Next(-1, 2), 0]) { Probes = ofAMove },
            new LongJump([0, 1], [new(new(leap), 1, frame.Lengths(leap))], [.. ofAMove, .. ofAMove]),
            new ClusterJump(sketch, low, high, [AffineMap.Shifting([0, 0, 0], [3, rng.Next(-1, 2), 0])]),
        ];

        Direction Along(int coordinate, double[] shift, double[] unit) =>
            new(coordinate, new(shift), new(rng.NextGaussian(), 0.2 + 3 * rng.NextDouble()))
            {
                Acceptance = 1,
                UnitShift = new(unit),
                HasFollowers = coordinate < 2,
                MeanDistance = rng.NextDouble(),
            };
    }

    private static (Cluster Low, Cluster High) Halves(TargetSketch sketch, Shift normal, double height)
    {
        var all = new Cluster(sketch.Pilot, [.. Enumerable.Range(0, sketch.Pilot.All.Count)], []);
        var cut = new Cut(state => normal.Dot(state), height, Score: 0);
        return (all.Part(cut, isAbove: false), all.Part(cut, isAbove: true));
    }

    private static int IndexOf(VectorProbes probes, ProbeKind kind) =>
        probes.Probes.TakeWhile(probe => probe.Kind != kind).Count();

    private static double[][] Draws(Func<Rng, double[]> draw)
    {
        var rng = new Rng(1);
        return [.. Enumerable.Range(0, 2000).Select(_ => draw(rng))];
    }

    private static double[] Values(VectorProbes probes, double[] state)
    {
        var values = new double[probes.Probes.Count];
        probes.Open(new Rng(1))(state, values);
        return values;
    }

    private static double Integral(
        double mean, double deviation, Func<double[], double> f, VectorProbes? probes = null) =>
        Enumerable.Range(-4000, 8001)
        .Select(i => i / 500.0).Sum(
            z => Normal.PDF(0, 1, z) / 500 * f(Values(probes ?? UnitProbes, [mean + deviation * z])));
}
