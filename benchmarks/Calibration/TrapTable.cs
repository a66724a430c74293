using MathNet.Numerics.Statistics;

namespace McmcAssert.Calibration;

/// <summary>How checks end on the <see cref="Traps"/>, at an alpha of 1e-6 and with nothing declared.</summary>
internal static class TrapTable
{
    private const double Alpha = 1e-6;

    /// <param name="seeds">For the cheap rows. The dear ones get a share of them.</param>
    public static IEnumerable<string> Lines(int seeds, string filter)
    {
        yield return "| Sampler and check | Should | Seeds | Passed | Failed | Inconclusive | Median steps |";
        yield return "|---|---|--:|--:|--:|--:|--:|";
        foreach (var row in Rows().Where(row => row.Name.Contains(filter, StringComparison.OrdinalIgnoreCase)))
        {
            var count = Math.Max(2, seeds / row.Dearness);
            var verdicts = Enumerable.Range(0, count).AsParallel()
                .Select(seed => row.Check(new() { Seed = seed, MaxDegreeOfParallelism = 1 }))
                .ToList();
            var outcomes = Enum.GetValues<Outcome>().Select(outcome => verdicts.Count(one => one.Outcome == outcome));
            var steps = verdicts.Select(verdict => (double)verdict.Steps).Median();
            yield return $"| {row.Name} | {row.Should} | {count:N0} | {string.Join(" | ", outcomes)} | {steps:N0} |";
        }
    }

    private static IEnumerable<Row> Rows() => [.. Switches(), .. Recordings(), .. WarmUps(), .. Ensembles()];

    private static IEnumerable<Row> Switches() =>
        from rate in new (double Chance, int Dearness)[] { (2e-3, 5), (2e-4, 1), (5e-5, 20), (2e-5, 50) }
        from stopsEarly in (bool[])[false, true]
        select new Row(
            $"Switch at {rate.Chance:0e0} a step{(stopsEarly ? ", StopEarly" : "")}",
            "not fail",
            rate.Dearness,
            options => Mcmc.EstimateWithin(
                0, Traps.SlowSwitch(rate.Chance), x => x, 0.1, Alpha, options with { StopEarly = stopsEarly }));

    private static IEnumerable<Row> Recordings() =>
        from rare in new (double Level, double Chance)[] { (Traps.RareLevel, 0.01), (1.645, 0.05), (2.878, 0.002) }
        from method in Enum.GetValues<RecordedMethod>()
        select new Row(
            $"Recorded event of chance {rare.Chance}, {method}",
            "not fail",
            1,
            options => Mcmc.EstimateWithin(
                rare.Chance,
                Traps.SlowRecording((int)options.Seed!).Select("rare", z => z > rare.Level),
                rare.Chance / 3,
                Alpha,
                method: method));

    private static IEnumerable<Row> WarmUps() =>
        from warmUp in new (int Own, string Should)[] { (50, "fail"), (220, "either"), (500, "pass") }
        from isTargets in (bool[])[false, true]
        // What is left of the start after 220 draws makes x² so noisy that one check takes minutes.
        where isTargets || warmUp.Own != 220
        let runs = Traps.FarWalk(warmUp.Own).WithRunLength(1000)
        select new Row(
            $"Runs of 1,000 from 100, warm-up {warmUp.Own}, {(isTargets ? "Targets" : "x²")}",
            warmUp.Should,
            10,
            options => isTargets
                ? Mcmc.Targets(x => -x * x / 2, runs, 0.05, Alpha, options)
                : Mcmc.EstimateWithin(1, runs, x => x * x, 0.05, Alpha, options));

    private static IEnumerable<Row> Ensembles() =>
        from walkers in (int[])[30, 100, 300, 1000, 2000]
        from isRight in (bool[])[true, false]
        from isDeclared in (bool[])[false, true]
        let ensemble = Traps.Stretch(walkers, spread: isRight ? 1e-4 : 1, power: isRight ? 1 : 2)
        select new Row(
            $"{walkers:N0} walkers, {(isDeclared ? "declared" : "not declared")}, "
                + (isRight ? "right, from a ball" : "wrong, from exact draws"),
            isRight ? "pass" : "fail",
            Math.Max(50, walkers / 2),
            options => Traps.CheckPair(isDeclared ? ensemble.WithWalkers(walkers) : ensemble, options));

    /// <param name="Dearness">How many times fewer seeds it gets.</param>
    private sealed record Row(string Name, string Should, int Dearness, Func<McmcOptions, Verdict> Check);
}
