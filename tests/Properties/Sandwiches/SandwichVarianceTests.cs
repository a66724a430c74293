using FsCheck.Xunit;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Sandwiches;

public class SandwichVarianceTests
{
    private static readonly double[] Lower = [-2, -1, 0, 1, -1];
    private static readonly double[] Upper = [2, 2, 1, 1, -1];

    [Theory]
    [InlineData(0, SandwichForm.Expanded, -6.56, 7.6)]
    [InlineData(1, SandwichForm.Expanded, -5.16, 4.888)]
    [InlineData(2, SandwichForm.Expanded, -3.4, 3.256)]
    [InlineData(0, SandwichForm.Centred, -2.888, 4.976)]
    [InlineData(1, SandwichForm.Centred, -3.16, 2.696)]
    [InlineData(2, SandwichForm.Centred, -2.24, 2.064)]
    public void Autocovariance_MeetsIndependentValues(int lag, SandwichForm form, double least, double most)
    {
        var bounds = SandwichVariance.Autocovariance(Lower, Upper, lag, form);

        Assert.Equal(least, bounds.Lower, 12);
        Assert.Equal(most, bounds.Upper, 12);
    }

    [Fact]
    public void AsymptoticVariance_SumsTheWindowAndClipsAtZero()
    {
        var (least, most) = SandwichVariance.AsymptoticVariance(Lower, Upper, window: 2);

        Assert.Equal(0, least);
        Assert.Equal(7.6 + 2 * (4.888 + 3.256), most, 12);
    }

    [Property(MaxTest = 1000, Replay = "(1,3)")]
    public void Bounds_EncloseTheHiddenEstimates(int seed, sbyte offset)
    {
        var (lower, hidden, upper) = Triple(seed, offset / 8.0);
        for (var lag = 0; lag < hidden.Length; lag++)
        {
            var (wide, narrow) = (SandwichVariance.Autocovariance(lower, upper, lag), SandwichVariance.Autocovariance(lower, upper, lag, SandwichForm.Centred));
            Ascending(wide.Lower, narrow.Lower, Autocovariance(hidden, lag), narrow.Upper, wide.Upper);
            Assert.Equal(Autocovariance(hidden, lag), SandwichVariance.Autocovariance(hidden, hidden, lag).Upper, 1e-9);
        }

        double[] means = [.. hidden.Chunk(2).Where(batch => batch.Length == 2).Select(batch => batch.Average())];
        var batchMeans = 2 * MathNet.Numerics.Statistics.Statistics.Variance(means);
        Ascending(SandwichVariance.BatchMeans(lower, upper, 2).Lower, batchMeans, SandwichVariance.BatchMeans(lower, upper, 2).Upper);
        Assert.Equal(batchMeans, SandwichVariance.BatchMeans(hidden, hidden, 2).Lower, 1e-9);
    }

    [Property(Replay = "(1,3)")]
    public void Autocovariance_OfOneSign_IsThePapersFirstFormula(int seed)
    {
        var (l, _, u) = Triple(seed, 20);
        var terms = Enumerable.Range(0, l.Length - 1).ToArray();
        var a = terms.Sum(s => u[s + 1] * u[s] - (l[s + 1] + l[s]) * l.Average() + u.Average() * u.Average()) / l.Length;
        var b = terms.Sum(s => l[s + 1] * l[s] - (u[s + 1] + u[s]) * u.Average() + l.Average() * l.Average()) / l.Length;
        var (positive, negative) = (SandwichVariance.Autocovariance(l, u, 1), SandwichVariance.Autocovariance([.. u.Select(x => -x)], [.. l.Select(x => -x)], 1));

        Assert.Equal(b, positive.Lower, 1e-9);
        Assert.Equal(a, positive.Upper, 1e-9);
        Assert.Equal(positive, negative);
    }

    [Fact]
    public void Window_FollowsGeyersRules()
    {
        var (lower, _) = SandwichModels.Walk().Bounds(SandwichModels.Position, new Rng(3), 1000);
        double[] pairs = [.. Enumerable.Range(0, 200).Select(j => Autocovariance(lower, 2 * j) + Autocovariance(lower, 2 * j + 1))];
        var positive = Array.FindIndex(pairs, pair => pair <= 0);
        var convex = Enumerable.Range(2, 198).First(
            j => pairs[j] <= 0 || pairs[j] >= pairs[j - 1] || pairs[j] - 2 * pairs[j - 1] + pairs[j - 2] <= 0);

        Assert.Equal(2 * positive - 1, SandwichVariance.Window(lower, lower));
        Assert.Equal(2 * convex - 1, SandwichVariance.Window(lower, lower, convex: true));
        Assert.Equal(0, SandwichVariance.Window([1, 1, 1], [1, 1, 1]));
    }

    [Fact]
    public void BadInput_NamesTheCause()
    {
        Assert.Contains("index 0", Assert.Throws<ArgumentException>(() => SandwichVariance.Window(Upper, Lower)).Message);
        Assert.Contains("NaN", Assert.Throws<ArgumentException>(() => SandwichVariance.Window([0, double.NaN], [1, 1])).Message);
        Assert.Contains("same length", Assert.Throws<ArgumentException>(() => SandwichVariance.Window(Lower, [1, 1])).Message);
        Assert.Throws<ArgumentOutOfRangeException>("lag", () => SandwichVariance.Autocovariance(Lower, Upper, 5));
        Assert.Throws<ArgumentOutOfRangeException>("batchSize", () => SandwichVariance.BatchMeans(Lower, Upper, 3));
    }

    internal static double Autocovariance(double[] x, int lag)
    {
        var mean = x.Average();
        return Enumerable.Range(0, x.Length - lag).Sum(s => (x[s] - mean) * (x[s + lag] - mean)) / x.Length;
    }

    private static void Ascending(params double[] values) =>
        Assert.True(values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second + 1e-9), string.Join(" ≤ ", values));

    private static (double[] Lower, double[] Hidden, double[] Upper) Triple(int seed, double offset)
    {
        var rng = new Rng(seed);
        double[] hidden = [.. Enumerable.Range(0, rng.Next(4, 12)).Select(_ => offset + rng.NextGaussian())];
        return ([.. hidden.Select(x => x - rng.Next(3) * rng.NextDouble())], hidden, [.. hidden.Select(x => x + rng.Next(3) * rng.NextDouble())]);
    }
}
