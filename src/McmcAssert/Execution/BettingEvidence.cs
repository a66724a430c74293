namespace McmcAssert.Execution;

/// <summary>
/// Bets that independent, bounded values lie beyond a mean. If they do not, the wealth is a supermartingale, whatever
/// stakes are chosen from earlier values (Waudby-Smith &amp; Ramdas 2024, section 4). Lengths are in tolerances.
/// </summary>
/// <param name="room">How far a value can fall short of that mean.</param>
/// <param name="width">The values' whole range.</param>
internal sealed class BettingEvidence(double room, double width)
{
    // The worst value costs this share of the wealth, so that no single run is ruinous.
    private const double MostAtRisk = 0.9;

    // The distance between a good mean and a bad one, which the first bets aim at.
    private const double Apart = 2;

    private Moments seen;

    /// <summary>What a value adds where they hardly vary: the most that can be hoped for.</summary>
    public double BestGain => Math.Log(1 + Stake(Apart, variance: 0) * Apart);

    /// <summary>The logarithm of what the wealth is multiplied by.</summary>
    /// <param name="excess">How far the next value lies beyond the mean.</param>
    public double Add(double excess)
    {
        // The variance starts from one value like a uniform's, so the first stakes are modest.
        var variance = (width * width / 12 + seen.Count * seen.Deviation * seen.Deviation) / (seen.Count + 1);
        var stake = Stake(Math.Max(Apart, seen.Mean), variance);
        seen += Moments.Of(excess);
        return Math.Log(1 + stake * excess);
    }

    /// <summary>Kelly's stake to second order.</summary>
    private double Stake(double gain, double variance) =>
        Math.Min(gain / (variance + gain * gain), room > 0 ? MostAtRisk / room : double.PositiveInfinity);
}
