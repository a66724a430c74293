using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class IsingTables
{
    [Fact]
    public Task QuotedFigures()
    {
        const int Runs = 500, Steps = 500;
        const double Epsilon = 5;
        var sandwich = new IsingGrid(5, 0.5).Gibbs();
        var runs = Study.Replicate(Runs, "Ising figures", rng =>
        {
            var (lower, upper) = Methods.Run(sandwich, IsingGrid.Magnetisation, Steps, rng);
            var blocks = Methods.Blocks(sandwich, IsingGrid.Magnetisation, Steps, Epsilon, rng).ToList();
            return new
            {
                First = SandwichInterval.FromRun(lower, upper, 0.05),
                Second = blocks.Count >= 2 ? SandwichInterval.FromBlocks(blocks, 0.05) : null,
                Blocks = (double)blocks.Count(block => block.UpperMean - block.LowerMean <= Epsilon + 1e-9),
                Lower = blocks.Sum(block => block.Length * block.LowerMean) / Steps,
                Upper = blocks.Sum(block => block.Length * block.UpperMean) / Steps,
            };
        });

        var table = new PaperTable(
            "Møller & Mengersen: the Ising model with M = 5, β = 0.5, N = 500 and ε = 5",
            $"Ours summarises {Runs} runs, and is held to an independent study of the same size. No known slip explains the printed figures.");
        AddMean("Method 2: complete blocks", "33", Array.ConvertAll(runs, run => run.Blocks), 4.7);
        AddMean("Method 2: lower mean", "-0.0248", Array.ConvertAll(runs, run => run.Lower), -2.9);
        AddMean("Method 2: upper mean", "0.0321", Array.ConvertAll(runs, run => run.Upper), 2.7);

        // A median has 1.25 times the standard error of a mean.
        var errors = Array.ConvertAll(runs, run => run.First.UpperStandardError);
        table.DoesNotReproduce("Method 1: σ̂_max/√N, median", "0.0785", errors.Median(), Near(3.7, 0.05 + 1.25 * Math.Sqrt(2) * Margin(errors)));

        // A long run gives σ² = 6100, so the true standard error is 3.5. A handful of blocks gets it to within a factor of 2.
        var both = runs.Where(run => run.Second is not null).ToList();
        table.DoesNotReproduce(
            "Method 2: lower standard error, median", "0.00289", both.Select(run => run.Second.LowerStandardError).Median(), Between(1.75, 7));
        table.DoesNotReproduce(
            "Method 2: upper standard error, median", "0.00386", both.Select(run => run.Second.UpperStandardError).Median(), Between(1.75, 7));
        table.Refutes(
            "width of Method 1 over Method 2, median", "about 4", both.Select(run => (run.First.Upper - run.First.Lower) / (run.Second.Upper - run.Second.Lower)).Median(), Between(0.5, 2));
        return table.Verify();

        void AddMean(string quantity, string printed, double[] values, double reference) =>
            table.DoesNotReproduce(quantity, printed, values.Mean(), Near(reference, 0.05 + Math.Sqrt(2) * Margin(values)));
    }

    [Fact]
    public Task BothSigns()
    {
        var table = new PaperTable(
            "Møller & Mengersen: the Ising model for both signs of β",
            "Ours is the middle of Method 1's interval, and the range is as wide as that interval at four standard errors. Exact is by enumeration, or by symmetry.");
        foreach (var (side, beta) in from side in new[] { 3, 4 } from beta in new[] { 0.1, 0.5, -0.5 } select (side, beta))
        {
            var model = new IsingGrid(side, beta);
            AddRun($"M = {side}, β = {beta}: interaction", model.Gibbs(), model.Interaction, 20_000, model.ExactMean(model.Interaction.Evaluate));
        }

        foreach (var (side, beta) in new[] { (5, 0.1), (5, 0.5), (10, 0.1), (10, 0.5), (64, 0.1) })
        {
            AddRun($"M = {side}, β = {beta}: magnetisation", new IsingGrid(side, beta).Gibbs(), IsingGrid.Magnetisation, 1000, 0);
        }

        var (attractive, repulsive) = (new IsingGrid(3, 0.5), new IsingGrid(3, -0.5));
        var exact = attractive.ExactMean(attractive.Interaction.Evaluate);
        AddRun("M = 3, β = -0.5, random scan: interaction", repulsive.Gibbs(randomScan: true), repulsive.Interaction, 100_000, -exact);

        var printed = attractive.Gibbs(printedRule: true);
        var means = Study.Replicate(20, "printed rule", rng => Study.RunningAverages(printed.ToChain(), attractive.Interaction.Evaluate, 100, [1000], rng)[0]);
        table.Refutes("M = 3, β = 0.5, printed rule: interaction", "samples β, so 7.03", means.Mean(), MeanOf(means).CentredOn(-exact));
        table.Judges(
            "β = 0.5 against 7.03 ± 0.3", Mcmc.SandwichWithin(exact, attractive.Gibbs(), attractive.Interaction, 0.3, 1e-4, Study.Options), Outcome.Passed);
        table.Judges(
            "β = -0.5 against -7.03 ± 0.3", Mcmc.SandwichWithin(-exact, repulsive.Gibbs(), repulsive.Interaction, 0.3, 1e-4, Study.Options), Outcome.Passed);
        table.Judges("printed rule, as a sandwich", Mcmc.SandwichWithin(exact, printed, attractive.Interaction, 0.3, 1e-4, Study.Options), Outcome.Failed);
        table.Judges(
            "printed rule, as one chain",
            Mcmc.EstimateWithin(exact, printed.ToChain(), x => attractive.Interaction.Evaluate(x), 0.3, 1e-4, Study.Options),
            Outcome.Failed);
        return table.Verify();

        void AddRun(string name, Sandwich<int[]> sandwich, MonotoneStatistic<int[]> f, int steps, double mean)
        {
            var (lower, upper) = Methods.Run(sandwich, f, steps, Study.Stream(name));
            Methods.AddCovers(table, $"{name}, N = {steps}", SandwichInterval.FromRun(lower, upper, Methods.Alpha), mean);
        }
    }
}
