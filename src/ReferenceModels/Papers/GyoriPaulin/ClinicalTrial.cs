namespace McmcAssert.ReferenceModels.Papers;

/// <summary>
/// Gyori &amp; Paulin, sections 5.3 and 6.4: the chance that a trial will end in success, from a fixed-order sweep that
/// imputes the missing outcomes. All priors are uniform. The sweep is not reversible.
/// </summary>
public sealed class ClinicalTrial
{
    private readonly TrialCounts counts;
    private readonly Lazy<TrialAnalysis> exact;

    /// <summary>The model for these counts.</summary>
    /// <param name="counts">The interim data.</param>
    /// <param name="tiesSucceed">
    /// Counts exactly half of all patients as a success. The model says no, but the printed variances fit yes.
    /// </param>
    public ClinicalTrial(TrialCounts counts, bool tiesSucceed = false)
    {
        var ((a, b, c), (d, e, f), unseen, future) = counts;
        Guard.That(
            new[] { a, b, c, d, e, f, unseen, future }.All(count => count is >= 0 and <= 1000), nameof(counts),
            "from 0 to 1000 each");
        this.counts = counts;
        var needed = (counts.Enrolled + counts.Future + (tiesSucceed ? 1 : 2)) / 2;
        Success = new("the trial succeeds", state => state.Successes + state.FutureSuccesses >= needed);
        Chain = McmcAssert.Chain.Create(Start, Sweep).WithCoordinates(
            state => [state.RateWithoutSignal, state.RateWithSignal, state.Rate]);
        exact = new(() => new(counts, needed));
    }

    /// <summary>The sampler. Its reversal is not declared, since <see cref="ReversedSweep"/> is not one.</summary>
    public Chain<TrialState> Chain { get; }

    /// <summary>The event that the final posterior puts most of its mass on a success rate above ½.</summary>
    public Statistic<TrialState> Success { get; }

    /// <summary>The exact answers, at a cost that grows with the cube of the number of missing outcomes.</summary>
    /// <exception cref="ArgumentException">
    /// The counts can already settle the trial, whatever the future patients do.
    /// </exception>
    public TrialAnalysis Exact => exact.Value;

    /// <summary>
    /// One step of <see cref="Chain"/>: the two groups' rates, the missing outcomes, the overall rate, the future
    /// outcomes.
    /// </summary>
    public TrialState Sweep(TrialState state, Rng rng)
    {
        var (without, with) = (GroupRate(counts.WithoutSignal, rng), GroupRate(counts.WithSignal, rng));
        var successes = Impute(without, with, state.Rate, rng);
        var rate = OverallRate(successes, rng);
        return new(without, with, rate, successes, Draw.Binomial(rng, counts.Future, rate));
    }

    /// <summary>
    /// The sweep backwards, which the paper takes for the time reversal. It is not, because the updates are not
    /// conditionals of one joint law, and the pseudo gap estimated with it is too high.
    /// </summary>
    public TrialState ReversedSweep(TrialState state, Rng rng)
    {
        var rate = OverallRate(state.Successes, rng);
        var successes = Impute(state.RateWithoutSignal, state.RateWithSignal, rate, rng);
        return new(
            GroupRate(counts.WithoutSignal, rng), GroupRate(counts.WithSignal, rng), rate, successes,
            Draw.Binomial(rng, counts.Future, rate));
    }

    private static double GroupRate(SignalGroup group, Rng rng) =>
        Draw.Beta(rng, 1 + group.Successes, 1 + group.Failures);

    private double OverallRate(int successes, Rng rng) =>
        Draw.Beta(rng, 1 + successes, 1 + counts.Enrolled - successes);

    private int Impute(double without, double with, double rate, Rng rng) => counts.KnownSuccesses
        + Draw.Binomial(rng, counts.WithoutSignal.Pending, without)
        + Draw.Binomial(rng, counts.WithSignal.Pending, with)
        + Draw.Binomial(rng, counts.Unseen, rate);

    // Eq. 6.6: a beta law whose parameters are at most M has at most ¼ of its mass within 1/(8M) of an end.
    private TrialState Start(Rng rng)
    {
        var complete = counts.Enrolled - counts.Missing;
        return new(Inner(complete + 1), Inner(complete + 1), Inner(counts.Enrolled + 1), Impute(0.5, 0.5, 0.5, rng), 0);

        double Inner(int m) => Draw.Uniform(rng, 0.125 / m, 1 - 0.125 / m);
    }
}

/// <summary>A state of the <see cref="ClinicalTrial"/> sampler.</summary>
/// <param name="RateWithoutSignal">The success rate after an early signal of 0.</param>
/// <param name="RateWithSignal">The success rate after an early signal of 1.</param>
/// <param name="Rate">The overall success rate.</param>
/// <param name="Successes">Successes among the enrolled patients, known and imputed.</param>
/// <param name="FutureSuccesses">Successes among the patients still to come.</param>
public readonly record struct TrialState(
    double RateWithoutSignal, double RateWithSignal, double Rate, int Successes, int FutureSuccesses);
