using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using McmcAssert.Bounds;
using McmcAssert.Estimators;

namespace McmcAssert.Tests.Papers;

public sealed class ChallengerTables
{
    private const int BurnInSteps = 2000, PilotSteps = 100_000, Lags = 465, Pilots = 21;

    // From the kernel on two grids, which agree to four digits.
    private const double Gap = 0.0473, ColdSigmaSquared = 2.21e-5, WarmSigmaSquared = 5.34e-5;

    private static readonly Challenger Model = new(Challenger.Launches);

    [Fact]
    public Task Estimates()
    {
        var pilots = Study.Replicate(Pilots, "Challenger pilot", rng =>
        {
            var states = Model.Chain.Run(rng).Skip(BurnInSteps).Take(PilotSteps).ToArray();
            return new
            {
                GapEstimator.SpectralGap(Array.ConvertAll(states, state => state.Intercept), Array.ConvertAll(states, state => state.Slope)).Gap,
                Cold = PilotVariance.Estimate(Array.ConvertAll(states, Cold), Lags),
                Warm = PilotVariance.Estimate(Array.ConvertAll(states, Warm), Lags),
                Acceptance = states.Zip(states.Skip(1)).Average(pair => pair.First == pair.Second ? 0.0 : 1),
                Means = new[] { states.Average(Cold), states.Average(Warm), states.Average(state => state.Intercept), states.Average(state => state.Slope) },
            };
        });

        var table = new PaperTable(
            "Gyori & Paulin, section 5.1: Challenger, estimates",
            $"Ours is the median of {Pilots} pilots of {PilotSteps} steps, or their mean for a mean. An estimator's range is the central 95% of 200 independent pilots.");
        table.Reproduces("γ̂", "0.0603", pilots.Select(pilot => pilot.Gap).Median(), Between(0.054, 0.072), Gap);
        table.Reproduces("V̂ of p30", "5.19e-7", pilots.Select(pilot => pilot.Cold.Variance).Median(), Between(2.6e-7, 1.6e-6), Variance(Cold));
        table.Reproduces("σ̂² of p30", "1.58e-5", pilots.Select(pilot => pilot.Cold.AsymptoticVariance).Median(), Between(6.5e-6, 8e-5), ColdSigmaSquared);
        table.Reproduces("V̂ of p95", "2.28e-6", pilots.Select(pilot => pilot.Warm.Variance).Median(), Between(1.8e-6, 3.3e-6), Variance(Warm));
        table.Reproduces("σ̂² of p95", "5.29e-5", pilots.Select(pilot => pilot.Warm.AsymptoticVariance).Median(), Between(2.9e-5, 1.05e-4), WarmSigmaSquared);
        (string, Func<ChallengerState, double>)[] functions = [("p30", Cold), ("p95", Warm), ("a", state => state.Intercept), ("b", state => state.Slope)];
        foreach (var (i, (name, f)) in functions.Index())
        {
            var means = Array.ConvertAll(pilots, pilot => pilot.Means[i]);
            table.Holds($"E {name}", means.Mean(), MeanOf(means), Model.PosteriorMean(f));
        }

        var acceptance = Array.ConvertAll(pilots, pilot => pilot.Acceptance);
        table.Holds("acceptance rate", acceptance.Mean(), Near(0.167, 0.0005 + Margin(acceptance)));
        table.Judges(
            "E a against quadrature ± 0.1",
            Mcmc.EstimateWithin(Model.PosteriorMean(state => state.Intercept), Model.Chain, state => state.Intercept, 0.1, 1e-3, Study.Options),
            Outcome.Passed);
        return table.Verify();
    }

    [Fact]
    public Task BurnInArithmetic()
    {
        var table = new PaperTable(
            "Gyori & Paulin, section 5.1: Challenger, burn-in",
            "Ω₀ is ±0.2 around the maximum-likelihood point, which the authors round to (15.0429, −0.2322). The narrow box has the slope within ±0.01.");

        // The exact shares and ranges of both boxes were computed apart from this library.
        var (wide, narrow) = (Box(0.2), Box(0.01));
        table.Reproduces("π(Ω₀)", "0.13", wide.Shares.Mean(), MeanOf(wide.Shares), 0.12972);
        table.Reproduces("R", "196.6", wide.Range, Within(0.005), 196.57);
        var logNq = BurnIn.LogNq(196.6, 0.13);
        table.Reproduces("N_q from the printed inputs", "1.86e86", Math.Exp(logNq), Within(0.01e86));
        table.Reproduces("E(2000) at the estimated gap 0.0603", "6.5e-12", BurnIn.ReversibleDistance(0.0603, logNq, BurnInSteps), Within(0.1e-12));
        table.DoesNotReproduce("E(2000) at the true gap 0.0473", "6.5e-12", BurnIn.ReversibleDistance(Gap, logNq, BurnInSteps), Within(0), 1);
        table.Holds("narrow box: π(Ω₀)", narrow.Shares.Mean(), MeanOf(narrow.Shares), 0.0991);
        table.Holds("narrow box: R", narrow.Range, Within(0.005), 1.39);
        table.Holds("narrow box: steps to E = 1e-9", BurnIn.Reversible(Gap, BurnIn.LogNq(1.39, 0.0991), 1e-9), Near(450, 5));
        return table.Verify();
    }

