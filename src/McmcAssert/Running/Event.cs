namespace McmcAssert.Running;

/// <summary>
/// The indicator of <paramref name="Above"/> &lt; statistic ≤ <paramref name="UpTo"/>, counted without calling the statistic again.
/// </summary>
internal sealed record Event(string Name, int Statistic, double Above, double UpTo)
{
    public static Event AtMost(int statistic, double value, double? resolution = null) =>
        new($"P(f ≤ {Text.Resolved(value, resolution)})", statistic, double.NegativeInfinity, value);

    public static Event Below(int statistic, double value, double? resolution = null) =>
        new($"P(f < {Text.Resolved(value, resolution)})", statistic, double.NegativeInfinity, JustBelow(value));

    /// <summary>Below a value by more than the rounding with which a sampler and a distribution function may each have computed it.</summary>
    public static double JustBelow(double value) => Math.BitDecrement(value - 1e-13 * Math.Abs(value));

    public bool Holds(double value) => value > Above && value <= UpTo;
}
