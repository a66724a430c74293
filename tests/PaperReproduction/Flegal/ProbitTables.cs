using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class ProbitTables
{
    private const int PrintedSteps = 9_000_000, PrintedReplications = 1000, Tours = 25;
    private const string PrintedRunLength = "3.89e5";
    private const double Alpha = 0.05;

    private static readonly double[] Levels = [0.1, 0.5, 0.9];
    private static readonly (int Coefficient, double Level)[] Cells = [.. from j in Enumerable.Range(0, 3) from q in Levels select (j, q)];
    private static readonly int Replications = Study.Size(10, PrintedReplications);

    // The paper does not give its box. This one is from one pilot: the posterior mean ± 0.09 SD. Its tours are 6% shorter than the paper's.
    private static readonly RegenerationBox LupusBox = new([-286.1075, 833.8875, 155.65425], [-3.17199, 6.62131, 3.78966], [-2.86401, 7.20469, 4.17234]);
    private static readonly Lazy<ProbitRegression> LupusModel = new(() => new([.. Study.ReadData("lupus.csv").Select(row => (row[0] == 1, row[1], row[2]))]));
    private static readonly Lazy<Replication[]> LupusStudy = new(() => Simulate(Lupus, LupusBox, Replications, "lupus tours"));

    internal static ProbitRegression Lupus => LupusModel.Value;

    [ExternalDataFact]
    public Task Table4()
    {
        string[] estimates = ["-5.348", "-2.692", "-1.150", "3.358", "6.294", "11.323", "1.649", "3.575", "6.884"];
        string[] errors = ["0.00721", "0.00400", "0.00232", "0.00479", "0.00768", "0.0134", "0.00298", "0.00502", "0.00886"];
        var steps = Study.Size(400_000, PrintedSteps);
        var shorter = Math.Sqrt((double)PrintedSteps / steps);
        var table = new PaperTable(
            "Flegal et al., Table 4: quantiles of the lupus posterior",
            $"{steps} steps. Our standard errors are scaled to the paper's {PrintedSteps}. Exact is quadrature.")
        { Scales = true };
        foreach (var (i, ours) in BatchMeans(Lupus.Sampler(), steps, "lupus reference").Index())
        {
            var (error, exact) = (Figure.Parse(errors[i]), Lupus.PosteriorQuantile(Cells[i].Coefficient, Cells[i].Level));
            table.Reproduces(Name(i), estimates[i], ours.Value, StandardErrors(error * shorter), exact, printedAllowed: StandardErrors(error));
            table.Reproduces($"{Name(i)}: MCSE", errors[i], ours.StandardError / shorter, Relative(0.2), status: "within 20%");
        }

        return table.Verify();
    }

    [ExternalDataFact]
    public Task Table5()
    {
        string[] batchMeans = ["0.956", "0.948", "0.945", "0.948", "0.943", "0.948", "0.949", "0.950", "0.950"];
        string[] regenerative = ["0.942", "0.936", "0.934", "0.942", "0.936", "0.934", "0.938", "0.940", "0.937"];
        var table = new PaperTable(
            "Flegal et al., Table 5: coverage of 95% intervals, lupus data",
            $"{Replications} replications of {Tours} tours. BM is batch means, and RS regeneration.")
        { Scales = true };
        var (study, allowed) = (LupusStudy.Value, Share(Replications, PrintedReplications));
        for (var i = 0; i < Cells.Length; i++)
        {
            table.Reproduces($"{Name(i)}: BM", batchMeans[i], Coverage(study, i, one => one.BatchMeans), allowed, status: PaperTable.TooFewUnlessFull);
            table.Reproduces($"{Name(i)}: RS", regenerative[i], Coverage(study, i, one => one.Regenerative), allowed, status: PaperTable.TooFewUnlessFull);
        }

        // An independent study of 356 replications with our box gave this mean and SD.
        var (steps, deviation) = (study.Select(run => (double)run.Steps).ToArray(), 78_600);
        var withOurBox = StandardErrors(deviation * Math.Sqrt(1.0 / Replications + 1.0 / 356)).CentredOn(3.66e5);
        if (Study.IsFull)
        {
            table.DoesNotReproduce("steps in a replication", PrintedRunLength, steps.Mean(), withOurBox);
        }
        else
        {
            table.Reproduces("steps in a replication", PrintedRunLength, steps.Mean(), withOurBox, status: PaperTable.TooFewUnlessFull);
        }

        var standardError = steps.StandardDeviation() / Math.Sqrt(PrintedReplications);
        table.Reproduces("its standard error over 1000 replications", "2400", standardError, DeviationNear("2400"), status: PaperTable.TooFewUnlessFull);
        return table.Verify();
    }

    [ExternalDataFact]
    public Task Table6()
    {
        // Mean and SD for batch means, then for regeneration.
        string[] printed =
        [
            "0.0671 0.007 0.0676 0.015", "0.0377 0.004 0.0384 0.008", "0.0222 0.002 0.0226 0.005",
            "0.0453 0.005 0.0459 0.010", "0.0720 0.007 0.0733 0.016", "0.1260 0.013 0.1270 0.028",
            "0.0287 0.003 0.0292 0.006", "0.0474 0.005 0.0481 0.010", "0.0825 0.009 0.0831 0.018",
        ];

        // A half-width goes as 1/√steps, and the steps of 25 tours depend on the box.
        var factor = Math.Sqrt(Figure.Parse(PrintedRunLength) / LupusStudy.Value.Average(run => (double)run.Steps));
        var table = new PaperTable(
            "Flegal et al., Table 6: half-widths of 95% intervals, lupus data",
            $"{Replications} replications of {Tours} tours. A mean's range is centred on the printed one times {factor:F3}, which is √(the paper's steps/ours).")
        { Scales = true, Coarseness = 0.2 };
        foreach (var (i, row) in printed.Index())
        {
            foreach (var (method, cells) in row.Split(' ').Chunk(2).Index())
            {
                var name = $"{Name(i)}: {(method == 0 ? "BM" : "RS")}";
                var widths = Array.ConvertAll(LupusStudy.Value, run => method == 0 ? run.Cells[i].BatchMeans : run.Cells[i].Regenerative);
                var error = Figure.Parse(cells[1]) * Math.Sqrt(1.0 / Replications + 1.0 / PrintedReplications);
                var allowed = Within(Figure.Rounding(cells[0]) + 4 * error);
                table.Rescales($"{name} mean", cells[0], widths.Mean(), factor, allowed, PaperTable.TooFewUnlessFull ?? "agrees once scaled");
                table.Reproduces($"{name} SD", cells[1], widths.StandardDeviation(), DeviationNear(cells[1]), status: PaperTable.TooFewUnlessFull);
            }
        }

        var wider = LupusStudy.Value.SelectMany(run => run.Cells).Average(cell => cell.Regenerative > cell.BatchMeans ? 1.0 : 0);
        table.Refutes("share of RS intervals wider than BM", "always", wider, Between(0, 0.99));
        return table.Verify();
    }

    [Fact]
    public Task SimulatedData()
    {
        const int Steps = 100_000, Runs = 200;
        var model = new ProbitRegression(ProbitRegression.Simulate((-0.5, 0.8, 0.5), 30, Study.Stream("probit data")));
        var table = new PaperTable(
            "Flegal et al., section 3.2: probit regression, on simulated data",
            $"30 cases; {Steps} steps of each sampler, and {Runs} replications of {Tours} tours. Exact is quadrature.");
        foreach (var expanded in new[] { true, false })
        {
            foreach (var (i, ours) in BatchMeans(model.Sampler(expanded), Steps, $"probit, {expanded}").Index())
            {
                table.Holds(
                    $"{(expanded ? "PX-DA" : "Albert & Chib")}: {Name(i)}",
                    ours.Value,
                    StandardErrors(ours.StandardError),
                    model.PosteriorQuantile(Cells[i].Coefficient, Cells[i].Level));
            }
        }

        // With 25 tours the paper's own coverage is 0.94.
        var study = Simulate(model, model.Tune(Study.Stream("probit pilot"), radius: 0.5), Runs, "probit tours");
        foreach (var median in new[] { 1, 4, 7 })
        {
            table.Holds($"{Name(median)}: RS coverage", Coverage(study, median, one => one.Regenerative), Share(Runs, PrintedReplications).CentredOn(0.94));
        }

        table.Judges(
            "median of β1 against quadrature ± 0.03",
            Mcmc.QuantileWithin(model.PosteriorQuantile(1, 0.5), model.Sampler(), beta => beta[1], 0.5, 0.03, 1e-3, Study.Options),
            Outcome.Passed);
        return table.Verify();
    }

    /// <summary>Four standard errors of the log ratio of our SD to a printed one, for a kurtosis of up to 5.</summary>
    private static Allowed DeviationNear(string printed)
    {
        var factor = Math.Exp(4 * Math.Sqrt(1.0 / Replications + 1.0 / PrintedReplications));
        return Between((Figure.Parse(printed) - Figure.Rounding(printed)) / factor, (Figure.Parse(printed) + Figure.Rounding(printed)) * factor);
    }

    private static string Name(int cell) => $"β{Cells[cell].Coefficient}, q = {Cells[cell].Level}";

    private static double Coverage(Replication[] study, int cell, Func<Intervals, double> halfWidth) =>
        study.Average(run => run.Cells[cell].Error < halfWidth(run.Cells[cell]) ? 1.0 : 0);

    private static IEnumerable<(Quantiles Draws, double Level)> ByCell((double, double, double)[] draws) =>
        new Converter<(double, double, double), double>[] { beta => beta.Item1, beta => beta.Item2, beta => beta.Item3 }
            .Select(coefficient => Quantiles.Of(Array.ConvertAll(draws, coefficient)))
            .SelectMany(_ => Levels, (quantiles, q) => (quantiles, q));

    private static IEnumerable<AsymptoticEstimate> BatchMeans(Chain<double[]> chain, int steps, string purpose) =>
        ByCell([.. chain.Run(Study.Stream(purpose)).Take(steps).Select(beta => (beta[0], beta[1], beta[2]))]).Select(cell => cell.Draws.BatchMeans(cell.Level));

    private static Replication[] Simulate(ProbitRegression model, RegenerationBox box, int count, string purpose)
    {
        var (chain, truths) = (model.Regenerating(box), Array.ConvertAll(Cells, cell => model.PosteriorQuantile(cell.Coefficient, cell.Level)));
        return Study.Replicate(count, purpose, rng =>
        {
            var run = chain.Run(Tours, rng, beta => (beta[0], beta[1], beta[2]));
            return new Replication(run.Draws.Length, [.. ByCell(run.Draws).Select((cell, i) =>
            {
                var batches = cell.Draws.BatchMeans(cell.Level);
                return new Intervals(
                    Math.Abs(batches.Value - truths[i]), batches.HalfWidth(Alpha), cell.Draws.Regenerative(cell.Level, run.Lengths).HalfWidth(Alpha));
            })]);
        });
    }

    /// <summary>An estimate's error, and the two half-widths.</summary>
    private readonly record struct Intervals(double Error, double BatchMeans, double Regenerative);

    private sealed record Replication(int Steps, Intervals[] Cells);
}
