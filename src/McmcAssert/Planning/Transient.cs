using MathNet.Numerics.Distributions;
using McmcAssert.Estimators;

namespace McmcAssert.Planning;

/// <summary>Finds how long a pilot's chains still showed their start, by holding each earlier window against the settled round.</summary>
internal static class Transient
{
    /// <summary>Autocorrelation times that are dropped beyond what can be seen. Each takes a factor of about e² off what is left.</summary>
    public const int TimesToForget = 8;

    // A start can linger in a mode that is too faint for the pilot to see.
    private const long LeastBurnIn = 64;

    // A false alarm only lengthens the burn-in.
    private const double FalseAlarm = 0.003;

    // What chains must share for a late deviation to be their start, and not one chain's rare excursion.
    private const double SharedDeviation = 3;

    public static long BurnIn(Pilot pilot, IReadOnlyList<int> measured)
    {
        var round = pilot.Round;
        var tests = (measured.Count + round.Monitored.Count) * pilot.Earlier.Count;
        var limit = -Normal.InvCDF(0, 1, FalseAlarm / 2 / Math.Max(1, tests));
        var references = measured.Select(channel => Reference.Of(round, channel))
            .Concat(round.Monitored.Select(mixing => Reference.Of(round, mixing)))
            .Where(reference => reference.Deviation > 0)
            .ToList();

        long visible = 0;
        foreach (var window in pilot.Earlier.OrderBy(window => window.Start))
        {
            var followsTheStart = window.Start <= visible;
            if (references.Select(reference => reference.Compare(window))
                .Any(off => off.Score > limit && (followsTheStart || off.SharedScore > SharedDeviation)))
            {
                visible = Math.Max(visible, window.End);
            }
        }

        // The main run has more chains than the pilot, so some of them will take longer.
        return Math.Max(LeastBurnIn, (long)Math.Ceiling(1.5 * visible + TimesToForget * pilot.Settled.Time));
    }

    /// <summary>A function's law in the settled round.</summary>
    /// <param name="Offsets">Gives each chain's average over a window, less the round's mean, and how many values that average holds.</param>
    /// <param name="Time">Its autocorrelation time, in draws.</param>
    private sealed record Reference(Func<PilotWindow, (double[] Offsets, long Values)> Offsets, double Deviation, double Time, long Length)
    {
        public static Reference Of(PilotRound round, int channel)
        {
            var total = round.Channels[channel].Total;
            return new(
                window => ([.. window.ChainTotals(channel).Select(chain => chain.From(total.Origin) - total.Offset)], window.Length),
                total.Deviation, round.Time(channel), round.Length);
        }

        public static Reference Of(PilotRound round, Mixing mixing)
        {
            var f = mixing.Monitored!;
            var total = Moments.Merge([.. f.Values.Select(chain => Moments.Of(chain))]);
            return new(
                window => ([.. window.Snapshots.Select(chain => chain.Average(ValueIn) - total.Mean)], window.Snapshots[0].Count),
                total.Deviation, mixing.Time * round.Spacing, round.Length);

            // A state may start with fewer numbers than it settles with.
            double ValueIn(double[] snapshot) => f.Column < snapshot.Length ? f.Transform(snapshot[f.Column]) : total.Mean;
        }

        /// <summary>The window's distance from the round in standard errors: those of stationary chains, and those that the chains show.</summary>
        public (double Score, double SharedScore) Compare(PilotWindow window)
        {
            var (offsets, values) = Offsets(window);
            var across = Moments.Of(offsets);
            var share = Math.Min(1, Math.Max(Time / window.Length, 1.0 / values)) + Time / Length;
            var distance = Math.Abs(across.Mean) * Math.Sqrt(offsets.Length);
            return (distance / (Deviation * Math.Sqrt(share)), distance / across.Deviation);
        }
    }
}
