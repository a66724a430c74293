using MathNet.Numerics.Distributions;
using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>An estimate that the main run, with its many more draws, shows to be too hopeful.</summary>
/// <param name="Words">Continues "it refuted the estimate".</param>
/// <param name="IsOfBurnIn">Whether the chains still showed their start, as opposed to varying too much.</param>
internal sealed record Refutation(string Words, bool IsOfBurnIn)
{
    // A false alarm costs another run, but no error.
    private const double FalseDrift = 0.003;

    // The first half against the second sees a slow drift, and the first eighth against the rest a short one.
    private static readonly int[] DriftParts = [2, 8];

    /// <summary>Null if every estimate held.</summary>
    public static Refutation? Find(RunSchedule schedule, IReadOnlyList<MeanClaim> claims, IReadOnlyDictionary<int, Series> channels)
    {
        if (schedule.Known.Start!.Input is { Source: InputSource.Estimated } burnIn)
        {
            var limit = -Normal.InvCDF(0, 1, FalseDrift / 2 / DriftParts.Length / channels.Count);
            var drifting = channels.Where(pair => DriftParts.Any(parts => Math.Abs(pair.Value.Drift(parts)) > limit)).ToList();
            if (drifting.Count > 0)
            {
                return new($"{burnIn.Name} {burnIn.Value}: {schedule.Known.Channels[drifting[0].Key].Name} still drifted after it", true);
            }
        }

        var input = claims.Select(claim => TooSmall(schedule, claim, channels[claim.Channel])).FirstOrDefault(found => found is not null);
        return input is null ? null : new($"{input.Name} {input.Value}", false);
    }

    /// <summary>A coordinate that never changed in the pilot, but did in the main run: a slow mode that every chain starts in.</summary>
    public static Refutation? FindWakingCoordinate(RunSchedule schedule, DrawSource source, PilotRound round, IEnumerable<ChainTally> tallies)
    {
        if (schedule.Known.Start!.Input is not { Source: InputSource.Estimated } burnIn)
        {
            return null;
        }

        var (offset, first) = (MonitoredFunction.FirstCoordinate(source), round.Window.Snapshots[0][0]);
        var monitored = round.Monitored.Select(mixing => mixing.Monitored!.Column).ToHashSet();
        for (var index = 0; index < first.Length - offset; index++)
        {
            var column = offset + index;
            var wasFrozen = !monitored.Contains(column)
                && round.Window.Snapshots[0].TrueForAll(snapshot => column < snapshot.Length && snapshot[column] == first[column]);
            if (wasFrozen && tallies.Select(tally => tally.End.ElementAtOrDefault(index)).Distinct().Count() > 1)
            {
                var name = MonitoredFunction.NameOfCoordinate(source, index, first.Length - offset);
                return new($"{burnIn.Name} {burnIn.Value}: {name} never changed in the pilot, but did in that run", true);
            }
        }

        return null;
    }

    /// <summary>The batches that show the most variance beyond doubt, among those that the estimate speaks of.</summary>
    public static BatchSpread Widest(Series series, ChannelInputs known) => series.Spreads()
        .Where(spread => spread.BatchLength >= (known.RunSpread?.FromLength ?? 0))
        .DefaultIfEmpty()
        .MaxBy(AtLeast);

    private static double AtLeast(BatchSpread spread) => spread.Deviation / Math.Sqrt(1 + 3 * spread.RelativeError);

    private static PlanInput? TooSmall(RunSchedule schedule, MeanClaim claim, Series series)
    {
        var (known, dependence) = (schedule.Known.Channels[claim.Channel], schedule.Known.Dependence);
        var seen = AtLeast(Widest(series, known));
        if (claim.Units(seen) <= schedule.AllowedSpread)
        {
            return null;
        }

        var timeFactor = Math.Sqrt(dependence?.VarianceFactor ?? 1);
        (PlanInput? Input, double? Deviation)[] estimates =
        [
            (known.RunSpread?.Input, known.RunSpread?.Deviation),
            (known.Spread?.Input, known.Spread?.Deviation * timeFactor),
            (dependence?.Input, series.Total.Deviation * timeFactor),
        ];
        return estimates.FirstOrDefault(
            one => one.Input is { Source: InputSource.Estimated } && seen > one.Deviation && schedule.Inputs.Contains(one.Input)).Input;
    }
}
