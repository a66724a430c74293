using MathNet.Numerics.Statistics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class ClinicalTrialTables
{
    private const int BurnInSteps = 600, PilotSteps = 100_000, Lags = 465, Pilots = 11;

    private static readonly ClinicalTrial Model = new(TrialCounts.Published), WithTies = new(TrialCounts.Published, tiesSucceed: true);

    [Fact]
    public Task Estimates()
    {
        var pilots = Study.Replicate(Pilots, "trial pilot", rng =>
        {
            var states = Model.Chain.Run(rng).Skip(BurnInSteps).Take(PilotSteps).ToArray();
            return new
            {
                Stated = PilotVariance.Estimate(Array.ConvertAll(states, Model.Success.Evaluate), Lags),
                Ties = PilotVariance.Estimate(Array.ConvertAll(states, WithTies.Success.Evaluate), Lags),
                Rate = states.Average(state => state.Rate),
            };
        });

        var table = new PaperTable(
            "Gyori & Paulin, section 5.3: clinical trial, estimates",
            $"Ours is the mean of {Pilots} pilots of {PilotSteps} sweeps. The printed figures come from one, which is good to about 10% in V̂ and 27% in σ̂².");
        table.DoesNotReproduce("as stated: V̂", "2.76e-3", pilots.Average(pilot => pilot.Stated.Variance), Relative(0.1), Model.Exact.Variance);
        table.DoesNotReproduce(
            "as stated: σ̂²", "2.55e-3", pilots.Average(pilot => pilot.Stated.AsymptoticVariance), Relative(0.27), Model.Exact.AsymptoticVariance);
        table.Reproduces("a tie succeeds: V̂", "2.76e-3", pilots.Average(pilot => pilot.Ties.Variance), Relative(0.1), WithTies.Exact.Variance);
        table.Reproduces(
            "a tie succeeds: σ̂²", "2.55e-3", pilots.Average(pilot => pilot.Ties.AsymptoticVariance), Relative(0.27), WithTies.Exact.AsymptoticVariance);
        var rates = Array.ConvertAll(pilots, pilot => pilot.Rate);
        table.Holds("E p", rates.Mean(), MeanOf(rates), Model.Exact.RateMean);

        var gap = Study.Replicate(Pilots, "trial gap", EstimatedPseudoGap).Median();
        table.Reproduces("γ̂_ps by the reversed sweep, beside γ*", "0.817", gap, Between(0.79, 0.82), Model.Exact.AbsoluteSpectralGap);

        // 0.7331 is from linear algebra on the kernel, apart from this library.
        table.DoesNotReproduce("γ_ps", "0.817", Model.Exact.PseudoSpectralGap, Within(5e-5), 0.7331);

        var declared = Model.Chain.WithPseudoSpectralGap(Model.Exact.PseudoSpectralGap).WithStartDistance(808);
        table.Judges(
            "as stated against 0.99611 ± 0.0006", Mcmc.EstimateWithin(Model.Exact.Mean, declared, Model.Success, 6e-4, 0.01, Study.Options), Outcome.Passed);
        table.Judges(
            "a tie succeeds against 0.99611 ± 0.0006",
            Mcmc.EstimateWithin(Model.Exact.Mean, declared, WithTies.Success, 6e-4, 0.01, Study.Options),
            Outcome.Failed);
        return table.Verify();
    }

    [Fact]
    public Task BurnInArithmetic()
    {
        var table = new PaperTable("Gyori & Paulin, section 6.4: clinical trial, burn-in", "π(Ω₀) ≥ ¼ and R ≤ 40 ln 168 + 100 ln 408.");
        table.Confirms("ln N_q", "below 808", BurnIn.LogNq(40 * Math.Log(168) + 100 * Math.Log(408), 0.25), Between(807, 808));
        table.Confirms("E(600) at the printed gap 0.817", "below 1e-35", BurnIn.GeneralDistance(0.817, 808, BurnInSteps), Between(1e-46, 3e-46));
        table.Refutes("E(600) at the true pseudo gap", "below 1e-35", BurnIn.GeneralDistance(Model.Exact.PseudoSpectralGap, 808, BurnInSteps), Between(1, 1));
        table.Holds("steps to E = 1e-35 at the true pseudo gap", BurnIn.General(Model.Exact.PseudoSpectralGap, 808, 1e-35), Within(1), 734);
        return table.Verify();
    }

    [Fact]
    public Task Tails()
    {
        const int Steps = 1000;
        var (runs, exact) = (Study.Size(3000, 1_000_000), Model.Exact);
        var averages = Study.Replicate(runs, "trial tails", rng => Study.RunningAverages(Model.Chain, Model.Success.Evaluate, BurnInSteps, [Steps], rng)[0]);
        var tails = new LogTails(
            "trial",
            averages,
            Steps,
            exact.AsymptoticVariance,
            t => ChebyshevBound.GeneralTail(exact.Variance, exact.AsymptoticVariance, exact.PseudoSpectralGap, t, Steps),
            t => BernsteinBound.GeneralTail(exact.Variance, exact.PseudoSpectralGap, maxDeviation: 1, t, Steps));

        var table = new PaperTable(
            "Gyori & Paulin, Figure 1: clinical trial",
            $"{runs} runs of {Steps} sweeps after {BurnInSteps}. The curves use the exact γ_ps, V and σ².")
        { Scales = true };
        table.Holds("mean", averages.Mean(), StandardErrors(Math.Sqrt(exact.AsymptoticVariance / Steps / runs)), exact.Mean);
        tails.AddClaims(table);

        // Both curves were evaluated apart from this library, to two digits.
        foreach (var (failures, normal, chebyshev) in new[] { (10, 1.1e-3, 0.11), (14, 2.2e-7, 0.04) })
        {
            var deviation = exact.Mean - (1 - (double)failures / Steps);
            var share = averages.Count(average => Math.Round((1 - average) * Steps) >= failures) / (double)runs;
            table.Holds($"{failures} failures or more: share of runs", share, Share(runs), exact.FailureTail(failures, Steps));
            table.Holds(
                $"{failures} failures or more: normal curve", NormalApproximation.Tail(exact.AsymptoticVariance, deviation, Steps) / 2, Relative(0.05), normal);
            table.Holds(
                $"{failures} failures or more: eq. 2.11",
                ChebyshevBound.GeneralTail(exact.Variance, exact.AsymptoticVariance, exact.PseudoSpectralGap, deviation, Steps),
                Relative(0.05),
                chebyshev);
        }

        return Task.WhenAll(table.Verify(), tails.Verify());
    }

    private static double EstimatedPseudoGap(Rng rng) => GapEstimator.PseudoSpectralGap(
        Model.Chain.Run(rng).ElementAt(BurnInSteps),
        state => Model.Sweep(state, rng),
        state => Model.ReversedSweep(state, rng),
        state => [state.RateWithoutSignal, state.RateWithSignal, state.Rate],
        PilotSteps).Gap;
}
