using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class WalkTables
{
    private static readonly BoundedWalk Symmetric = new(5, 0.5);

    [Fact]
    public Task QuotedFigures()
    {
        var table = new PaperTable(
            "Møller & Mengersen: the random walk with k = 5 and p = ½",
            "The ranges of the quantiles and of the blocks are centred on an independent study. The mean is 2.5, and σ² is 40.25.");
        var stationary = Symmetric.Sandwich.ToChain(rng => rng.Next(6));
        int[] times = [100, 500, 1000];
        var runs = Study.Replicate(100, "running means", rng => Study.RunningAverages(stationary, x => x, 0, times, rng));
        foreach (var (row, (lower, upper, halfRange, tolerance))
            in new[] { ("1.26", "3.70", 1.2, 0.42), ("1.94", "3.02", 0.552, 0.19), ("2.12", "2.88", 0.392, 0.14) }.Index())
        {
            var means = runs.Select(run => run[row]);
            table.Reproduces($"100 runs, t = {times[row]}: 2.5% point", lower, means.Quantile(0.025), Near(2.5 - halfRange, tolerance));
            table.Reproduces($"100 runs, t = {times[row]}: 97.5% point", upper, means.Quantile(0.975), Near(2.5 + halfRange, tolerance));
        }

        var five = Study.Replicate(5, "five runs", rng => Study.RunningAverages(stationary, x => x, 0, [1000, 100_000], rng));
        foreach (var (row, (time, least, greatest)) in new[] { (1000, "2.33", "2.63"), (100_000, "2.476", "2.513") }.Index())
        {
            table.Reproduces($"5 runs, t = {time}: least", least, five.Min(run => run[row]), StandardErrors(Math.Sqrt(40.25 / time)), 2.5);
            table.Reproduces($"5 runs, t = {time}: greatest", greatest, five.Max(run => run[row]), StandardErrors(Math.Sqrt(40.25 / time)), 2.5);
        }

        var blocks = Methods.Blocks(Symmetric.Sandwich, BoundedWalk.Position, 100_000, 0.1, Study.Stream("walk blocks")).SkipLast(1).ToList();
        table.Reproduces("Method 2, ε = 0.1, N = 100000: blocks", "280", blocks.Count, Near(286, 29));

        // A standard error from 280 blocks is itself good to about 5%.
        table.Holds("its standard error", SandwichInterval.FromBlocks(blocks, 0.05).UpperStandardError, Relative(0.2).CentredOn(0.0195));
        var asPrinted = blocks.Select(block => block.Length * block.UpperMean).StandardDeviation() / Math.Sqrt(blocks.Count)
            / blocks.Average(block => block.Length);
        table.Refutes("the same by the printed formula", "the standard error", asPrinted, Relative(0.25).CentredOn(0.067));
        return table.Verify();
    }

    [Fact]
    public Task PlottedSettings()
    {
        const int Steps = 500_000;
        var table = new PaperTable(
            "Møller & Mengersen: the random walk in all plotted settings",
            $"N = {Steps} unless stated. Ours is the middle of a method's interval, and the range is as wide as that interval at four standard errors.");
        var (widths, counts) = (new Dictionary<(int, double), double>(), new Dictionary<(int, double, double), double>());
        foreach (var (k, p, totalGap) in new[] { (5, 0.5, 35), (10, 0.5, 220), (5, 0.2, 21.6813), (10, 0.2, 85.5556) })
        {
            var (walk, name) = (new BoundedWalk(k, p), $"k = {k}, p = {p}");
            var mean = walk.Exact.Mean(x => x);
            var gaps = Study.Replicate(
                1000,
                $"{name}, meeting",
                rng => walk.Sandwich.Run(BoundedWalk.Position, rng).Select(pair => pair.Upper - pair.Lower).TakeWhile(gap => gap > 0).Sum());
            table.Holds($"{name}: total gap before the copies meet", gaps.Mean(), MeanOf(gaps), totalGap);

            var (lower, upper) = Methods.Run(walk.Sandwich, BoundedWalk.Position, Steps, Study.Stream(name));
            var interval = SandwichInterval.FromRun(lower, upper, Methods.Alpha);
            Methods.AddCovers(
                table, $"{name}: Method 1, N = 10000", SandwichInterval.FromRun(lower.AsSpan(0, 10_000), upper.AsSpan(0, 10_000), Methods.Alpha), mean);
            Methods.AddCovers(table, $"{name}: Method 1", interval, mean);
            widths[(k, p)] = interval.Upper - interval.Lower;
            foreach (var epsilon in new[] { 0.1, 0.01 })
            {
                var blocks = Methods.Blocks(walk.Sandwich, BoundedWalk.Position, Steps, epsilon, Study.Stream($"{name}, {epsilon}")).SkipLast(1).ToList();
                Methods.AddCovers(table, $"{name}: Method 2, ε = {epsilon}", SandwichInterval.FromBlocks(blocks, Methods.Alpha), mean);
                counts[(k, p, epsilon)] = blocks.Count;
            }
        }

        table.Confirms("width at k = 10 over k = 5, p = 0.5", "wider", widths[(10, 0.5)] / widths[(5, 0.5)], Relative(0.1).CentredOn(Math.Sqrt(478 / 40.25)));
        table.Confirms(
            "width at p = 0.2 over p = 0.5, k = 5", "narrower", widths[(5, 0.2)] / widths[(5, 0.5)], Relative(0.1).CentredOn(Math.Sqrt(1.857532 / 40.25)));
        table.Confirms("blocks at k = 10 over k = 5", "fewer", counts[(10, 0.5, 0.1)] / counts[(5, 0.5, 0.1)], Relative(0.15).CentredOn(35.0 / 220));
        table.Confirms("blocks at ε = 0.01 over ε = 0.1", "fewer", counts[(5, 0.5, 0.01)] / counts[(5, 0.5, 0.1)], Relative(0.15).CentredOn(0.1));
        return table.Verify();
    }

    [Fact]
    public Task Errata()
    {
        const int Runs = 1000, Steps = 1000;
        var runs = Study.Replicate(Runs, "walk windows", rng =>
        {
            var (lower, upper) = Methods.Run(Symmetric.Sandwich, BoundedWalk.Position, Steps, rng);
            var convex = SandwichVariance.Window(lower, upper, convex: true);
            return (
                Interval: SandwichInterval.FromRun(lower, upper, 0.05),
                Convex: SandwichVariance.AsymptoticVariance(lower, upper, convex, SandwichForm.Centred).Upper);
        });

        var table = new PaperTable(
            "Møller & Mengersen: what the random walk shows about the methods",
            $"{Runs} runs of {Steps} steps, k = 5, p = ½, held to an independent study of the same size. σ² is 40.25.");
        table.Holds(
            "Method 1 at 95%: coverage",
            runs.Average(run => run.Interval.Lower <= 2.5 && 2.5 <= run.Interval.Upper ? 1.0 : 0),
            Share(Runs, Runs).CentredOn(0.969));
        table.Holds(
            "the two averages alone: coverage",
            runs.Average(run => run.Interval.LowerMean <= 2.5 && 2.5 <= run.Interval.UpperMean ? 1.0 : 0),
            Share(Runs, Runs).CentredOn(0.07));
        var convex = Array.ConvertAll(runs, run => run.Convex);
        table.Refutes("centred σ̂²_max with the convex window", "conservative", convex.Mean(), Near(36.0, 0.05 + Math.Sqrt(2) * Margin(convex)));
        table.Judges("k = 5 against 2.5 ± 0.1", Mcmc.SandwichWithin(2.5, Symmetric.Sandwich, BoundedWalk.Position, 0.1, 1e-4, Study.Options), Outcome.Passed);
        table.Judges(
            "p₀ = 0.9, p₁ = 0.1, which is not monotone",
            Mcmc.SandwichWithin(0.5, new BoundedWalk([0.9, 0.1]).Sandwich, BoundedWalk.Position, 0.1, 1e-4, Study.Options),
            Outcome.Failed);
        return table.Verify();
    }
}
