using McmcAssert.ReferenceModels;

namespace McmcAssert.Detection;

/// <summary>One test of a specimen's correct or faulty sampler.</summary>
internal sealed record Trial(Specimen Specimen, bool Faulty, long Seed)
{
    public Chain<double[]> Chain => Faulty ? Specimen.Faulty : Specimen.Correct;

    public McmcOptions Options => new() { Seed = Seed, MaxDegreeOfParallelism = 1 };

    /// <summary>For checks with a pilot, which would otherwise spend most of the benchmark's time on the samplers that are stuck.</summary>
    public McmcOptions Budgeted => Detector.NeedsFinerTolerance(Specimen) ? Options : Options with { MaxSteps = 4_000_000 };
}

/// <summary>One way of testing a sampler. Those that take a statistic are all given the same one.</summary>
internal sealed record Detector(string Name, Func<Trial, (Outcome Outcome, long Steps)> Run)
{
    private const double Alpha = 1e-4;
    private const int FitDraws = 25;

    public static Detector Mean { get; } = Check("Mean", trial => Mcmc.EstimateWithin(
        trial.Specimen.Mean, trial.Chain, trial.Specimen.Statistic, Tolerance(trial.Specimen), Alpha, trial.Budgeted)) with
    { HasOwnSetting = NeedsFinerTolerance };

    /// <summary>The library's checks, with nothing declared.</summary>
    public static IReadOnlyList<Detector> Checks { get; } =
    [
        Mean,
        Check("Law", trial => Mcmc.DistributionWithin(
            trial.Specimen.DistributionFunction, trial.Chain, trial.Specimen.Statistic, 0.025, Alpha, trial.Budgeted, gridPoints: 9)),
        Check("Targets", Targets) with { HasOwnSetting = NeedsFinerTolerance },
        Check("Moves", Moves) with { HasOwnSetting = NeedsFinerTolerance },
        Check("Calibrated", Calibrated),
        Invariance("Invariant", InvarianceTest.TwoSample),
        Invariance("Ranks", InvarianceTest.Rank) with { AppliesTo = specimen => specimen.IsReversible },
        Check("Exact", Exact) with { AppliesTo = specimen => specimen.States is not null },
        Check("Cost", Baseline) with { AppliesTo = specimen => specimen.ReportsCost },
    ];

    public Func<Specimen, bool> AppliesTo { get; private init; } = _ => true;

    /// <summary>Whether the setting for this specimen was chosen with its fault in mind.</summary>
    public Func<Specimen, bool> HasOwnSetting { get; init; } = _ => false;

    /// <summary>A twentieth of the statistic's deviation. A check promises to catch 2·tol, so a bias of 0.02 needs a tolerance of 0.01.</summary>
    public static double Tolerance(Specimen specimen) => NeedsFinerTolerance(specimen) ? 0.01 : Math.Sqrt(specimen.Variance) / 20;

    public static bool NeedsFinerTolerance(Specimen specimen) => specimen.Name == "Variance 2% too high";

    public static Detector Check(string name, Func<Trial, Verdict> check) => new(name, trial =>
    {
        var verdict = check(trial);
        return (verdict.Outcome, verdict.Steps);
    });

    /// <summary>It gets the log density and no statistic. Its tolerance is the same number of deviations.</summary>
    private static Verdict Targets(Trial trial)
    {
        var specimen = trial.Specimen;
        var sampled = specimen.Dimension == specimen.Target(new Rng(0)).Length
            ? trial.Chain
            : Chain.FromSampler(rng => trial.Chain.Run(rng).Select(state => state[..specimen.Dimension]).GetEnumerator(), Next);
        return Mcmc.Targets(specimen.LogDensity, sampled, Tolerance(specimen) / Math.Sqrt(specimen.Variance), Alpha, trial.Budgeted);

        static double[] Next(IEnumerator<double[]> states) => states.MoveNext() ? states.Current : throw new InvalidOperationException("A run never ends.");
    }

    /// <summary>It gets the log density and the parts of the step, with the tolerance of Targets.</summary>
    private static Verdict Moves(Trial trial) => Mcmc.DetailedBalance(
        trial.Specimen.LogDensity,
        trial.Specimen.Target,
        trial.Faulty ? trial.Specimen.FaultyMoves : trial.Specimen.CorrectMoves,
        Tolerance(trial.Specimen) / Math.Sqrt(trial.Specimen.Variance),
        Alpha,
        trial.Budgeted);

    /// <summary>A specimen has no data, so its target serves as the prior. A shift of a twentieth of a deviation moves the mean rank by 0.014.</summary>
    private static Verdict Calibrated(Trial trial) => Mcmc.Calibrated(
        trial.Specimen.Target,
        data: (_, _) => 0,
        fit: (_, seed, _) => trial.Chain.Run(new Rng(seed)).Skip(FitDraws),
        [new(trial.Specimen.Statistic.Name, joint => trial.Specimen.Statistic.Evaluate(joint.Parameter))],
        tol: 0.014,
        Alpha,
        trial.Options,
        FitDraws);

    private static Verdict Exact(Trial trial) => Mcmc.TargetsExactly(
        trial.Specimen.LogDensity, trial.Specimen.States!, trial.Faulty ? trial.Specimen.FaultyStep : trial.Specimen.CorrectStep, trial.Options);

    /// <summary>Each trial has a baseline of its own, from the correct twin on another seed.</summary>
    private static Verdict Baseline(Trial trial)
    {
        var folder = Directory.CreateTempSubdirectory("mcmc-zoo-");
        try
        {
            Compare(trial with { Faulty = false, Seed = ~trial.Seed }, accept: true);
            return Compare(trial, accept: false);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Verdict Compare(Trial run, bool accept) => Mcmc.MatchesBaseline(
            run.Chain, [run.Specimen.Statistic], 2 * Tolerance(run.Specimen), Alpha, run.Options,
            new() { Path = Path.Combine(folder.FullName, "baseline.mcmc.json"), Accept = accept });
    }

    /// <summary>Endless adaptation has a bias of only 0.02 deviations, and gets three times the replicates of the others.</summary>
    private static Detector Invariance(string name, InvarianceTest test)
    {
        return Check(name, trial => Mcmc.LeavesInvariant(
            trial.Specimen.Target, trial.Chain, [trial.Specimen.Statistic], Alpha, trial.Options,
            new() { Test = test, Replicates = NeedsMore(trial.Specimen) ? 90_000 : 30_000 })) with
        { HasOwnSetting = NeedsMore };

        static bool NeedsMore(Specimen specimen) => specimen.Name == "Adaptation never stops";
    }
}
