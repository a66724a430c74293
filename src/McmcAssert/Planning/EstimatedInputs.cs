using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Fills in what was not declared from a settled pilot, each value with a safety margin.</summary>
internal static class EstimatedInputs
{
    private const int TraceLength = 256;

    public static BoundInputs From(BoundInputs declared, Pilot pilot, DrawSource source, IReadOnlyList<int> measured)
    {
        var warmUp = pilot.WarmUp;
        var start = new Start(
            _ => warmUp,
            new(
                "burn-in", $"of {Text.Count(warmUp)} draws", InputSource.Estimated,
                $"{PilotRound.TimesPerChain} autocorrelation times or more"));

        // Without a range, the gap only bounds n·Var, which the pilot measures directly and more tightly.
        var gapHelps = (source.Facts.IsReversible || source.HasReversedKernel)
            && measured.All(channel => declared.Channels[channel].Range is not null);
        return new(
            declared.Dependence ?? (gapHelps ? Gap(pilot, source, measured) : null),
            declared.Start ?? start,
            [.. declared.Channels.Select(Completed)])
        {
            WarmUp = warmUp,
        };

        ChannelInputs Completed(ChannelInputs known, int channel) =>
            measured.Contains(channel) ? Channel(known, pilot.Round.Channels[channel], source.IsEvent(channel), warmUp) : known;
    }

    /// <summary>The factor on an estimated variance: 20% for bias, and three standard errors.</summary>
    public static double Margin(double relativeError) => 1.2 + 3 * relativeError;

    /// <summary>Gyori &amp; Paulin's estimator errs high, by a third on their own example, so its result is halved.</summary>
    public static Dependence Halved(double gap, bool reversible)
    {
        var input = new PlanInput(
            "spectral gap", $"≥ {Text.Number(gap / 2, 3)}{(reversible ? "" : " of (P + P*)/2")}",
            InputSource.Estimated, "half the measured value");
        return reversible ? Dependence.FromGap(gap / 2, input) : Dependence.FromLambda(1 - gap / 2, input);
    }

    private static ChannelInputs Channel(ChannelInputs known, Series series, bool isEvent, long warmUp)
    {
        // Jiang et al., section 3: n·Var from independent runs, at more than one n, and a bound comfortably above all.
        var batches = series.Spread(PilotRound.Batches);
        var margin = Margin(batches.RelativeError);
        var deviation = Math.Max(batches.Deviation * Math.Sqrt(margin), Math.Max(series.Spread(1).Deviation, series.Total.Deviation / 10));
        if (isEvent && (!series.Total.Varies || batches.RelativeError > 0.3))
        {
            // An event that was hardly seen may have three more visits than were, each an autocorrelation time long.
            deviation = double.Hypot(deviation, (double)warmUp / PilotRound.TimesPerChain * Math.Sqrt(3.0 / series.Total.Count));
        }

        var words = $"at least {Text.Number(margin, 3)} × the pilot's value";
        return known with
        {
            RunSpread = known.RunSpread ?? DeviationBound.Of("n·Var(mean)", known.Name, deviation, InputSource.Estimated, words),
            Spread = known.Spread
                ?? (isEvent ? null : DeviationBound.Of("variance", known.Name, series.Total.Deviation * Math.Sqrt(margin), InputSource.Estimated, words)),
        };
    }

    private static Dependence? Gap(Pilot pilot, DrawSource source, IReadOnlyList<int> measured)
    {
        // The estimator works best when neighbouring snapshots are clearly, but not almost perfectly, correlated.
        var spacing = pilot.WarmUp / (2 * TraceLength);
        for (var attempt = 0; attempt < 6 && pilot.CanAfford(TraceLength * (spacing | 1)); attempt++)
        {
            // An odd power keeps negative eigenvalues negative.
            spacing |= 1;
            if (pilot.Trace(TraceLength, spacing).Min(watched => GapEstimator.Pooled(watched.Values)) is not { } thinned)
            {
                return null;
            }

            if (thinned < 0.03 || (thinned > 0.6 && spacing > 1))
            {
                spacing = thinned < 0.03 ? spacing * 6 : spacing / 6;
                continue;
            }

            // σ² ≤ V(2 − γ)/γ, so each measured autocorrelation time caps the gap as well.
            var gap = 1 - Math.Pow(Math.Max(0, 1 - thinned), 1.0 / spacing);
            return Halved(Math.Min(gap, 2 / (1 + measured.Max(pilot.Round.Time))), source.Facts.IsReversible);
        }

        return null;
    }

    /// <summary>Names an estimated input that the main run, with its many more draws, shows to be too hopeful; null if all held.</summary>
    public static PlanInput? Refuted(BoundInputs boundInputs, RunSchedule schedule, int channel, Series series)
    {
        var known = boundInputs.Channels[channel];
        var dependence = boundInputs.Dependence;
        (PlanInput? Input, double? Deviation)[] claims =
        [
            (known.RunSpread?.Input, known.RunSpread?.Deviation),
            (known.Spread?.Input, known.Spread?.Deviation * Math.Sqrt(dependence?.VarianceFactor ?? 1)),
            (dependence?.Input, series.Total.Deviation * Math.Sqrt(dependence?.VarianceFactor ?? 1)),
        ];
        var seen = series.Spreads()
            .Where(spread => spread.BatchLength * PilotRound.Batches >= schedule.ShortestChain)
            .Select(spread => spread.Deviation / Math.Sqrt(1 + 3 * spread.RelativeError))
            .DefaultIfEmpty()
            .Max();
        return claims.FirstOrDefault(
            claim => claim.Input is { Source: InputSource.Estimated } && schedule.Inputs.Contains(claim.Input) && seen > claim.Deviation).Input;
    }
}
