using MathNet.Numerics.Statistics;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class StudentTTables
{
    private const int PrintedReplications = 10_000;
    private const double Alpha = 0.05;

    private static readonly int Replications = Study.Size(400, PrintedReplications);
    private static readonly double[] Levels = [0.5, 0.75, 0.9, 0.95];
    private static readonly Dictionary<int, StudentTWalk> Walks = new() { [7] = new(7, 3), [5] = new(5, 4), [3] = new(3, 6) };

    // Tables 2 and 3 describe the same intervals.
    private static readonly Lazy<Dictionary<(int Tours, int Freedom), Intervals[][]>> Studies =
        new(() => (from tours in new[] { 500, 2000 } from freedom in Walks.Keys select (tours, freedom)).ToDictionary(key => key, Simulate));

    [Fact]
    public Task Table1()
    {
        const int Tours = 100_000;
        var table = new PaperTable(
            "Flegal et al., Table 1: tours of the random walk on t(v)", $"{Tours} tours. The ranges of the SDs are centred on an independent study.");
        foreach (var (freedom, mean, deviation, reference, acceptance)
            in new[] { (7, "3.91", "3.50", 3.49, "0.40"), (5, "4.55", "4.15", 4.12, ""), (3, "5.94", "7.07", 5.56, "0.25") })
        {
            var run = Walks[freedom].Regenerating.Run(Tours, Study.Stream("tour lengths", freedom), x => x);
            double[] lengths = [.. run.Lengths.Select(length => (double)length)];
            table.Reproduces($"t({freedom}): mean tour", mean, lengths.Mean(), MeanOf(lengths), Walks[freedom].MeanTourLength);
            if (freedom == 3)
            {
                table.DoesNotReproduce($"t({freedom}): SD of a tour", deviation, lengths.StandardDeviation(), Near(reference, 0.15));
            }
            else
            {
                table.Reproduces($"t({freedom}): SD of a tour", deviation, lengths.StandardDeviation(), Near(reference, 0.15));
            }

            if (acceptance != "")
            {
                var moved = run.Draws.Zip(run.Draws.Skip(1)).Average(pair => pair.First == pair.Second ? 0.0 : 1);
                table.Confirms($"t({freedom}): acceptance rate", $"about {acceptance}", moved, Near(Figure.Parse(acceptance), 0.0125));
            }
        }

        var walk = Walks[7];
        table.Judges(
            "t(7) against its 0.9 quantile ± 0.05",
            Mcmc.QuantileWithin(walk.Quantile(0.9), walk.Chain, x => x, 0.9, 0.05, 1e-3, Study.Options),
            Outcome.Passed);
        table.Judges("t(3) against the same", Mcmc.QuantileWithin(walk.Quantile(0.9), Walks[3].Chain, x => x, 0.9, 0.05, 1e-3, Study.Options), Outcome.Failed);
        return table.Verify();
    }

    [Fact]
    public Task Table2()
    {
        // For each level: batch means, then regeneration.
        (int Tours, int Freedom, string Row)[] printed =
        [
            (500, 7, "0.942 0.953 0.930 0.943 0.918 0.927 0.905 0.915"),
            (500, 5, "0.939 0.950 0.936 0.945 0.917 0.927 0.902 0.909"),
            (500, 3, "0.939 0.948 0.930 0.943 0.915 0.927 0.902 0.911"),
            (2000, 7, "0.949 0.955 0.945 0.950 0.937 0.943 0.931 0.936"),
            (2000, 5, "0.944 0.951 0.941 0.948 0.938 0.944 0.935 0.942"),
            (2000, 3, "0.944 0.949 0.942 0.946 0.939 0.943 0.930 0.937"),
        ];
        var table = new PaperTable("Flegal et al., Table 2: coverage of 95% intervals", $"{Replications} replications of R tours. BM is batch means, and RS regeneration.") { Scales = true };
        var allowed = Share(Replications, PrintedReplications);
        foreach (var (tours, freedom, row) in printed)
        {
            foreach (var (i, cells) in row.Split(' ').Chunk(2).Index())
            {
                var (name, study) = ($"R = {tours}, t({freedom}), q = {Levels[i]}", Studies.Value[(tours, freedom)]);
                table.Reproduces($"{name}: BM", cells[0], study.Average(run => run[i].Error < run[i].BatchMeans ? 1.0 : 0), allowed);
                table.Reproduces($"{name}: RS", cells[1], study.Average(run => run[i].Error < run[i].Regenerative ? 1.0 : 0), allowed);
            }
        }

        // An independent study put this coverage between 0.31 and 0.77, over all cells.
        foreach (var (freedom, i, cell) in new[] { (7, 0, "0.942"), (3, 3, "0.902") })
        {
            var coverage = Studies.Value[(500, freedom)].Average(run => run[i].Error < run[i].AsPrinted ? 1.0 : 0);
            var margin = 0.005 + 4 * Math.Sqrt(0.22 * (1.0 / Replications + 1.0 / PrintedReplications));
            table.DoesNotReproduce($"R = 500, t({freedom}), q = {Levels[i]}: BM, f̂ not squared", cell, coverage, Between(0.31 - margin, 0.77 + margin));
        }

        return table.Verify();
    }

    [Fact]
    public Task Table3()
    {
        // Mean and SD for batch means, then for regeneration.
        (int Level, int Tours, int Freedom, string Row)[] printed =
        [
            (0, 500, 7, "0.250 0.032 0.257 0.023"), (0, 500, 5, "0.258 0.033 0.267 0.025"), (0, 500, 3, "0.271 0.034 0.283 0.028"),
            (0, 2000, 7, "0.126 0.011 0.128 0.006"), (0, 2000, 5, "0.130 0.011 0.133 0.007"), (0, 2000, 3, "0.137 0.012 0.140 0.008"),
            (1, 2000, 7, "0.140 0.013 0.143 0.009"), (1, 2000, 5, "0.147 0.014 0.149 0.009"), (1, 2000, 3, "0.161 0.015 0.164 0.011"),
        ];
        var table = new PaperTable(
            "Flegal et al., Table 3: full widths of 95% intervals",
            $"{Replications} replications of R tours. One long tour can move a t(3) SD, so those are not held to print.")
        { Scales = true };
        foreach (var (level, tours, freedom, row) in printed)
        {
            foreach (var (method, cells) in row.Split(' ').Chunk(2).Index())
            {
                var name = $"q = {Levels[level]}, R = {tours}, t({freedom}): {(method == 0 ? "BM" : "RS")}";
                var widths = Array.ConvertAll(Studies.Value[(tours, freedom)], run => 2 * (method == 0 ? run[level].BatchMeans : run[level].Regenerative));
                var deviation = Figure.Parse(cells[1]);
                table.Reproduces($"{name} mean", cells[0], widths.Mean(), Within(0.001 + 4 * deviation / Math.Sqrt(Replications)));
                if (freedom == 3)
                {
                    table.Shows($"{name} SD", cells[1], widths.StandardDeviation(), "not asserted");
                }
                else
                {
                    table.Reproduces(
                        $"{name} SD", cells[1], widths.StandardDeviation(), Within(0.001 + 0.1 * deviation * Math.Max(1, Math.Sqrt(1000.0 / Replications))));
                }
            }
        }

        return table.Verify();
    }

    [Fact]
    public Task Resampling()
    {
        const int ReferenceRuns = 2000;
        var (runs, walk) = (Study.Size(400, ReferenceRuns), Walks[7]);
        double[] levels = [0.5, 0.9];
        var truths = Array.ConvertAll(levels, walk.Quantile);
        var estimates = Study.Replicate(runs, "t resampling", rng =>
        {
            var quantiles = Quantiles.Of(walk.Regenerating.Run(500, rng, x => x).Draws);
            return Array.ConvertAll(levels, q => new[] { quantiles.Subsampling(q), quantiles.BlockBootstrap(q, rng) });
        });

        var table = new PaperTable(
            "Flegal et al., section 2.2: coverage of the resampling methods",
            $"{runs} replications of 500 tours on t(7). The paper prints no figures, so these are held to an independent study of {ReferenceRuns}.")
        { Scales = true };
        foreach (var (level, method, reference) in new[] { (0, 0, 0.951), (0, 1, 0.932), (1, 0, 0.947), (1, 1, 0.936) })
        {
            var coverage = estimates.Select(run => run[level][method]).Average(one => Math.Abs(one.Value - truths[level]) < one.HalfWidth(Alpha) ? 1.0 : 0);
            table.Holds($"q = {levels[level]}: {(method == 0 ? "subsampling" : "block bootstrap")}", coverage, Share(runs, ReferenceRuns).CentredOn(reference));
        }

        return table.Verify();
    }

    /// <summary>For each replication and level, the estimate's error and the half-widths.</summary>
    private static Intervals[][] Simulate((int Tours, int Freedom) key)
    {
        var walk = Walks[key.Freedom];
        var truths = Array.ConvertAll(Levels, walk.Quantile);
        return Study.Replicate(Replications, $"t({key.Freedom}), {key.Tours} tours", rng =>
        {
            var run = walk.Regenerating.Run(key.Tours, rng, x => x);
            var quantiles = Quantiles.Of(run.Draws);
            return Levels.Select((q, i) =>
            {
                var batches = quantiles.BatchMeans(q);
                var asPrinted = key.Tours == 500 ? batches.HalfWidth(Alpha) * Math.Sqrt(quantiles.Density(batches.Value)) : double.NaN;
                return new Intervals(
                    Math.Abs(batches.Value - truths[i]), batches.HalfWidth(Alpha), quantiles.Regenerative(q, run.Lengths).HalfWidth(Alpha), asPrinted);
            }).ToArray();
        });
    }

    private readonly record struct Intervals(double Error, double BatchMeans, double Regenerative, double AsPrinted);
}
