namespace McmcAssert.Checks;

/// <summary>The events that checks of quantiles and distributions count, with their names.</summary>
internal static class Events
{
    // A few hundred units in the last place: what a short calculation can lose.
    private const double RelativeRounding = 1e-13;

    public static Event AtMost(int statistic, double value, double? resolution = null) =>
        new($"P(f ≤ {Text.Resolved(value, resolution)})", statistic, double.NegativeInfinity, value);

    public static Event Below(int statistic, double value, double? resolution = null) =>
        new($"P(f < {Text.Resolved(value, resolution)})", statistic, double.NegativeInfinity, JustBelow(value));

    /// <summary>Below a value by more than a sampler and a distribution function may each have rounded it.</summary>
    public static double JustBelow(double value) => Math.BitDecrement(value - RelativeRounding * Math.Abs(value));
}
