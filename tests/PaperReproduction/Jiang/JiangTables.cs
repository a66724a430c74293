using MathNet.Numerics.Statistics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

/// <summary>These are cheap enough to run at the paper's sizes every time. A table's rows are prefixes of the same runs.</summary>
/// <remarks>A term such as 0.181/n is the exact bias that the fixed start leaves in an average, computed apart from this library.</remarks>
public sealed class JiangTables
{
    private const double Alpha = 0.05;
    private const double EulerMean = 33.676, EulerVariance = 520;
    private const int LangevinBurnIn = 5000;

    private static readonly int[] Lengths = [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000];
    private static readonly int[] LangevinLengths = [.. Enumerable.Range(1, 10).Select(i => 10_000 * i - LangevinBurnIn)];

    private static readonly string[] PolynomialMeans =
        ["1.61442", "1.61220", "1.61519", "1.61516", "1.61484", "1.61500", "1.61444", "1.61436", "1.61441", "1.61458"];
    private static readonly string[] LangevinMeans =
        ["32.00178", "32.00156", "32.00165", "32.00173", "32.00165", "32.00164", "32.00154", "32.00168", "32.00158", "32.00172"];
    private static readonly string[] LangevinVariances =
        ["0.04666", "0.02192", "0.02074", "0.02345", "0.01570", "0.01450", "0.01668", "0.01769", "0.01612", "0.01721"];

    [Fact]
    public Task WorkedExamples()
    {
        var table = new PaperTable(
            "Jiang et al., Theorems 1, 2 and 4: worked examples", "α = 0.05. The bias example has m = ¾, M(x) = 2, D = 5, B = 2 and n = 100.");

        // The exact values are the theorems' formulas, evaluated apart from this library.
        var multiplier = CltFreeInterval.AsymptoticHalfWidth(1, 1, Alpha);
        table.Reproduces("multiplier of B/√n", "4.48", multiplier, Within(1e-6), 4.476608);
        table.Reproduces("its ratio to the CLT's", "2.3", multiplier / NormalApproximation.HalfWidth(1, 1, Alpha), Within(1e-3), 2.284);
        var bias = CltFreeInterval.PolynomialBiasClosedForm(5, 0.75, 2, 100);
        var halfWidth = CltFreeInterval.HalfWidth(4, 100, Alpha, bias);
        table.Reproduces("C", "2.53", bias, Within(1e-6), 2.529822);
        table.Reproduces("δ", "0.74", bias / halfWidth, Within(1e-6), 0.738796);
        table.DoesNotReproduce("half-width", "3.44", halfWidth, Within(1e-6), 3.424249);
        table.Reproduces("half-width with δ rounded to 0.74", "3.44", CltFreeInterval.HalfWidth(4, 100, Alpha) / (1 - 0.74), Within(1e-4), 3.4401);
        table.Holds("C from the sum", CltFreeInterval.PolynomialBias(5, 0.75, 2, 100), Within(1e-6), 1.844723);
        return table.Verify();
    }

    [Fact]
    public Task Example1()
    {
        var table = new PaperTable("Jiang et al., Example 1: a bias of order 1/√n", "4,000 runs. The stationary mean is 0.");
        int[] lengths = [10, 100, 10_000];
        foreach (var (n, averages) in lengths.Zip(Averages(JiangExamples.Absorbed(), 4000, lengths, "absorbed")))
        {
            table.Holds($"n = {n}: bias", averages.Mean(), MeanOf(averages), JiangExamples.AbsorbedBias(n));
            table.Confirms(
                $"n = {n}: exact bias × √n", "of order 1", JiangExamples.AbsorbedBias(n) * Math.Sqrt(n), Between(Math.Sqrt(n / (n + 1.0)), 2), "paper's arithmetic");
        }

        return table.Verify();
    }

    [Fact]
    public Task Cyclical()
    {
        const int Runs = 100;
        int[] lengths = [.. Lengths.Select(n => 10 * n)];
        string[] variances = ["2.840", "3.413", "4.054", "2.557", "3.299", "2.611", "3.514", "4.323", "3.040", "3.596"];
        string[] means = ["1.91171", "1.90454", "1.90518", "1.90171", "1.90384", "1.90501", "1.90434", "1.90414", "1.90433", "1.90416"];
        var model = JiangExamples.Cyclical();
        var averages = Averages(model, Runs, lengths, "cyclical");
        var table = new PaperTable("Jiang et al., section 6.1: the cyclical chain", $"{Runs} runs, r = 0.75, h = √x.");
        foreach (var (row, n) in lengths.Index())
        {
            table.Reproduces($"n = {n}: nVar", variances[row], IndependentRuns.RunVariance(averages[row], n), SampleVariance(Runs), model.AsymptoticVariance);
            table.Reproduces($"n = {n}: mean", means[row], averages[row].Mean(), GrandMean(model.AsymptoticVariance.Value, n, Runs), model.Mean + 0.181 / n);
        }

        AddInterval(table, ("1.894", "1.914"), averages[^1], 5, lengths[^1], (model.Mean, model.AsymptoticVariance.Value));
        var atOne = Study.Replicate(Runs, "cyclical law", rng => Study.RunningAverages(model.Chain, x => x == 1 ? 1 : 0, 100, [10_000], rng)[0]);
        table.DoesNotReproduce("π(1), by the printed formula", "0.2353", atOne.Mean(), MeanOf(atOne), 0.2);
        return table.Verify();
    }

