using McmcAssert.Bounds;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Draws what follows from a user's declarations.</summary>
internal static class DeclaredInputs
{
    public static BoundInputs From(DrawSource source) =>
        From(source.Facts, Enumerable.Range(0, source.ChannelCount).Select(channel => (source.NameOf(channel), source.FactsOf(channel)))) with
        {
            Costs = RunCosts.Of(source),
        };

    public static BoundInputs From(ChainFacts facts, IEnumerable<(string Name, StatisticFacts Facts)> channels)
    {
        if (!facts.IsReversible && (facts.SpectralGap ?? facts.AbsoluteGap) is not null)
        {
            throw new ArgumentException(
                "A spectral gap bounds the error only for a reversible chain. Add .Reversible() if detailed balance holds, "
                + "or declare WithPseudoSpectralGap or WithMixingTime instead.");
        }

        return new(
            Dependences(facts).MinBy(dependence => dependence.Lambda),
            Starts(facts).MinBy(start => start.BurnIn(1e-9)),
            [.. channels.Select(channel => Channel(channel.Name, channel.Facts))]);
    }

    /// <summary>Says why a declaration bought nothing, so that a verdict is not weaker than expected without a word.</summary>
    public static IEnumerable<string> Unusable(ChainFacts facts, BoundInputs declared)
    {
        if (declared.Dependence is null && facts.GapLostAtSpacing is { } spacing)
        {
            yield return $"The declared spectral gap does not survive Thinned({spacing}): an even spacing turns an eigenvalue near −1 into one near 1. "
                + "Declare the absolute gap with WithAbsoluteSpectralGap, or use an odd spacing.";
        }

        if (declared.Start is null && facts.LogStartDistance > 0)
        {
            yield return "The declared start distance bounds the burn-in only with the absolute gap (WithAbsoluteSpectralGap) or the pseudo gap.";
        }
    }

    public static PlanInput RangeInput(string name, double min, double max, InputSource source) =>
        new("range", $"[{Text.Resolved(min, max - min)}, {Text.Resolved(max, max - min)}] for {name}", source);

    private static IEnumerable<Dependence> Dependences(ChainFacts facts)
    {
        if (facts.SpectralGap is { } gap)
        {
            yield return Dependence.FromGap(gap, Declared("spectral gap", $"≥ {Text.Number(gap)}"));
        }

        if (facts.AbsoluteGap is { } absolute)
        {
            yield return Dependence.FromGap(absolute, Declared("absolute spectral gap", $"≥ {Text.Number(absolute)}"));
        }

        if (facts.PseudoGap is { } pseudo)
        {
            yield return Dependence.FromPseudoGap(pseudo, Declared("pseudo spectral gap", $"≥ {Text.Number(pseudo)}"));
        }

        if (facts.MixingTime is { } time)
        {
            yield return facts.IsReversible
                ? Dependence.FromGap(GapRelations.AbsoluteGapFromMixingTime(time), MixingTime(time))
                : Dependence.FromPseudoGap(GapRelations.PseudoGapFromMixingTime(time), MixingTime(time));
        }
    }

    private static IEnumerable<Start> Starts(ChainFacts facts)
    {
        // A mixing time holds from every start, so its burn-in proves that a bias is caught. A stationary start does not.
        if (facts is { LogStartDistance: 0, MixingTime: null })
        {
            yield return new(null, Declared("start", "stationary")) { IsDeclaredStationary = true };
        }

        if (facts.MixingTime is { } time)
        {
            yield return new(distance => BurnIn.FromMixingTime(time, distance), MixingTime(time));
        }

        if (facts.Polynomial is var (order, constant))
        {
            var input = Declared("start", $"with total variation ≤ {Text.Number(constant)}·n^-{Text.Number(order)}");
            yield return new(distance => LeastSteps.Ceiling(Math.Pow(constant / distance, 1 / order)), input)
            {
                BiasAfter = draws => CltFreeInterval.PolynomialBias(0.5, order, constant, draws),
            };
        }

        if (facts is { LogStartDistance: > 0 and var logNq, AbsoluteGap: { } absolute })
        {
            yield return new(distance => BurnIn.Reversible(absolute, logNq, distance), StartDistance(logNq, "absolute", absolute));
        }

        if (facts is { LogStartDistance: > 0 and var logDistance, PseudoGap: { } pseudo })
        {
            yield return new(distance => BurnIn.General(pseudo, logDistance, distance), StartDistance(logDistance, "pseudo", pseudo));
        }
    }

    private static ChannelInputs Channel(string name, StatisticFacts facts) => new(name)
    {
        Range = facts.Range is not var (min, max) ? null
            : facts.IsIndicator ? (min, max, new PlanInput("range", "[0, 1] of an indicator", InputSource.Exact))
            : (min, max, RangeInput(name, min, max, InputSource.Declared)),
        Spread = facts.StandardDeviation is { } deviation ? DeviationBound.Of("variance", name, deviation, InputSource.Declared) : null,
        AsymptoticSpread = facts.AsymptoticDeviation is { } sigma ? DeviationBound.Of("asymptotic variance", name, sigma, InputSource.Declared) : null,
        RunSpread = facts.RunDeviation is { } run ? DeviationBound.Of("n·Var(mean)", name, run, InputSource.Declared) : null,
    };

    private static PlanInput StartDistance(double logNq, string kind, double gap) =>
        Declared("start", $"at a distance ≤ {Text.Number(logNq)} and {kind} gap ≥ {Text.Number(gap)}");

    private static PlanInput MixingTime(long time) => Declared("mixing time", $"≤ {Text.Count(time)}");

    private static PlanInput Declared(string name, string value) => new(name, value, InputSource.Declared);
}
