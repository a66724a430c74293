namespace McmcAssert.Sampling;

/// <summary>
/// The indicator of <paramref name="Above"/> &lt; statistic ≤ <paramref name="UpTo"/>, which is counted without calling
/// the statistic again.
/// </summary>
internal sealed record Event(string Name, int Statistic, double Above, double UpTo)
{
    public bool Holds(double value) => value > Above && value <= UpTo;
}
