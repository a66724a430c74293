using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using McmcAssert.Bounds;

namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// The exact answers for a <see cref="ClinicalTrial"/>. With the rates integrated out, its count of successes is a
/// finite chain.
/// </summary>
public sealed class TrialAnalysis
{
    private readonly TrialCounts counts;

    /// <summary>State 2i + f: i outcomes are imputed as successes, and the sweep before had the statistic f.</summary>
    private readonly FiniteChain chain;

    internal TrialAnalysis(TrialCounts counts, int needed)
    {
        Guard.That(
            counts.KnownSuccesses + counts.Missing < needed && counts.KnownSuccesses + counts.Future >= needed,
            nameof(counts),
            "such that the future patients can still decide the trial either way");
        this.counts = counts;
        chain = new(Transitions(needed));
        (Mean, Variance, AsymptoticVariance) =
            (chain.Mean(Statistic), chain.Variance(Statistic), chain.AsymptoticVariance(Statistic));
        RateMean = chain.Mean(state => RateLaw(state).A / (counts.Enrolled + 2.0));
        RateVariance = chain.Mean(
            state => RateLaw(state).A * (RateLaw(state).A + 1) / ((counts.Enrolled + 2.0) * (counts.Enrolled + 3)))
            - RateMean * RateMean;
        PseudoSpectralGap = counts.Unseen == 0 ? 1 : ThereAndBack().SpectralGap!.Value;

        static double Statistic(int state) => state % 2;
    }

    /// <summary>The probability of <see cref="ClinicalTrial.Success"/>.</summary>
    public double Mean { get; }

    /// <summary>Its indicator's variance.</summary>
    public double Variance { get; }

    /// <summary>Its indicator's asymptotic variance.</summary>
    public double AsymptoticVariance { get; }

    /// <summary>The mean of <see cref="TrialState.Rate"/>.</summary>
    public double RateMean { get; }

    /// <summary>The variance of <see cref="TrialState.Rate"/>.</summary>
    public double RateVariance { get; }

    /// <summary>1 minus the sweep's second-largest eigenvalue modulus.</summary>
    public double AbsoluteSpectralGap => chain.AbsoluteSpectralGap;

    /// <summary>The gap of P*P. It is the sweep's pseudo gap when above ½, and a lower bound otherwise.</summary>
    public double PseudoSpectralGap { get; }

    /// <summary>
    /// The probability that at least <paramref name="failures"/> of this many stationary sweeps do not predict success.
    /// </summary>
    public double FailureTail(int failures, int sweeps)
    {
        Guard.That(failures >= 1, nameof(failures), "at least 1");
        Guard.That(sweeps >= 1, nameof(sweeps), "at least 1");
        var values = chain.StateCount / 2;
        var (fails, succeeds) = (Part(0), Part(1));

        // Row k is the law of the count of successes, on the paths with k failures so far.
        var law = CreateMatrix.Dense<double>(
            failures, values, (k, i) => k == 0 ? chain.StationaryLaw[2 * i] + chain.StationaryLaw[2 * i + 1] : 0);
        var tail = 0.0;
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            var failed = law * fails;
            law *= succeeds;
            law.MapIndexedInplace((k, i, mass) => k == 0 ? mass : mass + failed[k - 1, i]);
            tail += failed.Row(failures - 1).Sum();
        }

        return tail;

        Matrix<double> Part(int f) =>
            CreateMatrix.Dense<double>(values, values, (from, to) => chain[2 * from, 2 * to + f]);
    }

    private static double[] BetaBinomial(int trials, double a, double b) =>
        [.. Enumerable.Range(0, trials + 1).Select(k =>
        Math.Exp(
            SpecialFunctions.BinomialLn(trials, k)
                + SpecialFunctions.BetaLn(a + k, b + trials - k) - SpecialFunctions.BetaLn(a, b)))];

    private static double[] PendingLaw(SignalGroup group) =>
        BetaBinomial(group.Pending, 1 + group.Successes, 1 + group.Failures);

    private (double A, double B) RateLaw(int state) =>
        (1 + counts.KnownSuccesses + state / 2, 1 + counts.Enrolled - counts.KnownSuccesses - state / 2);

    private double[,] Transitions(int needed)
    {
        var pending = (new Polynomial(PendingLaw(counts.WithoutSignal)) * new Polynomial(
            PendingLaw(counts.WithSignal))).Coefficients;
        var transitions = new double[2 * (counts.Missing + 1), 2 * (counts.Missing + 1)];
        for (var state = 0; state < transitions.GetLength(0); state++)
        {
            var (a, b) = RateLaw(state);
            var shortfall = needed - counts.KnownSuccesses - state / 2;
            foreach (var (unseen, chance) in BetaBinomial(counts.Unseen, a, b).Index())
            {
                // The future outcomes and the next sweep's unseen ones share one draw of the rate.
                var future = BetaBinomial(counts.Future, a + unseen, b + counts.Unseen - unseen);
                var (fails, succeeds) = (future[..shortfall].Sum(), future[shortfall..].Sum());
                for (var k = 0; k < pending.Length; k++)
                {
                    transitions[state, 2 * (unseen + k)] += chance * pending[k] * fails;
                    transitions[state, 2 * (unseen + k) + 1] += chance * pending[k] * succeeds;
                }
            }
        }

        return transitions;
    }

    // A sweep sees the past only through the unseen outcomes, so P*P has the spectrum of: those outcomes, the rate
    // given them, new outcomes.
    private FiniteChain ThereAndBack()
    {
        var joint = CreateMatrix.Dense<double>(counts.Unseen + 1, counts.Unseen + 1);
        foreach (var (state, weight) in chain.StationaryLaw.Index())
        {
            var (a, b) = RateLaw(state);
            foreach (var (first, chance) in BetaBinomial(counts.Unseen, a, b).Index())
            {
                foreach (var (second, conditional) in BetaBinomial(
                    counts.Unseen, a + first, b + counts.Unseen - first).Index())
                {
                    joint[first, second] += weight * chance * conditional;
                }
            }
        }

        return new(joint.NormalizeRows(1).ToArray());
    }
}