    [Fact]
    public Task Diffusive()
    {
        const int Runs = 1000;
        string[] variances = ["0.0181", "0.0163", "0.0148", "0.0156", "0.0151", "0.0151", "0.0142", "0.0153", "0.0154", "0.0141"];
        string[] means = ["0.01400", "0.01264", "0.01224", "0.01196", "0.01188", "0.01195", "0.01185", "0.01184", "0.01186", "0.01182"];

        // From propagating the chain's law; the last two are extrapolated.
        double[] exactVariances = [0.016411, 0.015802, 0.015437, 0.015315, 0.015254, 0.015218, 0.015207, 0.015203, 0.0152, 0.0152];
        var model = JiangExamples.Diffusive();
        var averages = Averages(model, Runs, Lengths, "diffusive");
        var table = new PaperTable("Jiang et al., section 6.2: the diffusive chain", $"{Runs} runs, h = 1/x.");
        foreach (var (row, n) in Lengths.Index())
        {
            // The shortest averages are skewed, so their sample variance is noisier.
            var allowed = n <= 200 ? Relative(0.23) : SampleVariance(Runs);
            table.Reproduces($"n = {n}: nVar", variances[row], IndependentRuns.RunVariance(averages[row], n), allowed, exactVariances[row]);
            table.Reproduces($"n = {n}: mean", means[row], averages[row].Mean(), GrandMean(exactVariances[row], n, Runs), model.Mean + 0.1791 / n);
        }

        AddInterval(table, ("0.0098", "0.0138"), averages[^1], 0.02, Lengths[^1], (model.Mean, exactVariances[^1]));
        return table.Verify();
    }

    [Fact]
    public Task PolynomialTail_WithTheSlip()
    {
        const int Runs = 1000;
        string[] variances = ["0.552", "0.807", "1.013", "0.946", "0.874", "0.883", "0.774", "0.855", "0.872", "0.892"];
        var model = JiangExamples.PolynomialTail(6);
        var averages = Averages(model, Runs, Lengths, "polynomial tail");
        var table = new PaperTable(
            "Jiang et al., section 6.3, with the slip: s = 6 for the stated 5",
            $"{Runs} runs, jumps normalised over x ≥ 2. Rare long jumps dominate nVar, hence its wide range.");
        foreach (var (row, n) in Lengths.Index())
        {
            table.Reproduces($"n = {n}: nVar", variances[row], IndependentRuns.RunVariance(averages[row], n), Between(0.4, 2.5), status: "same order");
            table.Reproduces(
                $"n = {n}: mean", PolynomialMeans[row], averages[row].Mean(), GrandMean(model.AsymptoticVariance.Value, n, Runs), model.Mean + 0.247 / n);
        }

        AddInterval(table, ("1.597", "1.632"), averages[^1], 1.5, Lengths[^1], (model.Mean, model.AsymptoticVariance.Value));
        return table.Verify();
    }

    [Fact]
    public Task PolynomialTail_AsStated()
    {
        const int Runs = 100, N = 100_000;
        var table = new PaperTable(
            "Jiang et al., section 6.3, as stated: s = 5", $"{Runs} runs of {N} steps, under each way to make the jump probabilities add up to 1.");
        foreach (var repair in Enum.GetValues<JumpRepair>())
        {
            var model = JiangExamples.PolynomialTail(5, repair);
            var averages = Averages(model, Runs, [N], $"polynomial tail, {repair}")[0];
            table.DoesNotReproduce($"mean, {repair}", PolynomialMeans[^1], averages.Mean(), MeanOf(averages), model.Mean);
        }

        // At s = 5 the average of x has no finite σ², so the sampler that should pass is judged on a bounded statistic.
        const double ShareAtOne = 0.0369277551 / 0.0823232337; // (ζ(5) − 1)/(ζ(4) − 1)
        var (stated, slipped) = (JiangExamples.PolynomialTail(5), JiangExamples.PolynomialTail(6));
        table.Judges(
            "s = 5 against P(x = 1) = 0.4486 ± 0.01", Mcmc.EstimateWithin(ShareAtOne, stated.Chain, x => x == 1, 0.01, 1e-4, Study.Options), Outcome.Passed);
        table.Judges(
            "s = 6 against P(x = 1) = 0.4486 ± 0.01", Mcmc.EstimateWithin(ShareAtOne, slipped.Chain, x => x == 1, 0.01, 1e-4, Study.Options), Outcome.Failed);
        table.Judges(
            "s = 6 against E x = 1.7272 ± 0.05", Mcmc.EstimateWithin(stated.Mean, slipped.Chain, slipped.Statistic, 0.05, 1e-4, Study.Options), Outcome.Failed);
        return table.Verify();
    }

