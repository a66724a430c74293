namespace McmcAssert.Audit;

/// <summary>Holds one sampler's draws, live or recorded, against what was declared of them.</summary>
/// <param name="level">The chance with which each of the audit's tests may find against a true declaration.</param>
/// <param name="fresh">Tests an excess on new chains; null where there can be none.</param>
internal sealed class DeclarationAudit(
    BoundInputs known, IReadOnlyDictionary<int, Series> channels, double level, FreshChains? fresh)
{
    /// <summary>The apparent contradictions that were not proved.</summary>
    public List<Note> Unproved { get; } = [];

    /// <summary>Recorded values themselves, by channel, which allow one more test of a variance.</summary>
    public Func<int, IReadOnlyList<double[]>>? Values { get; init; }

    /// <summary>Weighs what some audits find against a result.</summary>
    /// <param name="audits">By sampler.</param>
    public static Measured Weigh(Measured measured, IReadOnlyList<IReadOnlyList<DeclarationAudit>> audits)
    {
        if (First(audit => audit.OfGap()) is { } gap)
        {
            measured = measured with { VoidedBy = gap };
        }
        else if (First(audit => audit.OfVariances()) is { } variance)
        {
            // A variance belongs to the target, so beside a wrong mean an excess is one more sign of the same fault.
            measured = measured.Outcome == Outcome.Failed
                ? measured.Noting(new VarianceContradictedToo(variance))
                : measured with { VoidedBy = variance };
        }

        return measured.Noting(audits.SelectMany(sampler => sampler).SelectMany(audit => audit.Unproved));

        Reason? First(Func<DeclarationAudit, Reason?> find) => audits
            .SelectMany((sampler, i) =>
                sampler.Select(find).OfType<Reason>().Select(found => EachSampler.Attribute(i, audits.Count, found)))
            .FirstOrDefault();
    }

    /// <summary>How the draws contradict the declared gap or mixing time; null if they do not.</summary>
    public DeclarationContradicted? OfGap()
    {
        if (known.Dependence is not { Input.Source: InputSource.Declared } dependence)
        {
            return null;
        }

        var allowed = Math.Sqrt(dependence.VarianceFactor);
        var worst = VarianceExcess.WorstBatches(channels, (i, _) => allowed * channels[i].Total.Deviation);
        if (worst is not var (channel, spread, isPlain))
        {
            return null;
        }

        var series = channels[channel];
        var contradiction = new LongerAutocorrelation(
            dependence.Input, known.Channels[channel].Name, dependence.VarianceFactor,
            series.Spreads().Max(series.Time));
        var excess = new VarianceExcess(
            contradiction, channel, (long)spread.BatchLength, allowed * SureDeviation(channel));
        return Decide(excess with { IsPlain = isPlain }, fresh?.TestGap(excess, series.Total.Mean, allowed, level));
    }

    /// <summary>How the draws contradict a declared variance of any kind; null if they do not.</summary>
    public DeclarationContradicted? OfVariances() => (OfOneDraw() ?? OfAverages()) switch
    {
        null => null,
        { IsProved: true } proved => new(proved.Contradiction),
        var excess => Decide(excess, fresh?.TestVariance(excess, level)),
    };

    private static double Declared(DeviationBound? bound) =>
        bound is { Input.Source: InputSource.Declared } ? bound.Deviation : double.PositiveInfinity;

    /// <param name="confirmed">What fresh chains said; null if there were none.</param>
    private DeclarationContradicted? Decide(VarianceExcess excess, bool? confirmed)
    {
        var hadNoRoom = confirmed is null && fresh is not null;
        if (confirmed ?? excess.IsPlain)
        {
            return new(excess.Contradiction, IsUnconfirmed: hadNoRoom);
        }

        var why = hadNoRoom ? WhyUnproved.NoRoomForFreshChains
            : fresh is null ? WhyUnproved.DrawsAreRecorded
            : WhyUnproved.FreshChainsDisagreed;
        Unproved.Add(new ContradictionUnproved(excess.Contradiction, why, channels[excess.Channel].Total.Mean));
        return null;
    }

    private VarianceExcess? OfOneDraw() => channels.Keys
        .Where(channel => channels[channel].Total.Deviation > Declared(known.Channels[channel].Spread))
        .Select(OfOneDraw)
        .OfType<VarianceExcess>()
        .MaxBy(excess => (excess.IsProved, channels[excess.Channel].Total.Deviation / excess.Allowed));

    private VarianceExcess? OfOneDraw(int channel)
    {
        var (series, (deviation, input)) = (channels[channel], known.Channels[channel].Spread!);
        var each = AlphaLedger.OfEach(level, channels.Count);
        var isProved = VarianceProofs.Refute(deviation, series, Values?.Invoke(channel), known.Dependence, each);
        var size = VarianceExcess.Size(series.Total.Deviation / deviation, series.Spread(series.BatchesPerChain));
        return isProved || size > VarianceExcess.Threshold
            ? new(new LargerVariance(input, series.Total.Deviation), channel, 1, deviation) { IsProved = isProved }
            : null;
    }

    private VarianceExcess? OfAverages()
    {
        var worst = VarianceExcess.WorstBatches(channels, (i, length) => AllowedRunSpread(i, length).Deviation);
        if (worst is not var (channel, spread, _))
        {
            return null;
        }

        var batch = (long)spread.BatchLength;
        var (allowed, bound) = AllowedRunSpread(channel, batch);
        return new(new LargerVariance(bound!.Input, spread.Deviation), channel, batch, allowed);
    }

    /// <summary>The most that √(n·Var) can be at this length, and the declaration that says so.</summary>
    private (double Deviation, DeviationBound? Bound) AllowedRunSpread(int channel, double length)
    {
        var inputs = known.Channels[channel];
        var remainder = known.Dependence?.Remainder ?? double.PositiveInfinity;
        var excess = inputs.BestSpread?.Deviation * Math.Sqrt(remainder / length) ?? double.PositiveInfinity;
        var (fromLimit, direct) = (double.Hypot(Declared(inputs.AsymptoticSpread), excess), Declared(inputs.RunSpread));
        return fromLimit < direct ? (fromLimit, inputs.AsymptoticSpread) : (direct, inputs.RunSpread);
    }

    // A bound on √V that holds if the declarations do: the declared one, or what a plausible mean allows.
    private double? SureDeviation(int channel)
    {
        var (inputs, series) = (known.Channels[channel], channels[channel]);
        var deviation = Declared(inputs.Spread);
        if (inputs.Range is var (min, max, _))
        {
            // The level is shared by both limits, all channels, and all counts k of chains, as Σ 1/(k(k + 1)) = 1.
            var chains = (double)series.ChainCount;
            var each = level / (2 * channels.Count * chains * (chains + 1));
            var (lower, upper) = known.MeanLimits(channel, series.Total, each);
            var mean = Math.Clamp(min / 2 + max / 2, lower, upper);
            deviation = Math.Min(deviation, Math.Sqrt(mean - min) * Math.Sqrt(max - mean));
        }

        return double.IsFinite(deviation) ? deviation : null;
    }
}
