namespace McmcAssert.Speed;

/// <summary>The measurements as ratios, in Markdown.</summary>
/// <param name="nanoseconds">The median time of each benchmark, by method name.</param>
internal sealed class Scorecard(IReadOnlyDictionary<string, double> nanoseconds, Footprint brief, Footprint lengthy, RPeers? r)
{
    private readonly Verdict probability = RandomWalk.CheckProbability(2), mean = RandomWalk.CheckMean(2);

    public IEnumerable<string> Lines() =>
    [
        "| Measure | Ours | Compared with | Ratio |",
        "|---|--:|--:|---|",
        .. Runner().Concat(Memory()).Concat(Estimators()),
        "",
        $"The checks take {probability.Steps:N0} steps in {probability.Plan!.Chains} chains (probability) and {mean.Steps:N0} in "
        + $"{mean.Plan!.Chains} (mean).",
        r is null ? "R was not measured." : $"{r.Versions}; their values and ours differ by at most {r.Disagreement():0.0e0} relative.",
    ];

    private static string Cost(string measure, Figure ours, Figure other) => Row(measure, ours, other, ours.Value / other.Value, "as much");

    private static string Gain(string measure, Figure ours, Figure other) => Row(measure, ours, other, other.Value / ours.Value, "as fast");

    private static string Row(string measure, Figure ours, Figure other, double ratio, string sense) =>
        $"| {measure} | {ours} | {other} | {(double.IsNaN(ratio) ? "not measured" : $"{ratio.ToString(ratio < 10 ? "F2" : "F0", null)}× {sense}")} |";

    private IEnumerable<string> Runner()
    {
        var probabilityLoop = PerStep(nameof(RunnerBenchmarks.ProbabilityByLoop), probability.Steps);
        var probabilityOne = PerStep(nameof(RunnerBenchmarks.ProbabilityOnOneCore), probability.Steps);
        var meanLoop = PerStep(nameof(RunnerBenchmarks.MeanByLoop), mean.Steps);
        var meanOne = PerStep(nameof(RunnerBenchmarks.MeanOnOneCore), mean.Steps);
        yield return Cost("Check of a probability against a plain loop", probabilityOne, probabilityLoop);
        yield return Cost(
            "The same, after another sampler has run",
            PerStep(nameof(RunnerBenchmarks.ProbabilityAfterAnotherSampler), probability.Steps), probabilityLoop);
        yield return Cost("Check of a mean against a plain loop", meanOne, meanLoop);
        yield return Gain(
            "Two cores against one, probability",
            PerStep(nameof(RunnerBenchmarks.ProbabilityOnTwoCores), probability.Steps), probabilityOne);
        yield return Gain("Two cores against one, mean", PerStep(nameof(RunnerBenchmarks.MeanOnTwoCores), mean.Steps), meanOne);
        yield return Gain(
            "One core against Math.NET's `MetropolisSampler`", meanOne,
            PerStep(nameof(RunnerBenchmarks.MeanByMathNet), RunnerBenchmarks.MathNetSteps));
        yield return Gain(
            "The same, with Math.NET on a `new Random(1)`", meanOne,
            PerStep(nameof(RunnerBenchmarks.MeanBySeededMathNet), RunnerBenchmarks.MathNetSteps));
    }

    private IEnumerable<string> Memory()
    {
        var steps = $"{lengthy.Steps:0.0e0} steps against {brief.Steps:0.0e0}";
        yield return Cost($"Allocated in all, {steps}", new(lengthy.AllocatedBytes / 1e3, "kB"), new(brief.AllocatedBytes / 1e3, "kB"));
        yield return Cost($"Peak working set, {steps}", new(lengthy.PeakBytes / 1e6, "MB"), new(brief.PeakBytes / 1e6, "MB"));
    }

    private IEnumerable<string> Estimators()
    {
        Figure posterior = new(1e3 * r?.DiagnosticsSeconds ?? double.NaN, "ms"), initseq = new(1e3 * r?.GeyerSeconds ?? double.NaN, "ms");
        Figure subsampling = Time(nameof(EstimatorBenchmarks.Subsampling)), sorting = Time(nameof(EstimatorBenchmarks.SortPerWindow));
        yield return Gain("`Summarize` against posterior's R-hat, bulk and tail ESS", Time(nameof(EstimatorBenchmarks.Summary)), posterior);
        yield return Gain(
            "`Rhat`, `EssBulk` and `EssTail` in turn, against the same", Time(nameof(EstimatorBenchmarks.SeparateCalls)), posterior);
        yield return Gain("`Geyer` against `mcmc::initseq`", Time(nameof(EstimatorBenchmarks.FastGeyer)), initseq);
        yield return Cost(
            "`Summarize` at gap 1e-4, 4 times the draws", Time(nameof(EstimatorBenchmarks.SlowLongSummary)),
            Time(nameof(EstimatorBenchmarks.SlowSummary)));
        yield return Cost(
            "`Geyer` at gap 1e-4, 4 times the draws", Time(nameof(EstimatorBenchmarks.SlowLongGeyer)),
            Time(nameof(EstimatorBenchmarks.SlowGeyer)));
        yield return Gain("`Subsampling` of 40,000 draws against a sort per window", subsampling, sorting);
    }

    private Figure PerStep(string benchmark, long steps) => new(nanoseconds[benchmark] / steps, "ns/step");

    private Figure Time(string benchmark) => new(nanoseconds[benchmark] / 1e6, "ms");

    private readonly record struct Figure(double Value, string Unit)
    {
        public override string ToString() => double.IsNaN(Value) ? "" : Value < 100 ? $"{Value:F1} {Unit}" : $"{Value:N0} {Unit}";
    }
}