    [Fact]
    public Task Langevin_WithTheSlip()
    {
        const int Runs = 100;
        const double Mean = 32.00168;
        double[] variances = [0.0229, 0.0186, 0.0179, 0.0176, 0.0173, 0.0171, 0.0170, 0.0170, 0.0170, 0.0170];
        var averages = Averages(JiangExamples.Langevin(noiseSlip: true), Runs, LangevinLengths, "Langevin slip", LangevinBurnIn);
        var table = new PaperTable(
            "Jiang et al., section 6.4, with the slip: dW has standard deviation dt",
            $"{Runs} runs. The ranges are centred on an independent study of 30,000 runs.");
        foreach (var (row, n) in LangevinLengths.Index())
        {
            var (variance, allowed) = (IndependentRuns.RunVariance(averages[row], n), SampleVariance(Runs).CentredOn(variances[row]));
            if (row == 0)
            {
                table.DoesNotReproduce($"n = {n}: nVar", LangevinVariances[row], variance, allowed);
            }
            else
            {
                table.Reproduces($"n = {n}: nVar", LangevinVariances[row], variance, allowed);
            }

            table.Reproduces($"n = {n}: mean", LangevinMeans[row], averages[row].Mean(), GrandMean(variances[row], n, Runs).CentredOn(Mean));
        }

        AddInterval(table, ("31.998", "32.005"), averages[^1], 0.05, LangevinLengths[^1], (Mean, variances[^1]), isExact: false);
        return table.Verify();
    }

    [Fact]
    public Task Langevin_AsStated()
    {
        const int Runs = 100;
        var (stated, slipped) = (JiangExamples.Langevin(), JiangExamples.Langevin(noiseSlip: true));
        var averages = Averages(stated, Runs, LangevinLengths, "Langevin", LangevinBurnIn);
        var table = new PaperTable(
            "Jiang et al., section 6.4, as stated: dW has variance dt",
            $"{Runs} runs. Exact is the diffusion's mean; the ranges are centred on the Euler chain's {EulerMean} and {EulerVariance}, from an independent study.");
        foreach (var (row, n) in LangevinLengths.Index())
        {
            table.DoesNotReproduce(
                $"n = {n}: nVar", LangevinVariances[row], IndependentRuns.RunVariance(averages[row], n), SampleVariance(Runs).CentredOn(EulerVariance));
            table.DoesNotReproduce(
                $"n = {n}: mean", LangevinMeans[row], averages[row].Mean(), GrandMean(EulerVariance, n, Runs).CentredOn(EulerMean), stated.Mean);
        }

        table.Judges(
            "as stated against 33.596 ± 0.5", Mcmc.EstimateWithin(stated.Mean, stated.Chain, stated.Statistic, 0.5, 1e-4, Study.Options), Outcome.Passed);
        table.Judges(
            "with the slip against 33.596 ± 0.5", Mcmc.EstimateWithin(stated.Mean, slipped.Chain, slipped.Statistic, 0.5, 1e-4, Study.Options), Outcome.Failed);
        return table.Verify();
    }

    private static Allowed SampleVariance(int runs) => Relative(4 * Math.Sqrt(2.0 / (runs - 1)));

    private static Allowed GrandMean(double runVariance, int steps, int runs) => StandardErrors(Math.Sqrt(runVariance / steps / runs));

    /// <summary>For each length, the averages of all runs.</summary>
    private static double[][] Averages<T>(JiangExample<T> model, int runs, int[] lengths, string purpose, int burnIn = 0)
    {
        var byRun = Study.Replicate(runs, purpose, rng => Study.RunningAverages(model.Chain, model.Statistic.Evaluate, burnIn, lengths, rng));
        return [.. lengths.Select((_, row) => Array.ConvertAll(byRun, run => run[row]))];
    }

    /// <summary>Theorem 1 with the paper's B², around the mean of all runs as the paper has it.</summary>
    private static void AddInterval(
        PaperTable table, (string Lower, string Upper) printed, double[] averages, double bound, int steps, (double Mean, double Variance) truth, bool isExact = true)
    {
        var (ours, byFormula) = (CltFreeInterval.AsymptoticHalfWidth(bound, steps, Alpha), 4.476608 * Math.Sqrt(bound / steps));
        foreach (var (end, text, sign) in new[] { ("lower", printed.Lower, -1), ("upper", printed.Upper, 1) })
        {
            var centre = truth.Mean + sign * byFormula;
            var allowed = GrandMean(truth.Variance, steps, averages.Length).CentredOn(centre);
            table.Reproduces($"interval with B² = {bound}: {end} end", text, averages.Mean() + sign * ours, allowed, isExact ? centre : null);
        }
    }
}
