using MathNet.Numerics.Distributions;
using McmcAssert.Verdicts;

namespace McmcAssert.Tests.Chains;

public class RngTests
{
    [Fact]
    public void NextBits_MatchesTheReferenceXoshiro256StarStar()
    {
        // The first outputs of Blackman and Vigna's generator from this state.
        var rng = new Rng(1, 2, 3, 4);
        Assert.Equal([11520, 0, 1509978240, 1215971899390074240], Enumerable.Range(0, 4).Select(_ => rng.NextBits()));
    }

    // Users' seeds replay only while these hold. The values come from a separate implementation.
    [Fact]
    public void Streams_NeverChange()
    {
        var rng = new Rng(7, "main run", 3);
        Assert.Equal((0.6892247822926428, 0.886617766019128, 998), (rng.NextDouble(), rng.NextDouble(), rng.Next(1000)));
        Assert.Equal(0.24708399511364454, rng.NextGaussian(), 1e-14);
    }

    [Theory]
    [InlineData("/home/a/SamplerTests.cs", 10)]
    [InlineData(@"C:\b\c\SamplerTests.cs", 99)]
    [InlineData("/_/SamplerTests.cs", 1)]
    public void DefaultSeed_IsTheSameInAnyFolder(string file, int line) => Assert.Equal(771122187, new CallSite("f", "Mean", file, line).DefaultSeed);

    [Fact]
    public void Streams_DifferInEachPartOfTheKey() => Assert.Distinct(
        new Rng[] { new(1, "a", 0), new(1, "a", 1), new(1, "b", 0), new(2, "a", 0), new(1 + (1L << 40), "a", 0), new(0, "a", 1) }.Select(rng => rng.NextDouble()));

    [Fact]
    public void NextGaussian_FitsTheNormalIntoItsTails()
    {
        var rng = new Rng(1);
        double[] edges = [.. Enumerable.Range(-17, 35).Select(i => i / 4.0), double.PositiveInfinity];
        AssertFits(
            () => ~Array.BinarySearch(edges, rng.NextGaussian()),
            [.. edges.Select((edge, i) => Normal.CDF(0, 1, edge) - (i == 0 ? 0 : Normal.CDF(0, 1, edges[i - 1])))],
            draws: 8_000_000);
    }

    [Fact]
    public void EveryOverride_IsUniform()
    {
        var (rng, bytes) = (new Rng(2), new byte[11]);
        Func<int>[] draws =
        [
            () => rng.Next(8),
            () => rng.Next(-3, 5) + 3,
            () => rng.Next() & 7,
            () => (int)(rng.NextDouble() * 8),
            () => (int)(rng.NextSingle() * 8),
            () => (int)(rng.NextInt64(long.MinValue, long.MaxValue) >> 61) + 4,
            () =>
            {
                rng.NextBytes(bytes);
                return bytes[^1] & 7;
            },
        ];
        Assert.All(draws, draw => AssertFits(draw, [.. Enumerable.Repeat(0.125, 8)], 80_000));
    }

    private static void AssertFits(Func<int> drawCell, double[] probabilities, int draws)
    {
        var counts = new int[probabilities.Length];
        for (var i = 0; i < draws; i++)
        {
            counts[drawCell()]++;
        }

        var chiSquared = counts.Zip(probabilities, (count, p) => Math.Pow(count - draws * p, 2) / (draws * p)).Sum();
        Assert.InRange(ChiSquared.CDF(counts.Length - 1, chiSquared), 0, 1 - 1e-5);
    }
}
