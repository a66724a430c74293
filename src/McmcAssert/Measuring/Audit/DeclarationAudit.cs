using McmcAssert.Estimators;
using McmcAssert.Planning;

namespace McmcAssert.Measuring;

/// <summary>Holds one sampler's draws, live or recorded, against what was declared of them.</summary>
/// <param name="level">The chance with which each of the audit's tests may find against a true declaration.</param>
/// <param name="fresh">Tests a suspicion on new chains; null where there can be none.</param>
internal sealed class DeclarationAudit(BoundInputs known, IReadOnlyDictionary<int, Series> channels, double level, FreshChains? fresh)
{
    /// <summary>Remarks on suspicions that were not proved.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>Recorded values themselves, by channel, which allow one more test of a variance.</summary>
    public Func<int, IReadOnlyList<double[]>>? Values { get; init; }

    /// <summary>Says how the draws contradict the declared gap or mixing time, and what to do; null if they do not.</summary>
    public string? GapObjection()
    {
        if (known.Dependence is not { Input.Source: InputSource.Declared } dependence)
        {
            return null;
        }

        var allowed = Math.Sqrt(dependence.VarianceFactor);
        if (Suspicion.WorstBatches(channels, (c, _) => allowed * channels[c].Total.Deviation) is not var (channel, spread, isPlain))
        {
            return null;
        }

        var series = channels[channel];
        var words = $"{Suspicion.Contradicts(dependence.Input)}: it allows an autocorrelation time of {Text.Number(dependence.VarianceFactor, 3)}, "
            + $"and {known.Channels[channel].Name} shows at least {Text.Number(series.Spreads().Max(series.Time), 3)}";
        var suspicion = new Suspicion(words, channel, (long)spread.BatchLength, allowed * SureDeviation(channel)) { IsPlain = isPlain };
        return Settle(suspicion, fresh?.TestGap(suspicion, series.Total.Mean, allowed, level)) is { } contradiction
            ? $"{contradiction}. Correct the declaration, or remove it so that it is estimated."
            : null;
    }

    /// <summary>Says how the draws contradict a declared variance of any kind; null if they do not.</summary>
    public string? VarianceContradiction() => (OfOneDraw() ?? OfAverages()) switch
    {
        null => null,
        { IsProved: true } proved => proved.Words,
        var suspicion => Settle(suspicion, fresh?.TestVariance(suspicion, level)),
    };

    private static double Declared(DeviationBound? bound) => bound is { Input.Source: InputSource.Declared } ? bound.Deviation : double.PositiveInfinity;

    /// <param name="confirmed">What fresh chains said; null if there were none.</param>
    private string? Settle(Suspicion suspicion, bool? confirmed)
    {
        var noRoom = $"{Vocabulary.Current.MaxSteps} left no room to";
        if (confirmed ?? suspicion.IsPlain)
        {
            return confirmed is null && fresh is not null ? $"{suspicion.Words} ({noRoom} confirm this)" : suspicion.Words;
        }

        var whyNot = confirmed is not null ? "fresh chains did not confirm it" : fresh is not null ? $"{noRoom} test it" : "these draws alone do not prove it";
        var average = Text.Number(channels[suspicion.Channel].Total.Mean);
        Doubts.Add($"It looked as if {suspicion.Words}; {whyNot}. The plain average, which rare large values move more than the estimate, is {average}.");
        return null;
    }

    private Suspicion? OfOneDraw() => channels.Keys
        .Where(channel => channels[channel].Total.Deviation > Declared(known.Channels[channel].Spread))
        .Select(OfOneDraw)
        .OfType<Suspicion>()
        .MaxBy(suspicion => (suspicion.IsProved, channels[suspicion.Channel].Total.Deviation / suspicion.Allowed));

    private Suspicion? OfOneDraw(int channel)
    {
        var (series, declared) = (channels[channel], known.Channels[channel].Spread!);
        var isProved = VarianceProofs.Refute(declared.Deviation, series, Values?.Invoke(channel), known.Dependence, level / channels.Count);
        var excess = Suspicion.Excess(series.Total.Deviation / declared.Deviation, series.Spread(series.BatchesPerChain));
        var words = $"{Suspicion.Contradicts(declared.Input)}: they show {Text.Square(series.Total.Deviation, 3)}";
        return isProved || excess > Suspicion.Threshold ? new(words, channel, 1, declared.Deviation) { IsProved = isProved } : null;
    }

    private Suspicion? OfAverages()
    {
        if (Suspicion.WorstBatches(channels, (c, length) => AllowedRunSpread(c, length).Deviation) is not var (channel, spread, _))
        {
            return null;
        }

        var batch = (long)spread.BatchLength;
        var (allowed, bound) = AllowedRunSpread(channel, batch);
        return new($"{Suspicion.Contradicts(bound!.Input)}: they show {Text.Square(spread.Deviation, 3)}", channel, batch, allowed);
    }

    /// <summary>The most that √(n·Var) can be at this length, and the declaration that says so.</summary>
    private (double Deviation, DeviationBound? Bound) AllowedRunSpread(int channel, double length)
    {
        var inputs = known.Channels[channel];
        var excess = inputs.BestSpread?.Deviation * Math.Sqrt((known.Dependence?.Remainder ?? double.PositiveInfinity) / length);
        var fromLimit = double.Hypot(Declared(inputs.AsymptoticSpread), excess ?? double.PositiveInfinity);
        return fromLimit < Declared(inputs.RunSpread) ? (fromLimit, inputs.AsymptoticSpread) : (Declared(inputs.RunSpread), inputs.RunSpread);
    }

    /// <summary>An upper bound on √V that holds if the declarations do: the declared one, or the most that a plausible mean allows.</summary>
    private double? SureDeviation(int channel)
    {
        var (inputs, series) = (known.Channels[channel], channels[channel]);
        var deviation = Declared(inputs.Spread);
        if (inputs.Range is var (min, max, _))
        {
            // The level is shared by both limits and all channels, and by all counts k of chains, as 1/(k(k + 1)) sums to 1.
            var chains = (double)series.Chains.Count;
            var (lower, upper) = known.MeanLimits(channel, series.Total, level / (2 * channels.Count * chains * (chains + 1)));
            var mean = Math.Clamp(min / 2 + max / 2, lower, upper);
            deviation = Math.Min(deviation, Math.Sqrt(mean - min) * Math.Sqrt(max - mean));
        }

        return double.IsFinite(deviation) ? deviation : null;
    }
}
