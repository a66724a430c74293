namespace McmcAssert.ReferenceModels.Papers;

/// <summary>The state of the <see cref="CompetingRisks"/> sampler, which each step changes in place.</summary>
public sealed class TemperingLadder
{
    /// <summary>The number of levels. Level k samples the likelihood to the power k/4.</summary>
    public const int Levels = 5;

    private const double PowerStep = 1.0 / (Levels - 1);
    private static readonly double[] StepSizes = [1, 0.8, 0.6, 0.4, 0.2];

    private readonly CompetingRisks model;
    private readonly Rung[] rungs = new Rung[Levels];
    private readonly long[] swapsTried = new long[Levels - 1], swapsMade = new long[Levels - 1];

    internal TemperingLadder(CompetingRisks model, Rng rng)
    {
        this.model = model;
        for (var level = 0; level < Levels; level++)
        {
            rungs[level] = At(level, new(Start(), Start(), Start(), Start()));
        }

        double Start() => Draw.Uniform(rng, CompetingRisks.StartMin, CompetingRisks.StartMax);
    }

    /// <summary>The parameters at the last level, whose target is the posterior.</summary>
    public RiskParameters Posterior => rungs[^1].Point;

    /// <summary>The parameters at a level.</summary>
    public RiskParameters this[int level] => rungs[level].Point;

    /// <summary>The share of the swaps between this level and the next that have been accepted so far.</summary>
    public double SwapRate(int level) => (double)swapsMade[level] / swapsTried[level];

    /// <summary>All 20 parameters, level by level.</summary>
    public double[] Coordinates()
    {
        var values = new double[4 * Levels];
        for (var level = 0; level < Levels; level++)
        {
            (values[4 * level], values[4 * level + 1], values[4 * level + 2], values[4 * level + 3]) = this[level];
        }

        return values;
    }

    internal TemperingLadder Step(bool staleState, Rng rng)
    {
        Span<Rung> beforeSwap = stackalloc Rung[Levels];
        rungs.CopyTo(beforeSwap);
        Swap(rng);
        for (var level = 0; level < Levels; level++)
        {
            Move(level, staleState ? beforeSwap[level] : rungs[level], rng);
        }

        // The second swap makes the step a palindrome, and so reversible.
        Swap(rng);
        return this;
    }

    private void Move(int level, Rung from, Rng rng)
    {
        var (x, size) = (from.Point, StepSizes[level]);
        var point = new RiskParameters(
            x.Shape1 + size * rng.NextGaussian(), x.Scale1 + size * rng.NextGaussian(),
            x.Shape2 + size * rng.NextGaussian(), x.Scale2 + size * rng.NextGaussian());
        if (point.IsWithin(0, CompetingRisks.PriorMax) && At(level, point) is var proposal
            && (level == 0 || Draw.Accept(rng, level * PowerStep * (proposal.LogLikelihood - from.LogLikelihood))))
        {
            rungs[level] = proposal;
        }
    }

    private void Swap(Rng rng)
    {
        var level = rng.Next(Levels - 1);
        if (double.IsNaN(rungs[level].LogLikelihood))
        {
            rungs[level] = new(this[level], model.LogLikelihood(this[level]));
        }

        swapsTried[level]++;
        if (Draw.Accept(rng, PowerStep * (rungs[level].LogLikelihood - rungs[level + 1].LogLikelihood)))
        {
            (rungs[level], rungs[level + 1]) = (rungs[level + 1], rungs[level]);
            swapsMade[level]++;
        }
    }

    // Level 0 samples the prior, so its likelihood is left as NaN until a swap needs it.
    private Rung At(int level, RiskParameters point) =>
        new(point, level == 0 ? double.NaN : model.LogLikelihood(point));

    private readonly record struct Rung(RiskParameters Point, double LogLikelihood);
}
