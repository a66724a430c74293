using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class CompetingRisksTables
{
    private const int BurnInSteps = 20_000, PilotSteps = 100_000, Lags = 465, ReferencePilots = 20;
    private const double PrintedGap = 0.0107, PrintedVariance = 1.90e-4, PrintedSigmaSquared = 2.96e-4;

    private static readonly int Pilots = Study.Size(2, ReferencePilots);

    [ExternalDataFact]
    public Task AsPublished()
    {
        var model = Published(wrongColumn: true);
        var (stale, correct) = (Run(model, staleState: true, "published"), Run(model, staleState: false, "wrong column"));
        var table = new PaperTable(
            "Gyori & Paulin, section 5.2: competing risks, with the wrong data column as published",
            $"{Pilots} pilots of {PilotSteps} steps. Ranges with no exact value come from an independent study of {ReferencePilots} pilots.")
        { Scales = true };
        foreach (var (level, printed) in new[] { "0.0766", "0.5311", "0.6765", "0.7596" }.Index())
        {
            // One pilot tries each swap 50,000 times. Allowing an autocorrelation time of 4 gives the standard error.
            var rate = Figure.Parse(printed);
            var allowed = StandardErrors(Math.Sqrt(4 * rate * (1 - rate) / 50_000 * (1 + 1.0 / Pilots)));
            table.Reproduces($"stale state: swap rate {level}–{level + 1}", printed, stale.Average(pilot => pilot.SwapRates[level]), allowed);
        }

        table.Reproduces("stale state: γ̂", "0.0107", stale.Select(pilot => pilot.Gap).Median(), Between(0.009, 0.0111));
        table.Reproduces("stale state: V̂", "1.90e-4", stale.Select(pilot => pilot.Statistic.Variance).Median(), Between(0.5e-4, 3.6e-4));
        table.Reproduces("stale state: σ̂²", "2.96e-4", stale.Select(pilot => pilot.Statistic.AsymptoticVariance).Median(), Between(1.1e-4, 1.4e-3));
        var (staleInside, correctInside) = (Batches(stale, pilot => pilot.AllInBox), Batches(correct, pilot => pilot.AllInBox));
        table.Reproduces("stale state: π(Ω₀)", "0.014", staleInside.Mean(), Within(0.0005 + Margin(staleInside) * Math.Sqrt(1 + Pilots)));
        table.DoesNotReproduce("correct: π(Ω₀)", "0.014", correctInside.Mean(), MeanOf(correctInside), AllInBox(model));
        AddMean(table, "P(box)", model, InBox, pilot => pilot.InBox, correct, stale, 0.247);
        AddGap(table, "correct: γ̂", correct, 0.014);
        table.Reproduces("R", "331.1", LogDensityRange(model), Within(0.15));

        // ½·√(e^331.1/0.014 − 1)·(1 − 0.0107)^20000 is 1.2e-21.
        table.DoesNotReproduce(
            "E(20000) from the printed inputs", "2.10e-20", BurnIn.ReversibleDistance(PrintedGap, BurnIn.LogNq(331.1, 0.014), BurnInSteps), Within(0.05e-21), 1.2e-21);
        return table.Verify();
    }

    [ExternalDataFact]
    public Task AsStated()
    {
        var model = Published(wrongColumn: false);
        var (stale, correct) = (Run(model, staleState: true, "stale state"), Run(model, staleState: false, "as stated"));
        var table = new PaperTable(
            "Gyori & Paulin, section 5.2: competing risks, with the censored likelihood as stated",
            $"{Pilots} pilots of {PilotSteps} steps. The stale sampler's ranges, and those of γ̂, come from an independent study of {ReferencePilots} pilots.")
        { Scales = true };
        AddMean(table, "E (β₁ + β₂)/2", model, MeanShape, pilot => pilot.Shape, correct, stale, 2.049);
        AddMean(table, "E (σ₁ + σ₂)/2", model, MeanScale, pilot => pilot.Scale, correct, stale, 3.627);
        AddMean(table, "P(box)", model, InBox, pilot => pilot.InBox, correct, stale, 0.316);
        var ordered = Batches(correct, pilot => pilot.Ordered);
        table.Holds("correct: P(β₁ < β₂)", ordered.Mean(), MeanOf(ordered), 0.5);
        AddGap(table, "correct: γ̂", correct, 0.030);
        AddGap(table, "stale state: γ̂", stale, 0.018);
        table.DoesNotReproduce("correct: V̂", "1.90e-4", correct.Max(pilot => pilot.Statistic.Variance), Within(1e-12), 0);
        table.DoesNotReproduce("R", "331.1", LogDensityRange(model), Within(0.15), 399.5);
        AddVerdicts(table, model, tol: 0.025);
        return table.Verify();
    }

    [Fact]
    public Task SimulatedData()
    {
        var model = new CompetingRisks(CompetingRisks.Simulate(new(1, 1, 4, 4), 50, Study.Stream("competing risks data")));
        var pilots = Run(model, staleState: false, "simulated", pilots: 2);
        var table = new PaperTable(
            "Gyori & Paulin, section 5.2: competing risks, on simulated data",
            $"50 observations from (1, 1, 4, 4); 2 pilots of {PilotSteps} steps. Exact is quadrature.");
        foreach (var (name, batches, exact) in new[]
        {
            ("E (β₁ + β₂)/2", Batches(pilots, pilot => pilot.Shape), model.PosteriorMean(MeanShape)),
            ("E (σ₁ + σ₂)/2", Batches(pilots, pilot => pilot.Scale), model.PosteriorMean(MeanScale)),
            ("P(box)", Batches(pilots, pilot => pilot.InBox), model.PosteriorMean(InBox)),
            ("P(β₁ < β₂)", Batches(pilots, pilot => pilot.Ordered), 0.5),
        })
        {
            table.Holds(name, batches.Mean(), MeanOf(batches), exact);
        }

        // A rejection is promised only for a bias of twice the tolerance. On these data the stale state adds about 0.025.
        AddVerdicts(table, model, tol: 0.012);
        return table.Verify();
    }

    [ExternalDataFact]
    public Task Tails()
    {
        const int Steps = 10_000, StoredRuns = 5000;
        var (runs, chain) = (Study.Size(80, StoredRuns), Published(wrongColumn: true).Tempering(staleState: true));
        var averages = Study.Replicate(runs, "tempering tails", rng => Study.RunningAverages(chain, PublishedStatistic(), BurnInSteps, [Steps], rng)[0]);
        var tails = LogTails.Reversible("tempering", averages, Steps, PrintedVariance, PrintedSigmaSquared, PrintedGap);
        var table = new PaperTable(
            "Gyori & Paulin, Figure 1: competing risks, with both slips as published",
            $"{runs} runs of {Steps} steps after {BurnInSteps}. The curves use the printed estimates. Printed shares are counted in the authors' {StoredRuns} stored averages.")
        { Scales = true };

        // The independent study gave this sampler 2.0e-4 and the posterior 1.35e-4. The authors' averages have n·Var = 6.1e-4.
        table.Holds(
            "P(f = 0), beside the posterior's",
            1 - averages.Mean(),
            Near(2e-4, 0.05e-4 + 4 * Math.Sqrt(6.1e-4 * (1.0 / Steps / runs + 1.0 / PilotSteps / ReferencePilots))),
            1.35e-4);
        tails.AddClaims(table, PaperTable.TooFewUnlessFull);
        foreach (var (level, share) in new[] { (0.025, "0.094"), (1e-3, "0.040"), (1e-6, "0.0094") })
        {
            table.Reproduces(
                $"share below the normal level {level:0.######}", share, tails.ShareBeyond(level, -1), Share(runs, StoredRuns), status: PaperTable.TooFewUnlessFull);
        }

        return Task.WhenAll(table.Verify(), tails.Verify());
    }

    internal static CompetingRisks Published(bool wrongColumn) =>
        new([.. Study.ReadData("competing-risks.csv").Select(row => (row[0], row[1] == 1))], wrongColumn);

    internal static double MeanShape(RiskParameters point) => (point.Shape1 + point.Shape2) / 2;

    internal static double MeanScale(RiskParameters point) => (point.Scale1 + point.Scale2) / 2;

    internal static double InBox(RiskParameters point) => point.IsInStartBox ? 1 : 0;

    internal static double AllInBox(CompetingRisks model) =>
        Enumerable.Range(0, TemperingLadder.Levels).Aggregate(1.0, (product, level) => product * model.PosteriorMean(InBox, level / 4.0));

    /// <summary>The paper's f, for one run. It costs as much as a step, so it is kept while the state stays.</summary>
    private static Func<TemperingLadder, double> PublishedStatistic()
    {
        var (last, value) = (default(RiskParameters), 0);
        return ladder => ladder.Posterior == last ? value : value = (last = ladder.Posterior).WeightedTime() > 1 ? 1 : 0;
    }

    private static void AddMean(
        PaperTable table, string name, CompetingRisks model, Func<RiskParameters, double> f, Func<Pilot, double[]> batches, Pilot[] correct, Pilot[] stale, double staleMean)
    {
        var (right, wrong, exact) = (Batches(correct, batches), Batches(stale, batches), model.PosteriorMean(f));
        table.Holds($"correct: {name}", right.Mean(), MeanOf(right), exact);
        table.Holds($"stale state: {name}", wrong.Mean(), Near(staleMean, 0.0005 + Margin(wrong) * Math.Sqrt(1 + (double)Pilots / ReferencePilots)));
    }

    // One pilot's γ̂ varies by about 6%, and the reference has two digits.
    private static void AddGap(PaperTable table, string name, Pilot[] pilots, double reference) =>
        table.Holds(name, pilots.Average(pilot => pilot.Gap), Near(reference, 0.0005 + 4 * 0.06 * reference * Math.Sqrt(1.0 / Pilots + 1.0 / ReferencePilots)));

    private static void AddVerdicts(PaperTable table, CompetingRisks model, double tol)
    {
        var expected = model.PosteriorMean(InBox);
        table.Judges($"correct against P(box) ± {tol}", Check(staleState: false), Outcome.Passed);
        table.Judges($"stale state against P(box) ± {tol}", Check(staleState: true), Outcome.Failed);

        Verdict Check(bool staleState) => Mcmc.EstimateWithin(
            expected, model.Tempering(staleState), ladder => ladder.Posterior.IsInStartBox, tol, 0.01, Study.Options);
    }

    /// <summary>R of eq. 2.6: the likelihood's range on the start box, times the sum of the levels' powers.</summary>
    private static double LogDensityRange(CompetingRisks model)
    {
        var axis = Generate.LinearSpaced(25, 1, 4.6);
        var values = (from a in axis from b in axis from c in axis where c >= a from d in axis select model.LogLikelihood(new(a, b, c, d))).ToList();
        return 2.5 * (values.Max() - values.Min());
    }

    private static double[] Batches(Pilot[] pilots, Func<Pilot, double[]> batches) => [.. pilots.SelectMany(batches)];

    private static Pilot[] Run(CompetingRisks model, bool staleState, string purpose, int? pilots = null) =>
        Study.Replicate(pilots ?? Pilots, $"tempering, {purpose}", rng => new Pilot(model.Tempering(staleState), rng));

    /// <summary>One pilot's estimates. Means are kept in batches of some fifty relaxation times, which are as good as independent.</summary>
    private sealed class Pilot
    {
        private const int BatchCount = 20, BatchSteps = PilotSteps / BatchCount;

        public Pilot(Chain<TemperingLadder> chain, Rng rng)
        {
            var coordinates = Enumerable.Range(0, 4 * TemperingLadder.Levels).Select(_ => new double[PilotSteps]).ToArray();
            var (f, values) = (PublishedStatistic(), new double[PilotSteps]);
            TemperingLadder last = null;
            foreach (var (step, ladder) in chain.Run(rng).Skip(BurnInSteps).Take(PilotSteps).Index())
            {
                var (point, all, batch) = (ladder.Posterior, ladder.Coordinates(), step / BatchSteps);
                for (var i = 0; i < all.Length; i++)
                {
                    coordinates[i][step] = all[i];
                }

                (last, values[step]) = (ladder, f(ladder));
                Shape[batch] += MeanShape(point) / BatchSteps;
                Scale[batch] += MeanScale(point) / BatchSteps;
                InBox[batch] += point.IsInStartBox ? 1.0 / BatchSteps : 0;
                Ordered[batch] += point.Shape1 < point.Shape2 ? 1.0 / BatchSteps : 0;
                AllInBox[batch] += Array.TrueForAll(all, value => value is >= 1 and <= 4.6) ? 1.0 / BatchSteps : 0;
            }

            (Gap, Statistic) = (GapEstimator.SpectralGap(coordinates).Gap, PilotVariance.Estimate(values, Lags));
            SwapRates = [.. Enumerable.Range(0, TemperingLadder.Levels - 1).Select(last.SwapRate)];
        }

        public double Gap { get; }

        public PilotVariance Statistic { get; }

        public double[] SwapRates { get; }

        public double[] Shape { get; } = new double[BatchCount];

        public double[] Scale { get; } = new double[BatchCount];

        public double[] InBox { get; } = new double[BatchCount];

        public double[] Ordered { get; } = new double[BatchCount];

        public double[] AllInBox { get; } = new double[BatchCount];
    }
}
