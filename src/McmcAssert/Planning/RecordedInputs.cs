using MathNet.Numerics.Distributions;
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

    // Many short chains are this many or more, each shorter than this many autocorrelation times.
    private const int ManyChains = 16;
    private const int ShortChainTimes = 32;

    /// <param name="ignoresDeclarations">Set to rest on estimates even where declarations would do.</param>
    /// <param name="parent">The draws that these are an indicator of. An indicator may be constant, and then says nothing of the mixing.</param>
    /// <exception cref="SamplerFaultException">A draw is not finite, or is outside the declared range.</exception>
    public RecordedInputs(RecordedDraws draws, bool ignoresDeclarations, RecordedInputs? parent = null)
    {
        Declared = DeclaredInputs.From(draws.ChainFacts, [(draws.Name, draws.Facts)]);
        RequirePossibleValues(draws);
        (Draws, Chains) = (draws, IndependentChains(draws));
        ShortestChain = Chains.Min(chain => chain.Length);
        Series = Series.Of(Chains, Planner.PowerOfTwoUpTo(Math.Min(MaxBatches, ShortestChain)));
        IsDeclared = !ignoresDeclarations && Declared.Suffices([0]);

        var (total, whole) = (Series.Total, Series.Spread(1));
        var effective = Diagnostics.EssMean(Chains).Value;
        AreManyAndShort = Chains.Count >= ManyChains && ShortestChain < ShortChainTimes * Math.Max(1, Series.Time(whole));
        ChainsDisagree = !AreManyAndShort && VaryMoreThanPredicted(whole, effective);
        var byWholeChains = (AreManyAndShort || ChainsDisagree) && whole.Deviation > 0;
        effective = byWholeChains ? total.Count / Series.Time(whole) : effective;
        EffectiveDraws = parent?.EffectiveDraws ?? (double.IsNaN(effective) ? 1 : effective);
        RelativeError = Math.Min(byWholeChains ? whole.RelativeError : NoiseOfVariance(), 0.6);

        // Extreme values were seen too seldom to be counted well, so allow for three more visits, each an autocorrelation time long.
        var reach = total.Varies ? Math.Max(-total.From(total.Max), total.From(total.Min)) : 1;
        var unseen = reach * Time * Math.Sqrt(3.0 / total.Count);
        LongRun = double.Hypot(total.Deviation * Math.Sqrt(total.Count / (double.IsNaN(effective) ? EffectiveDraws : effective)), unseen);
        Inputs = IsDeclared ? Declared : Estimate();
    }

    public RecordedDraws Draws { get; }

    public IReadOnlyList<double[]> Chains { get; }

    public Series Series { get; }

    public BoundInputs Declared { get; }

    public BoundInputs Inputs { get; }

    public int ShortestChain { get; }

    /// <summary>Whether the declarations alone are enough for a bound.</summary>
    public bool IsDeclared { get; }

    /// <summary>Set where no chain is long enough to measure its own autocorrelation, but their means are many.</summary>
    public bool AreManyAndShort { get; }

    /// <summary>Set where whole chains differ by more than their parts predict, which is how a slow mode shows.</summary>
    public bool ChainsDisagree { get; }

    public double EffectiveDraws { get; }

    /// <summary>The autocorrelation time, and at least 1.</summary>
    public double Time => Math.Max(1, Series.Total.Count / EffectiveDraws);

    /// <summary>σ, estimated with no margin but that for extreme values.</summary>
    public double LongRun { get; }

    /// <summary>The standard error of the estimate of σ², as a share of it.</summary>
    public double RelativeError { get; }

    /// <summary>The chains as they are; but an ensemble's walkers depend on each other, so their average at each step is the one chain.</summary>
    public static IReadOnlyList<double[]> IndependentChains(RecordedDraws draws) => draws.AreWalkers
        ? [[.. Enumerable.Range(0, draws.Values.Min(walker => walker.Length)).Select(step => draws.Values.Average(walker => walker[step]))]]
        : draws.Values;

    /// <exception cref="UndecidableException">The reader objects to the draws, or they never change.</exception>
    public void RequireLife()
    {
        if (Draws.Objection is { } objection)
        {
            throw new UndecidableException(objection);
        }

        if (ShortestChain > 1 && !Series.Chains.Any(chain => chain.Varies))
        {
            throw new UndecidableException($"{Draws.Name} never changes within a chain, so a stuck chain cannot be told from a constant or a rare event.");
        }
    }

    /// <exception cref="UndecidableException">Estimates would rest on chains that drift or disagree.</exception>
    public void RequireConvergence()
    {
        if (!IsDeclared && (AreManyAndShort ? ShortChainsFlaw() : RhatFlaw()) is { } flaw)
        {
            throw new UndecidableException(
                DescribeWildStart() ?? $"the draws of {Draws.Name} have not converged: {flaw}. Run them longer, or drop more warm-up.");
        }
    }

    /// <summary>Names a first draw that lies far beyond all later ones, and the cure; null if there is none.</summary>
    public string? DescribeWildStart() => WildStart.Find(Draws.Values) is { } wild
        ? $"the first draw of {Draws.Name} in chain {Text.Count(wild.Chain + 1)} is {Text.Number(wild.First)}, far outside the later ones "
            + $"({Text.Number(wild.Low, 3)} to {Text.Number(wild.High, 3)}), and it sets the error of the mean. If it is warm-up, set "
            + $"{Vocabulary.Current.BurnIn} to {Text.RoundedUp(wild.Share)} or more."
        : null;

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

    // Chance gives such an excess about once in 10,000 times.
    private bool VaryMoreThanPredicted(BatchSpread whole, double effective) => Chains.Count > 1
        && Series.Time(whole) * effective / Series.Total.Count * (Chains.Count - 1) > ChiSquared.InvCDF(Chains.Count - 1, 1 - 1e-4);

    /// <summary>The noise of batches that span 16 autocorrelation times, which is about that of the effective sample size.</summary>
    private double NoiseOfVariance() => Series.Spreads()
        .Where(spread => spread.BatchLength >= 16 * Math.Max(1, Series.Time(spread)))
        .Select(spread => spread.RelativeError)
        .FirstOrDefault(1);

    private string? RhatFlaw() => Diagnostics.Rhat(Draws.Values).Value is > MaxRhat and var rhat
        ? $"R-hat is {Text.Number(rhat, 3)}, so chains or their halves disagree"
        : null;

    // R-hat is above 1 in short chains even when they are right, so these two stand in for it.
    private string? ShortChainsFlaw() =>
        Math.Abs(Series.Drift(2)) > 4 ? "their first halves differ from their second halves"
        : ShortestChain >= 4 && Series.Time(Series.Spread(1)) > ShortestChain / 2.0 ? "each chain stays close to where it began"
        : null;

    private BoundInputs Estimate()
    {
        var (known, margin) = (Declared.Channels[0], VarianceEstimate.Margin(RelativeError));
        var evidence = AreManyAndShort ? "no drift between the chains' halves" : $"R-hat at most {Text.Number(MaxRhat)}";
        var start = Declared.Start ?? new Start(null, new("start", "past warm-up", InputSource.Estimated, evidence));
        if (Declared.Covers(0))
        {
            return Declared with { Start = start };
        }

        var (plain, factor) = (Series.Total.Deviation, Math.Sqrt(margin));
        var deviation = EstimatedInputs.NotBelowDeclared(known, Math.Max(LongRun, plain / 10) * factor, plain * factor);
        var runSpread = DeviationBound.Of("n·Var(mean)", known.Name, deviation, InputSource.Estimated, $"{Text.Number(margin, 3)} × the value in these draws");
        return new(Declared.Dependence ?? Gap(known), start, [known with { RunSpread = runSpread }]) { SettledLength = 1 };
    }

    private Dependence? Gap(ChannelInputs known)
    {
        if (!Draws.ChainFacts.IsReversible || known.Range is not var (min, max, _) || ShortestChain < MinEffectiveDraws)
        {
            return null;
        }

        double[][] scaled = [.. Chains.Select(chain => Array.ConvertAll(chain[..ShortestChain], value => (value - min) / (max - min)))];
        return GapEstimator.Pooled(scaled) is > 0 and var gap
            ? EstimatedInputs.Halved(Math.Min(gap, 2 / (1 + Series.Total.Count / EffectiveDraws)), reversible: true)
            : null;
    }
}
