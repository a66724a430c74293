using MathNet.Numerics.Statistics;
using McmcAssert.Execution;
using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>Simulates and fits data sets until the mean ranks of every statistic are decided.</summary>
internal sealed class CalibrationCheck
{
    /// <summary>
    /// Enough to keep several threads busy, and few enough that slow fits are not wasted after a decision.
    /// </summary>
    private const int DataSetsPerWave = 16;

    /// <summary>Each needs two seeds of its own.</summary>
    private const int MostDataSets = int.MaxValue / 2;

    /// <summary>
    /// Any centre keeps the error rates. This many draws put it within about 0.1 deviations of the median.
    /// </summary>
    private const int DrawsForPriorMedians = 255;

    private const string Phase = "calibration";

    private readonly CheckRun run;
    private readonly FitSimulation simulation;
    private readonly double tol;
    private readonly double cap;
    private readonly bool stopsEarly;
    private readonly RankedStatistic[] statistics;
    private readonly SequentialRun dataSets;
    private int copiedFits;

    public CalibrationCheck(CheckRun run, FitSimulation simulation, double tol, double alpha)
    {
        (this.run, this.simulation, this.tol) = (run, simulation, tol);
        var tests = RankedStatistic.TestCount * simulation.Names.Count;
        var levels = AlphaLedger.OfSequentialTests(alpha, tests, haveCap: true);
        statistics = [.. simulation.Names.Select(name => new RankedStatistic(name, MeanRankTest))];
        cap = Tests.Max(test => test.Cap);
        stopsEarly = run.StopsEarly(byDefault: true);
        dataSets = new(run.Context, Phase, [.. Tests])
        {
            WaveSize = DataSetsPerWave,
            Cap = (int)Math.Min(cap, MostDataSets),
            StopsEarly = stopsEarly,
        };

        BoundedMeanTest MeanRankTest() => new(expected: 0.5, range: (0, 1), tol, levels);
    }

    private IEnumerable<BoundedMeanTest> Tests =>
        statistics.SelectMany(statistic => statistic.Tests).Select(named => named.Test);

    public Verdict Judge()
    {
        run.Assurance = Assurance.Guaranteed;
        run.Findings = Findings(_ => Outcome.Inconclusive);
        return run.Judge(() =>
        {
            AdoptPlan();
            try
            {
                var priorMedians = PriorMedians();
                dataSets.Run(replicate => simulation.Run(replicate, priorMedians), Record);
            }
            catch (TimeLimitException) when (dataSets.Count > 0)
            {
                return dataSets.IsRefuted ? Conclude(test => test.EarlyOutcome) : OutOfTime();
            }

            return Conclude(FinalOutcome);
        });
    }

    private Outcome FinalOutcome(BoundedMeanTest test)
    {
        var decidedEarly = stopsEarly && test.EarlyOutcome != Outcome.Inconclusive;
        return dataSets.Count < cap || decidedEarly ? test.EarlyOutcome : test.OutcomeAtCap;
    }

    private double[] PriorMedians()
    {
        var draws = run.Context.Map(run.Context.Replicates("prior", DrawsForPriorMedians), simulation.DrawFromPrior);
        return [.. statistics.Select((_, i) => draws.Select(values => values[i]).Median())];
    }

    private void AdoptPlan()
    {
        var stepsEach = 2L * simulation.Draws;
        var affordable = Math.Min(MostDataSets, run.Context.MaxSteps / stepsEach);
        if (cap > MostDataSets)
        {
            throw new UndecidableException(
                $"the plan needs {Text.Number(cap, 2)} data sets, which is too many. "
                + $"Instead, {Remedy(cap, affordable)}.");
        }

        var bound = stopsEarly
            ? "betting bounds on mean ranks (Waudby-Smith & Ramdas), and Hoeffding's at the cap"
            : "Hoeffding's bound on mean ranks";
        var units = "each chain is one data set, fitted twice, and steps leave out the fits' own warm-up and thinning";
        run.Adopt(
            new($"{bound}; {units}", Assurance.Guaranteed)
            {
                Inputs = [new("draws of the prior and the data", "exact and independent", InputSource.Declared)],
                Chains = (int)cap,
                StepsPerChain = stepsEach,
            },
            () => Remedy(cap, affordable));
    }

    private string Remedy(double needed, double affordable) =>
        tol * Math.Sqrt(needed / Math.Floor(affordable)) is < 0.24 and var wider
            ? $"use tol ≥ {Text.RoundedUp(wider)}"
            : "ask for fewer draws in each fit";

