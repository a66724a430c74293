using MathNet.Numerics.Distributions;

namespace McmcAssert.Measuring;

/// <summary>What is declared about recorded draws, with the rest estimated from those same draws.</summary>
internal sealed class RecordedInputs
{
    /// <summary>Below this effective sample size, an estimate of the variance means little.</summary>
    public const int MinEffectiveDraws = 100;

    // As many batches for each chain as a live run is audited on.
    private const int MaxBatches = 64;

    // Gelman and Rubin's old limit. The bounds allow for noise, so this only has to catch chains that are far apart.
    private const double MaxRhat = 1.1;

    // Many short chains are this many or more, each shorter than this many autocorrelation times.
    private const int ManyChains = 16;
    private const int ShortChainTimes = 32;

    // Settled chains' halves differ by this many standard errors, or their means this much, under once in 10,000 times.
    private const double MaxDrift = 4;
    private const double FalseDisagreement = 1e-4;

    // Shorter chains say nothing of their own mixing.
    private const int ShortestToJudge = 4;

    // Batches of this many autocorrelation times are about as noisy as the effective sample size.
    private const int TimesPerBatch = 16;

    /// <param name="ignoresDeclarations">Set to rest on estimates even where declarations would do.</param>
    /// <param name="parent">The draws that these are an indicator of.</param>
    /// <exception cref="SamplerFaultException">A draw is not finite, or is outside the declared range.</exception>
    public RecordedInputs(RecordedDraws draws, bool ignoresDeclarations, RecordedInputs? parent = null)
    {
        Declared = DeclaredInputs.From(draws.ChainFacts, [(draws.Name, draws.Facts)]);
        RequirePossibleValues(draws);
        (Draws, Chains) = (draws, draws.IndependentChains());
        ShortestChain = Chains.Min(chain => chain.Length);
        Series = Series.Of(Chains, Series.PowerOfTwoUpTo(Math.Min(MaxBatches, ShortestChain)));
        IsDeclared = !ignoresDeclarations && Declared.Suffices([0]);

        var (total, whole, effective) = (Series.Total, Series.Spread(1), Diagnostics.EssMean(Chains).Value);
        var areShort = ShortestChain < ShortChainTimes * Math.Max(1, Series.Time(whole));
        AreManyAndShort = Chains.Count >= ManyChains && areShort;
        ChainsDisagree = !AreManyAndShort && VaryMoreThanPredicted(whole, effective);
        var byWholeChains = (AreManyAndShort || ChainsDisagree) && whole.Deviation > 0;
        effective = byWholeChains ? total.Count / Series.Time(whole) : effective;
        EffectiveDraws = parent?.EffectiveDraws ?? (double.IsNaN(effective) ? 1 : effective);
        RelativeError = Math.Min(byWholeChains ? whole.RelativeError : NoiseOfVariance(), PilotPolicy.TolerableError);

        // Extreme values were seen too seldom to be counted well, so allow for more visits, each a correlation time
        // long.
        var reach = total.Varies ? Math.Max(-total.From(total.Max), total.From(total.Min)) : 1;
        var unseen = reach * Time * Math.Sqrt(PilotPolicy.UnseenVisits / total.Count);
        var ownTime = total.Count / (double.IsNaN(effective) ? EffectiveDraws : effective);
        LongRun = double.Hypot(total.Deviation * Math.Sqrt(ownTime), unseen);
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

    /// <summary>
    /// Set where no chain is long enough to measure its own autocorrelation, but their means are many.
    /// </summary>
    public bool AreManyAndShort { get; }

    /// <summary>
    /// Set where whole chains differ by more than their parts predict, which is how a slow mode shows.
    /// </summary>
    public bool ChainsDisagree { get; }

    public double EffectiveDraws { get; }

    /// <summary>The autocorrelation time, and at least 1.</summary>
    public double Time => Math.Max(1, Series.Total.Count / EffectiveDraws);

    /// <summary>σ, estimated with no margin but that for extreme values.</summary>
    public double LongRun { get; }

    /// <summary>The standard error of the estimate of σ², as a share of it.</summary>
    public double RelativeError { get; }

    /// <summary>
    /// Null unless the reader objects, the draws never change, or estimates would rest on unsettled chains.
    /// </summary>
    public Reason? WhyUnusable()
    {
        if (Draws.Objection is { } words)
        {
            return new Stated(words);
        }

        if (ShortestChain > 1 && !Series.Chains.Any(chain => chain.Varies))
        {
            return new DrawsNeverChange(Draws.Name);
        }

        var flaw = IsDeclared ? null : AreManyAndShort ? ShortChainsFlaw() : RhatFlaw();
        return flaw is null ? null : WildFirstDraw() ?? (Reason)flaw;
    }

    /// <summary>A first draw that lies far beyond all later ones; null if there is none.</summary>
    public WildFirstDraw? WildFirstDraw() => WildStart.Find(Draws.Values) is { } wild ? new(Draws.Name, wild) : null;

    private static void RequirePossibleValues(RecordedDraws draws)
    {
        var (min, max) = draws.Facts.Range ?? (double.MinValue, double.MaxValue);
        foreach (var (chain, values) in draws.Values.Index())
        {
            if (Array.FindIndex(values, value => !(value >= min && value <= max)) is >= 0 and var draw)
            {
                throw new SamplerFaultException(new ImpossibleDraw(draws.Name, values[draw], (min, max), chain, draw));
            }
        }
    }

    private bool VaryMoreThanPredicted(BatchSpread whole, double effective)
    {
        var degrees = Chains.Count - 1;
        var excess = Series.Time(whole) * effective / Series.Total.Count;
        return degrees > 0 && excess * degrees > ChiSquared.InvCDF(degrees, 1 - FalseDisagreement);
    }

    private double NoiseOfVariance() => Series.Spreads()
        .Where(spread => spread.BatchLength >= TimesPerBatch * Math.Max(1, Series.Time(spread)))
        .Select(spread => spread.RelativeError)
        .FirstOrDefault(1);

    private NotConverged? RhatFlaw() => Diagnostics.Rhat(Draws.Values).Value is > MaxRhat and var rhat
        ? new(Draws.Name, ConvergenceFlaw.HighRhat, rhat)
        : null;

    // R-hat is above 1 in short chains even when they are right, so these two stand in for it.
    private NotConverged? ShortChainsFlaw()
    {
        var staysPut = ShortestChain >= ShortestToJudge && Series.Time(Series.Spread(1)) > ShortestChain / 2.0;
        return Math.Abs(Series.Drift(2)) > MaxDrift ? new(Draws.Name, ConvergenceFlaw.HalvesDiffer)
            : staysPut ? new(Draws.Name, ConvergenceFlaw.ChainsStayAtTheirStarts)
            : null;
    }

    private BoundInputs Estimate()
    {
        var start = Declared.Start ?? new Start(null, PlanInputs.PastWarmUp(AreManyAndShort ? null : MaxRhat));
        if (Declared.Covers(0))
        {
            return Declared with { Start = start };
        }

        var (known, plain, margin) = (Declared.Channels[0], Series.Total.Deviation, PilotPolicy.Margin(RelativeError));
        var measured = Math.Max(LongRun, plain / PilotPolicy.MostAntitheticGain);
        var deviation = EstimatedInputs.NotBelowDeclared(
            known, measured * Math.Sqrt(margin), plain * Math.Sqrt(margin));
        var input = PlanInputs.Variance(VarianceKind.OfAverages, known.Name, deviation, InputSource.Estimated);
        var runSpread = new DeviationBound(deviation, PlanInputs.FromRecordedDraws(input, margin));
        return new(Declared.Dependence ?? Gap(known), start, [known with { RunSpread = runSpread }])
        {
            SettledLength = 1,
        };
    }

    private Dependence? Gap(ChannelInputs known)
    {
        if (!Draws.ChainFacts.IsReversible || known.Range is not var (min, max, _) || ShortestChain < MinEffectiveDraws)
        {
            return null;
        }

        var scaled = Chains.Select(chain => Array.ConvertAll(chain[..ShortestChain], x => (x - min) / (max - min)));
        return GapEstimator.Pooled([.. scaled]) is > 0 and var gap
            ? PilotGap.WithMargin(gap, Series.Total.Count / EffectiveDraws, isReversible: true)
            : null;
    }
}
