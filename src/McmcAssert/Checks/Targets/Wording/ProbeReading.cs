using MathNet.Numerics.Distributions;

namespace McmcAssert.Checks;

/// <summary>A probe's measured mean. Readings only word a failure, and never decide one.</summary>
/// <param name="Effect">The mean, in the probe's own standard deviations.</param>
/// <param name="Error">The standard error of the effect.</param>
internal sealed record ProbeReading(Probe Probe, double Mean, double Effect, double Error)
{
    // A probe that sees this share of the strongest one's effect leads the message, if it says more.
    private const double ShareToLead = 0.6;

    // How often noise alone may make some probe notable. That only adds a small fault to the words.
    private const double ChanceOfNotableNoise = 0.1;

    /// <summary>Whether it failed, or stands out from the noise.</summary>
    public bool IsNotable { get; init; } = true;

    public double Strength => Math.Abs(Effect);

    /// <summary>Pools the run with the pilot, whose draws an early stop has not selected.</summary>
    public static List<ProbeReading> Of(IReadOnlyList<Probe> probes, Measured measured, double tol)
    {
        var (round, noise) = (measured.Pilot!, -Normal.InvCDF(0, 1, ChanceOfNotableNoise / 2 / probes.Count));
        return [.. measured.Means.Select(mean =>
        {
            var (channel, deviation) = (mean.Claim.Channel, mean.Claim.Tolerance / tol);
            var all = mean.Draws.Aggregate(round.Channels[channel].Total, (total, series) => total + series.Total);
            var error = round.Spread(channel).Deviation / Math.Sqrt(all.Count);
            return new ProbeReading(probes[channel], all.Mean, all.Mean / deviation, error / deviation)
            {
                IsNotable = mean.Outcome == Outcome.Failed || Math.Abs(all.Mean) > noise * error,
            };
        })];
    }

    /// <summary>The strongest probe, or one that is nearly as strong and says more.</summary>
    public static ProbeReading Leading(IEnumerable<ProbeReading> readings)
    {
        var notable = readings.Where(reading => reading.IsNotable).ToList();
        var strongest = notable.Max(reading => reading.Strength);
        return notable.Where(reading => reading.Strength >= ShareToLead * strongest)
            .MinBy(reading => (reading.Probe.Precedence, -reading.Strength))!;
    }
}