    [Fact]
    public Task Tails()
    {
        const int Steps = 8000, ReferenceRuns = 25_000;
        var runs = Study.Size(1500, 100_000);
        var averages = Study.Replicate(runs, "Challenger tails", rng =>
        {
            var (last, cold, warm, sums) = (default(ChallengerState), 0.0, 0.0, (Cold: 0.0, Warm: 0.0));
            foreach (var state in Model.Chain.Run(rng).Skip(BurnInSteps).Take(Steps))
            {
                // Five moves in six are rejected, and leave the values as they were.
                if (state != last)
                {
                    (last, cold, warm) = (state, Cold(state), Warm(state));
                }

                sums = (sums.Cold + cold, sums.Warm + warm);
            }

            return (Cold: sums.Cold / Steps, Warm: sums.Warm / Steps);
        });

        var table = new PaperTable(
            "Gyori & Paulin, Figure 1: Challenger",
            $"{runs} runs of {Steps} steps after {BurnInSteps}. The curves use the true γ, V and σ². Shares are held to an independent study of {ReferenceRuns} runs.")
        { Scales = true };
        var cold = Panel("p30", Array.ConvertAll(averages, run => run.Cold), Cold, ColdSigmaSquared, side: -1, [0.033, 0.012, 0.0044]);
        var warm = Panel("p95", Array.ConvertAll(averages, run => run.Warm), Warm, WarmSigmaSquared, side: 1, [0.036, 0.0072, 0.0012]);
        return Task.WhenAll(table.Verify(), cold.Verify(), warm.Verify());

        LogTails Panel(string name, double[] values, Func<ChallengerState, double> f, double sigmaSquared, int side, double[] shares)
        {
            var tails = LogTails.Reversible(name, values, Steps, Variance(f), sigmaSquared, Gap);
            table.Holds($"{name}: mean", values.Mean(), StandardErrors(Math.Sqrt(sigmaSquared / Steps / runs)), Model.PosteriorMean(f));
            tails.AddClaims(table);
            foreach (var (level, share) in new[] { 0.025, 1e-3, 1e-6 }.Zip(shares))
            {
                table.Holds(
                    $"{name}: share {(side < 0 ? "below" : "above")} the normal level {level:0.######}",
                    tails.ShareBeyond(level, side),
                    Share(runs, ReferenceRuns).CentredOn(share));
            }

            return tails;
        }
    }

    private static double Cold(ChallengerState state) => state.FailureProbability(30);

    private static double Warm(ChallengerState state) => state.FailureProbability(95);

    private static double Variance(Func<ChallengerState, double> f)
    {
        var mean = Model.PosteriorMean(f);
        return Model.PosteriorMean(state => Math.Pow(f(state) - mean, 2));
    }

    /// <summary>Each pilot's share of time in a box around the maximum-likelihood point, and the range of the log density there.</summary>
    private static (double[] Shares, double Range) Box(double slopeRadius)
    {
        var (a, b) = (Math.Round(Model.MaximumLikelihood.Intercept, 4), Math.Round(Model.MaximumLikelihood.Slope, 4));
        var shares = Study.Replicate(Pilots, "Challenger box", rng =>
            Study.RunningAverages(Model.Chain, state => Math.Abs(state.Intercept - a) <= 0.2 && Math.Abs(state.Slope - b) <= slopeRadius ? 1 : 0, BurnInSteps, [PilotSteps / 2], rng)[0]);
        var slopes = Generate.LinearSpaced(1001, b - slopeRadius, b + slopeRadius);
        var densities = Generate.LinearSpaced(101, a - 0.2, a + 0.2).SelectMany(_ => slopes, Model.LogDensity).ToList();
        return (shares, densities.Max() - densities.Min());
    }
}
