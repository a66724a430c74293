namespace McmcAssert.Verdicts;

/// <summary>Which variance a bound is on.</summary>
internal enum VarianceKind
{
    /// <summary>V, that of one draw.</summary>
    OfOneDraw,

    /// <summary>σ², the limit of n·Var(average of n draws).</summary>
    Asymptotic,

    /// <summary>n·Var(average of n draws), at every length that is allowed.</summary>
    OfAverages,
}

/// <summary>
/// Each kind of <see cref="PlanInput"/>, from its numbers. Planning states the facts, and these word them.
/// </summary>
internal static class PlanInputs
{
    public static PlanInput IndicatorRange { get; } = new("range", "[0, 1] of an indicator", InputSource.Exact);

    public static PlanInput Independence { get; } = Declared("independence", "of the draws");

    public static PlanInput Ordering { get; } = Declared("ordering", "kept by the update and the statistic");

    public static PlanInput Range(string channel, double min, double max, InputSource source) =>
        new("range", $"{Text.Range(min, max, max - min)} for {channel}", source);

    public static PlanInput SandwichRange(double min, double max, double tolerance) =>
        new("range", Text.Range(min, max, tolerance), InputSource.Exact);

    public static PlanInput Variance(VarianceKind kind, string channel, double deviation, InputSource source)
    {
        var name = kind switch
        {
            VarianceKind.OfOneDraw => "variance",
            VarianceKind.Asymptotic => "asymptotic variance",
            _ => "n·Var(mean)",
        };
        return new(name, $"≤ {Text.Square(deviation, 4)} for {channel}", source);
    }

    /// <param name="margin">Null where a discarded run, and not the pilot, set the value.</param>
    public static PlanInput FromPilot(PlanInput variance, double? margin) => WithMargin(
        variance,
        margin is { } factor
            ? $"at least {Text.Number(factor, 3)} × the pilot's value"
            : "above what a discarded run showed");

    public static PlanInput FromRecordedDraws(PlanInput variance, double margin) =>
        WithMargin(variance, $"{Text.Number(margin, 3)} × the value in these draws");

    public static PlanInput SpectralGap(double gap) => Declared("spectral gap", $"≥ {Text.Number(gap)}");

    public static PlanInput AbsoluteGap(double gap) => Declared("absolute spectral gap", $"≥ {Text.Number(gap)}");

    public static PlanInput PseudoGap(double gap) => Declared("pseudo spectral gap", $"≥ {Text.Number(gap)}");

    public static PlanInput MixingTime(long time) => Declared("mixing time", $"≤ {Text.Count(time)}");

    public static PlanInput ExactGap(double gap, bool isReversible) =>
        new("spectral gap", Text.Number(gap) + OfKernel(isReversible), InputSource.Exact);

    public static PlanInput HalvedGap(double half, bool isReversible) =>
        Estimated("spectral gap", $"≥ {Text.Number(half, 3)}{OfKernel(isReversible)}", "half the measured value");

    public static PlanInput Matrix(int states) =>
        new("transition matrix", $"of {Text.Count(states)} states", InputSource.Exact);

    public static PlanInput StationaryStart(InputSource source) => new("start", "stationary", source);

    public static PlanInput StartAtState(int state) => new("start", $"at state {state}", InputSource.Exact);

    public static PlanInput PolynomialStart(double order, double constant) =>
        Declared("start", $"with total variation ≤ {Text.Number(constant)}·n^-{Text.Number(order)}");

    public static PlanInput StartDistance(double logNq, double gap, bool isPseudo) => Declared(
        "start",
        $"at a distance ≤ {Text.Number(logNq)} and {(isPseudo ? "pseudo" : "absolute")} gap ≥ {Text.Number(gap)}");

    public static PlanInput FixedRuns(int draws, int burnIn) => Declared(
        "independent runs",
        $"of {Text.Count(draws)} draws{(burnIn > 0 ? $" after a burn-in of {Text.Count(burnIn)}" : "")}");

    /// <param name="draws">In the sampler's own draws, before any thinning.</param>
    public static PlanInput BurnIn(long draws, int warmUp, int times) => Estimated(
        "burn-in",
        $"of {Text.Count(draws + warmUp)} draws{(warmUp > 0 ? $", with the sampler's own {Text.Count(warmUp)}" : "")}",
        $"past the start as the pilot saw it, and {times} autocorrelation times");

    /// <param name="maxRhat">Null for many short chains, whose halves were compared instead.</param>
    public static PlanInput PastWarmUp(double? maxRhat) => Estimated(
        "start",
        "past warm-up",
        maxRhat is { } limit ? $"R-hat at most {Text.Number(limit)}" : "no drift between the chains' halves");

    public static PlanInput Spacer(long draws) =>
        Estimated("spacer", $"of {Text.Count(draws)} draws", "for half the gap that the autocorrelation time implies");

    public static PlanInput StandardError(double error, bool isFromChainMeans) =>
        Estimated("standard error", Text.Number(error, 3), isFromChainMeans ? "from the chains' means" : null);

    private static string OfKernel(bool isReversible) => isReversible ? "" : " of (P + P*)/2";

    private static PlanInput Declared(string name, string value) => new(name, value, InputSource.Declared);

    private static PlanInput Estimated(string name, string value, string? margin) =>
        new(name, value, InputSource.Estimated, margin);

    private static PlanInput WithMargin(PlanInput input, string margin) => Estimated(input.Name, input.Value, margin);
}
