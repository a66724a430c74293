using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>What is declared about recorded draws, with the rest estimated from those same draws.</summary>
internal sealed class RecordedInputs
{
    /// <summary>Below this effective sample size, an estimate of the variance means little.</summary>
    public const int MinEffectiveDraws = 100;

    private const int MaxBatches = 64;
    private const double MaxRhat = 1.1;

    private readonly BoundInputs declared;

    /// <param name="ignoresDeclarations">Set to rest on estimates even where declarations would do.</param>
    /// <param name="parent">The draws that these are an indicator of. They have been examined already, and an indicator may be constant.</param>
    /// <exception cref="SamplerFaultException">A draw is not finite, or is outside the declared range.</exception>
    /// <exception cref="UndecidableException">The draws are constant, disagree between chains, or contradict a declaration.</exception>
    public RecordedInputs(RecordedDraws draws, bool ignoresDeclarations, RecordedInputs? parent = null)
    {
        declared = DeclaredInputs.From(draws.ChainFacts, [(draws.Name, draws.Facts)]);
        RequirePossibleValues(draws);
        (Draws, ShortestChain) = (draws, draws.Values.Min(chain => chain.Length));
        Series = Series.Of(draws.Values, Planner.PowerOfTwoUpTo(Math.Min(MaxBatches, ShortestChain)));
        IsDeclared = !ignoresDeclarations && declared.Suffices([0]);
        if (parent is null)
        {
            RequireMixing();
        }

        var (total, effective) = (Series.Total, Diagnostics.EssMean(draws.Values).Value);
        EffectiveDraws = parent?.EffectiveDraws ?? (double.IsNaN(effective) ? 1 : effective);

        // Extreme values were seen too seldom to be counted well, so allow for three more visits, each an autocorrelation time long.
        var reach = total.Varies ? Math.Max(-total.From(total.Max), total.From(total.Min)) : 1;
        var unseen = reach * Math.Max(1, total.Count / EffectiveDraws) * Math.Sqrt(3.0 / total.Count);
        LongRun = double.Hypot(total.Deviation * Math.Sqrt(total.Count / (double.IsNaN(effective) ? EffectiveDraws : effective)), unseen);
        RelativeError = Math.Min(Series.LongRunSpread()?.RelativeError ?? 1, 0.6);
        BoundInputs = IsDeclared ? declared : Estimate();
    }

    public RecordedDraws Draws { get; }

    public Series Series { get; }

    public BoundInputs BoundInputs { get; }

    public int ShortestChain { get; }

    /// <summary>Whether the declarations alone are enough for a bound.</summary>
    public bool IsDeclared { get; }

    public double EffectiveDraws { get; }

    /// <summary>σ, estimated with no margin but that for extreme values.</summary>
    public double LongRun { get; }

    /// <summary>The standard error of the estimate of σ², as a share of it.</summary>
    public double RelativeError { get; }

    private static void RequirePossibleValues(RecordedDraws draws)
    {
        var (min, max) = draws.Facts.Range ?? (double.MinValue, double.MaxValue);
        for (var chain = 0; chain < draws.Values.Count; chain++)
        {
            if (Array.FindIndex(draws.Values[chain], value => !(value >= min && value <= max)) is >= 0 and var index)
            {
                var value = draws.Values[chain][index];
                var range = double.IsFinite(value) ? $", outside its declared range [{Text.Number(min)}, {Text.Number(max)}]," : "";
                throw new SamplerFaultException(
                    $"{draws.Name} is {Text.Number(value)}{range} at draw {Text.Count(index + 1)} of chain {Text.Count(chain + 1)}.");
            }
        }
    }

    private void RequireMixing()
    {
        if (ShortestChain > 1 && !Series.Chains.Any(chain => chain.Varies))
        {
            throw new UndecidableException(
                $"{Draws.Name} never changes within a chain, so a stuck chain cannot be told from a constant or a rare event.");
        }

        // No fresh draws can confirm a suspicion, so only an excess far beyond chance counts.
        if (declared.Dependence is { } dependence
            && Series.Spreads().Any(spread => Series.Time(spread) > 1.25 * spread.ChanceFactor * dependence.VarianceFactor))
        {
            throw Contradicted(dependence.Input, $"an autocorrelation time of at least {Text.Number(Series.Spreads().Max(Series.Time), 3)}");
        }

        if (declared.Channels[0].Spread is { } variance && Series.Total.Deviation > 2 * variance.Deviation)
        {
            throw Contradicted(variance.Input, Text.Square(Series.Total.Deviation, 3));
        }

        if (!IsDeclared && Diagnostics.Rhat(Draws.Values).Value is > MaxRhat and var rhat)
        {
            throw new UndecidableException(
                $"the draws of {Draws.Name} have not converged: R-hat is {Text.Number(rhat, 3)}, so chains or their halves disagree. Run them "
                + "longer, or drop more warm-up.");
        }

        static UndecidableException Contradicted(PlanInput input, string seen) =>
            new(
                $"the draws contradict the declared {input.Name} {input.Value}: they show {seen}. Correct the declaration, or remove it so "
                + "that it is estimated.");
    }

    private BoundInputs Estimate()
    {
        var (known, margin) = (declared.Channels[0], EstimatedInputs.Margin(RelativeError));
        var words = $"{Text.Number(margin, 3)} × the value in these draws";
        var start = new Start(null, new("start", "past warm-up", InputSource.Estimated, $"R-hat at most {Text.Number(MaxRhat)}"));
        var deviation = Math.Max(LongRun, Series.Total.Deviation / 10) * Math.Sqrt(margin);
        return new(
            declared.Dependence ?? Gap(known), declared.Start ?? start,
            [known with { RunSpread = DeviationBound.Of("n·Var(mean)", known.Name, deviation, InputSource.Estimated, words) }])
        {
            WarmUp = 1,
        };
    }

    private Dependence? Gap(ChannelInputs known) =>
        Draws.ChainFacts.IsReversible && known.Range is var (min, max, _) && ShortestChain >= MinEffectiveDraws
        && GapEstimator.Pooled(
            [.. Draws.Values.Select(chain => Array.ConvertAll(chain[..ShortestChain], value => (value - min) / (max - min)))]) is > 0 and var gap
            ? EstimatedInputs.Halved(Math.Min(gap, 2 / (1 + Series.Total.Count / EffectiveDraws)), reversible: true)
            : null;
}
