using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;
using McmcAssert.ReferenceModels;

namespace McmcAssert.Tests.Papers;

public sealed class BootstrapTables
{
    [Fact]
    public Task Figure1()
    {
        const int Runs = 3000, Steps = 200, BlockLength = 20;
        const double Correlation = 0.95;
        var (chain, scale) = (ClosedForm.Autoregressive(Correlation).Chain, 1 / Math.Sqrt(1 - Correlation * Correlation));
        var runs = Study.Replicate(Runs, "AR(1) bootstrap", rng =>
        {
            double[] draws = [.. chain.Run(rng).Take(Steps).Select(x => scale * x)];
            double[] joined = [.. rng.GetItems([.. draws.Chunk(BlockLength)], Steps / BlockLength).SelectMany(block => block)];
            return (Before: LagOne(draws), After: LagOne(joined), Median: Quantiles.Of(draws).BlockBootstrap(0.5, rng, BlockLength));
        });

        var table = new PaperTable(
            "Flegal et al., Figure 1: the block bootstrap breaks the dependence of an AR(1) chain",
            $"{Runs} runs of {Steps} steps, ρ = {Correlation}, unit noise, blocks of {BlockLength}. The paper prints no figures, so these are held to an independent study of the same size.");
        AddMean("lag-1 autocorrelation of a run", Array.ConvertAll(runs, run => run.Before), 0.92);
        AddMean("lag-1 autocorrelation of a resample", Array.ConvertAll(runs, run => run.After), 0.87);
        AddMean("bootstrap standard error of the median", Array.ConvertAll(runs, run => run.Median.StandardError), 0.84);
        table.Holds(
            "true standard deviation of the median", runs.Select(run => run.Median.Value).StandardDeviation(), Near(1.39, 0.005 + 4 * 1.39 / Math.Sqrt(Runs)));
        table.Holds(
            "coverage of the 95% interval",
            runs.Average(run => Math.Abs(run.Median.Value) < run.Median.HalfWidth(0.05) ? 1.0 : 0),
            Share(Runs, Runs).CentredOn(0.72));
        return table.Verify();

        void AddMean(string quantity, double[] values, double reference) =>
            table.Holds(quantity, values.Mean(), Near(reference, 0.005 + Math.Sqrt(2) * Margin(values)));
    }

    private static double LagOne(double[] draws)
    {
        var mean = draws.Mean();
        return draws.Zip(draws.Skip(1), (x, y) => (x - mean) * (y - mean)).Sum() / draws.Sum(x => (x - mean) * (x - mean));
    }
}
