namespace McmcAssert.Planning;

/// <summary>Draws what follows from a user's declarations.</summary>
internal static class DeclaredInputs
{
    // Declared starts are compared by their burn-ins at this total variation, which is about what a plan asks for.
    private const double UsualDistance = 1e-9;

    /// <param name="requiresGuarantee">
    /// Whether a range is to bound the runs of a fixed length, however dear that is.
    /// </param>
    public static BoundInputs From(DrawSource source, bool requiresGuarantee = false)
    {
        var channels = Enumerable.Range(0, source.ChannelCount).Select(i => (source.NameOf(i), source.FactsOf(i)));
        var inputs = From(source.Facts, channels) with { Costs = source.Costs };
        return source.Facts.RunLength is { } length ? OfFixedRuns(inputs, length, requiresGuarantee) : inputs;
    }

    public static BoundInputs From(ChainFacts facts, IEnumerable<(string Name, StatisticFacts Facts)> channels)
    {
        facts.RequireConsistent();
        return new(
            Dependences(facts).MinBy(dependence => dependence.Lambda),
            Starts(facts).MinBy(start => start.BurnIn(UsualDistance)),
            [.. channels.Select(channel => Channel(channel.Name, channel.Facts))]);
    }

    /// <summary>
    /// Says why a declaration bought nothing, so that no verdict is weaker than expected without a word.
    /// </summary>
    public static IEnumerable<Note> Unusable(ChainFacts facts, BoundInputs declared)
    {
        if (declared.Dependence is null && facts.GapLostAtSpacing is { } spacing)
        {
            yield return new GapLostToThinning(spacing);
        }

        if (declared.Start is null && facts.LogStartDistance > 0)
        {
            yield return new StartDistanceUnused();
        }
    }

    // What holds under the target says nothing of a run that may not have reached it. Only ranges stay.
    private static BoundInputs OfFixedRuns(BoundInputs declared, RunLength length, bool requiresGuarantee)
    {
        var start = new Start(null, PlanInputs.FixedRuns(length.Draws, length.BurnIn));
        return new(null, start, [.. declared.Channels.Select(OfOneRun)])
        {
            Costs = declared.Costs,
            RunLength = length,
            SettledLength = length.Draws,
        };

        // A run's average lies within the range, so its deviation is at most half the width (Popoviciu's inequality).
        ChannelInputs OfOneRun(ChannelInputs known) => new(known.Name)
        {
            Range = known.Range,
            RunSpread = requiresGuarantee && known.Range is var (min, max, input)
                ? new((max - min) / 2 * Math.Sqrt(length.Draws), input)
                : null,
        };
    }

    private static IEnumerable<Dependence> Dependences(ChainFacts facts)
    {
        if (facts.AreDrawsIndependent)
        {
            yield return Dependence.FromGap(1, PlanInputs.Independence);
        }

        if (facts.SpectralGap is { } gap)
        {
            yield return Dependence.FromGap(gap, PlanInputs.SpectralGap(gap));
        }

        if (facts.AbsoluteGap is { } absolute)
        {
            yield return Dependence.FromGap(absolute, PlanInputs.AbsoluteGap(absolute));
        }

        if (facts.PseudoGap is { } pseudo)
        {
            yield return Dependence.FromPseudoGap(pseudo, PlanInputs.PseudoGap(pseudo));
        }

        if (facts.MixingTime is { } time)
        {
            yield return facts.IsReversible
                ? Dependence.FromGap(GapRelations.AbsoluteGapFromMixingTime(time), PlanInputs.MixingTime(time))
                : Dependence.FromPseudoGap(GapRelations.PseudoGapFromMixingTime(time), PlanInputs.MixingTime(time));
        }
    }

    private static IEnumerable<Start> Starts(ChainFacts facts)
    {
        if (facts.AreDrawsIndependent)
        {
            yield return new(null, PlanInputs.Independence);
        }

        // A mixing time holds from every start, so its burn-in proves that a bias is caught. A stationary start does
        // not.
        if (facts is { LogStartDistance: 0, MixingTime: null })
        {
            yield return new(null, PlanInputs.StationaryStart(InputSource.Declared)) { IsDeclaredStationary = true };
        }

        if (facts.MixingTime is { } time)
        {
            yield return new(distance => BurnIn.FromMixingTime(time, distance), PlanInputs.MixingTime(time));
        }

        if (facts.Polynomial is var (order, constant))
        {
            var input = PlanInputs.PolynomialStart(order, constant);
            yield return new(distance => LeastSteps.Ceiling(Math.Pow(constant / distance, 1 / order)), input)
            {
                BiasAfter = draws => CltFreeInterval.PolynomialBias(0.5, order, constant, draws),
            };
        }

        if (facts is { LogStartDistance: > 0 and var logNq, AbsoluteGap: { } absolute })
        {
            var input = PlanInputs.StartDistance(logNq, absolute, isPseudo: false);
            yield return new(distance => BurnIn.Reversible(absolute, logNq, distance), input);
        }

        if (facts is { LogStartDistance: > 0 and var logDistance, PseudoGap: { } pseudo })
        {
            var input = PlanInputs.StartDistance(logDistance, pseudo, isPseudo: true);
            yield return new(distance => BurnIn.General(pseudo, logDistance, distance), input);
        }
    }

    private static ChannelInputs Channel(string name, StatisticFacts facts)
    {
        return new(name)
        {
            Range = facts.Range is not var (min, max) ? null
                : facts.IsIndicator ? (min, max, PlanInputs.IndicatorRange)
                : (min, max, PlanInputs.Range(name, min, max, InputSource.Declared)),
            Spread = Bound(VarianceKind.OfOneDraw, facts.StandardDeviation),
            AsymptoticSpread = Bound(VarianceKind.Asymptotic, facts.AsymptoticDeviation),
            RunSpread = Bound(VarianceKind.OfAverages, facts.RunDeviation),
        };

        DeviationBound? Bound(VarianceKind kind, double? deviation) =>
            deviation is { } declared ? DeviationBound.Of(kind, name, declared, InputSource.Declared) : null;
    }
}
