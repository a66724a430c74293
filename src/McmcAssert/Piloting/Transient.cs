using MathNet.Numerics.Distributions;
using static McmcAssert.Piloting.PilotPolicy;

namespace McmcAssert.Piloting;

/// <summary>
/// Finds how long a pilot's chains showed their start, by holding each earlier window against the last.
/// </summary>
internal static class Transient
{
    /// <param name="visible">The draws that were visibly off.</param>
    public static long BurnIn(Pilot pilot, long visible)
    {
        var draws = BurnInMargin * visible + TimesToForget * pilot.Settled.Time;
        return Math.Max(LeastBurnIn * pilot.Size.Walkers, (long)Math.Ceiling(draws));
    }

    /// <summary>A function whose law in a round's window is plainly another in the same window of other runs.</summary>
    public static FunctionName? Changed(PilotRound round, PilotWindow again) => round.Monitored
        .Select(mixing => (mixing.Name, Off: Reference.Of(round, mixing).Compare(again)))
        .Where(one => Math.Min(one.Off.Score, one.Off.SharedScore) > SortedScore)
        .Select(one => one.Name)
        .FirstOrDefault();

    /// <summary>The end of the last window that is visibly off; 0 if none is.</summary>
    public static long Visible(Pilot pilot, IReadOnlyList<int> measured)
    {
        var round = pilot.Round;
        var tests = (measured.Count + round.Monitored.Count) * pilot.Earlier.Count;
        var limit = -Normal.InvCDF(0, 1, StartAlarm / 2 / Math.Max(1, tests));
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

        return visible;
    }

    /// <summary>A function's law in one round.</summary>
    /// <param name="Offsets">Each chain's average in a window, less the round's mean, and the values in each.</param>
    /// <param name="Time">Its autocorrelation time, in draws.</param>
    private sealed record Reference(
        Func<PilotWindow, (double[] Offsets, long Values)> Offsets, double Deviation, double Time, long Length)
    {
        public static Reference Of(PilotRound round, int channel)
        {
            var total = round.Channels[channel].Total;
            return new(Offsets, total.Deviation, round.Time(channel), round.Length);

            (double[], long) Offsets(PilotWindow window) =>
                (Array.ConvertAll(window.ChainTotals(channel), Offset), window.Length);

            double Offset(Moments chain) => chain.From(total.Origin) - total.Offset;
        }

        public static Reference Of(PilotRound round, Mixing mixing)
        {
            var f = mixing.Monitored!;
            var total = Moments.Merge([.. f.Values.Select(chain => Moments.Of(chain))]);
            return new(Offsets, total.Deviation, mixing.Time * round.Spacing, round.Length);

            (double[], long) Offsets(PilotWindow window) =>
                ([.. window.Snapshots.Select(chain => chain.Average(ValueIn) - total.Mean)], window.Snapshots[0].Count);

            // A state may start with fewer numbers than it settles with.
            double ValueIn(double[] row) => f.Column < row.Length ? f.Transform(row[f.Column]) : total.Mean;
        }

        /// <summary>
        /// The window's distance from the round in standard errors: of stationary chains, and as seen.
        /// </summary>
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