    private void Record(FitRanks[] wave, TimeSpan duration)
    {
        foreach (var ranks in wave)
        {
            copiedFits += ranks.FitsAreCopies ? 1 : 0;
            foreach (var (statistic, rank) in statistics.Zip(ranks.ByStatistic))
            {
                statistic.Add(rank);
            }
        }

        if (dataSets.Count >= DataSetsPerWave && copiedFits == dataSets.Count && simulation.Draws >= 10)
        {
            throw new UndecidableException(
                "the fit gave the same draws for two seeds, on every data set. "
                + "It must take its randomness from the seed.");
        }

        // The first wave's time includes compiling the user's code.
        if (dataSets.Count == 2 * DataSetsPerWave && !dataSets.IsRefuted)
        {
            RefuseUnlessInTime(duration / DataSetsPerWave);
        }
    }

    private void RefuseUnlessInTime(TimeSpan perDataSet)
    {
        var needed = stopsEarly ? Math.Min(cap, Tests.Max(test => test.ValuesToPass)) : cap;

        // One wave is a rough measure of the pace, so only a plan that is well out of reach is refused.
        if (run.Context.TimeLimit is { } limit
            && needed * perDataSet.TotalSeconds is var seconds && seconds > 2 * limit.TotalSeconds)
        {
            throw new UndecidableException(
                $"a pass needs about {Text.Count((long)needed)} data sets, or {Text.RoundedUp(seconds)} s at this "
                + $"pace, and {Vocabulary.Current.TimeLimit} is {Text.Number(limit.TotalSeconds, 3)} s. "
                + $"Raise it, or {Remedy(3 * needed, limit / perDataSet)}.");
        }
    }

    private (Outcome, string) OutOfTime()
    {
        run.Findings = Findings(_ => Outcome.Inconclusive);
        var ruledOut = Tests.Max(test => Math.Max(0.5 - test.Bounds.Lower, test.Bounds.Upper - 0.5));
        var shown = ruledOut < 0.5
            ? $"They rule out only a mean rank more than {Text.RoundedUp(ruledOut)} from ½"
            : "They rule out nothing yet";
        return (Outcome.Inconclusive,
            $"{Vocabulary.Current.TimeLimit} was reached after {Text.Count(dataSets.Count)} data sets. "
            + $"{shown}. Raise it, or raise tol.");
    }

    private (Outcome, string) Conclude(Func<BoundedMeanTest, Outcome> outcomeOf)
    {
        run.Findings = Findings(outcomeOf);
        if (statistics.SelectMany(statistic => statistic.Faults(outcomeOf)).ToList() is [_, ..] faults)
        {
            return (Outcome.Failed,
                $"in the fits of {Text.Count(dataSets.Count)} simulated data sets, "
                + $"{string.Join("; ", faults.Take(4))}.");
        }

        if (!statistics.Any(statistic => statistic.Varies))
        {
            throw new UndecidableException(
                "every statistic equalled its true value at every draw, so nothing was ranked. "
                + "Choose statistics of the parameter.");
        }

        run.Notes.AddRange(statistics.Where(statistic => !statistic.Varies)
            .Select(statistic => $"{statistic.Name} equalled its true value at every draw, so its ranks say nothing."));
        if (!statistics.Any(statistic => statistic is { Varies: true, UsesData: true }))
        {
            run.Notes.Add(
                "No statistic depends on the data as well as the parameter, "
                + "so a fit that ignores the data would pass too. Add the log-likelihood.");
        }

        return (Outcome.Passed,
            $"over {Text.Count(dataSets.Count)} simulated data sets, the location, the spread and the "
            + $"distance from the prior median of each statistic had a mean rank within {Text.Number(2 * tol)} of ½.");
    }

    private Finding[] Findings(Func<BoundedMeanTest, Outcome> outcomeOf)
    {
        return
        [
            .. statistics.SelectMany(statistic => statistic.Tests)
                .Select(named => Of(named.Name, named.Test))
                .OrderBy(finding => Ranking.Of(finding.Outcome))
                .ThenByDescending(finding => Math.Abs(finding.Estimate - 0.5)),
        ];

        Finding Of(string name, BoundedMeanTest test) => new(name, outcomeOf(test), test.Mean)
        {
            EstimateLabel = "mean rank",
            Expected = 0.5,
            Tolerance = tol,
            Lower = test.Count > 0 ? test.Bounds.Lower : null,
            Upper = test.Count > 0 ? test.Bounds.Upper : null,
        };
    }
}
