using MathNet.Numerics.Distributions;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class MixtureTables
{
    private const string OtherData = "other data";

    // Such a row checks the paper against itself, and runs none of the library.
    private const string OwnArithmetic = "paper's arithmetic";

    [Fact]
    public Task QuotedFigures()
    {
        var model = new MixtureWeight(MixtureWeight.Simulate(0.3, 200, Study.Stream("mixture data")));
        var table = new PaperTable(
            "Møller & Mengersen: the mixture weight",
            "The paper gives neither its data nor its prior, so ours are 200 new values and a uniform prior. Exact is quadrature. Its intervals are recomputed from its own inputs.");
        var (lower, upper) = Methods.Run(model.Sandwich, MixtureWeight.Weight, 10_000, Study.Stream("mixture run"));
        var z = Normal.InvCDF(0, 1, 0.975);

        // l̄, ū, σ̂_max/√N, and the two ends of the 95% interval.
        foreach (var (n, row)
            in new[] { (100, "0.2743 0.3294 0.0286 0.2182 0.3855"), (1000, "0.2964 0.3019 0.00313 0.2903 0.3080"), (10_000, "0.2987 0.2992 0.000517 0.2977 0.3002") })
        {
            var (text, interval) = (row.Split(' '), SandwichInterval.FromRun(lower.AsSpan(0, n), upper.AsSpan(0, n), Methods.Alpha));
            var printed = Array.ConvertAll(text, Figure.Parse);
            Methods.AddCovers(table, $"N = {n}: middle of our interval", interval, model.Mean);
            table.Shows($"N = {n}: lower mean", text[0], interval.LowerMean, OtherData);
            table.Shows($"N = {n}: upper mean", text[1], interval.UpperMean, OtherData);
            table.Shows($"N = {n}: σ̂_max/√N", text[2], interval.UpperStandardError, OtherData);
            table.Reproduces($"N = {n}: printed interval, lower end", text[3], printed[0] - z * printed[2], Within(1e-4), status: OwnArithmetic);
            table.Reproduces($"N = {n}: printed interval, upper end", text[4], printed[1] + z * printed[2], Within(1e-4), status: OwnArithmetic);
        }

        var (least, greatest) = SandwichVariance.AsymptoticVariance(lower, upper);
        table.DoesNotReproduce("N = 10000: σ̂_min/σ̂_max, printed as 0.0363/0.000517", "70", Math.Sqrt(least / greatest), Between(0, 1));
        var blocks = SandwichInterval.FromBlocks(model.Sandwich.Blocks(MixtureWeight.Weight, Study.Stream("mixture blocks"), 100_000, 0.001).Take(2), 0.05);
        foreach (var (lowerMean, upperMean) in new[] { (0.2374, 0.5326), (0.2411, 0.5148), (0.2523, 0.5115) })
        {
            var quantity = $"Method 2, ε = 0.001: gap of the means ({lowerMean}, {upperMean})";
            table.DoesNotReproduce(quantity, $"{upperMean - lowerMean:F4}", blocks.UpperMean - blocks.LowerMean, Between(0, 0.001));
        }

        table.Judges(
            "against quadrature ± 0.05", Mcmc.SandwichWithin(model.Mean, model.Sandwich, MixtureWeight.Weight, 0.05, 0.01, Study.Options), Outcome.Passed);
        return table.Verify();
    }
}
