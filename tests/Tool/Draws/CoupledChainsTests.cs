namespace McmcAssert.Tests.Draws;

public class CoupledChainsTests
{
    private static readonly Dictionary<string, Func<double, Rng, double>> Steps = new()
    {
        ["autoregression"] = (x, rng) => 0.6 * x + rng.NextGaussian(),
        ["slow autoregression"] = (x, rng) => 0.999 * x + rng.NextGaussian(),
        ["antithetic"] = (x, rng) => -0.98 * x + rng.NextGaussian(),
        ["Metropolis"] = (x, rng) => x + 0.5 * rng.NextGaussian() is var y && Math.Log(rng.NextDouble()) < (x * x - y * y) / 2 ? y : x,
        ["coin"] = (_, rng) => rng.Next(2),
        ["rare event"] = (_, rng) => rng.NextDouble() < 0.002 ? 1 : 0,
        ["nearly a cycle"] = (x, rng) => (x == 1) == (rng.NextDouble() < 0.99) ? 0 : 1,
        ["lattice walk"] = (x, rng) => Math.Clamp(Math.Round(x) + 2 * rng.Next(2) - 1, 0, 9),
    };

    public static TheoryData<string> Samplers => [.. Steps.Keys];

    [Theory]
    [InlineData("autoregression", 500, "merge, and are identical from draw")]
    [InlineData("slow autoregression", 500, "rise and fall together")]
    [InlineData("Metropolis", 500, "rise and fall together")]
    [InlineData("coin", 100, "are identical")]
    public void Objection_SharedSeed_IsNamed(string sampler, int draws, string words) =>
        Assert.Contains(words, Run(sampler, 4, draws, _ => 1).Objection);

    [Fact]
    public void Objection_TwoOfManyShareASeed_NamesThem() =>
        Assert.StartsWith("chains 4 and 20 of x merge", Run("autoregression", 32, 200, chain => chain == 19 ? 3 : chain).Objection);

    [Fact]
    public void Objection_SurvivesSelectionAndDeclarations() =>
        Assert.Contains("of x merge", Run("autoregression", 2, 200, _ => 1).Select("far", x => x > 50).Reversible().Objection);

    [Theory]
    [MemberData(nameof(Samplers))]
    public void Objection_IndependentChains_IsNull(string sampler)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            Assert.Null(Run(sampler, 2, 60, chain => 1000 * seed + chain).Objection);
            Assert.Null(Run(sampler, 4, 1000, chain => 1000 * seed + chain).Objection);
            Assert.Null(Run(sampler, 256, 10, chain => 1000 * seed + chain).Objection);
        }
    }

    private static RecordedDraws Run(string sampler, int chains, int draws, Func<int, int> seed) => new("x", Enumerable.Range(0, chains).Select(chain =>
    {
        var (rng, x) = (new Rng(seed(chain)), (double)chain);
        return Enumerable.Range(0, draws).Select(_ => x = Steps[sampler](x, rng)).ToArray();
    }));
}
