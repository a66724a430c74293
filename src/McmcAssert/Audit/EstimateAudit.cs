using MathNet.Numerics.Distributions;

namespace McmcAssert.Audit;

/// <summary>Finds an estimate that the main run, with its many more draws, shows to be too hopeful.</summary>
internal static class EstimateAudit
{
    // A false alarm costs another run, but no error.
    private const double FalseDrift = 0.003;

    // The first half against the second sees a slow drift, and the first eighth against the rest a short one.
    private static readonly int[] DriftParts = [2, 8];

    /// <summary>Null if every estimate held.</summary>
    public static Contradiction? Find(
        SamplerStudy study, RunSchedule schedule, IReadOnlyList<MeanClaim> claims, SamplerDraws draws) =>
        Drift(schedule, draws.Channels)
        ?? claims.Select(Contradiction? (claim) => TooSmall(schedule, claim, draws.Channels[claim.Channel]))
            .FirstOrDefault(found => found is not null)
        ?? WakingCoordinate(study, schedule, draws.Tallies);

    public static Contradiction? Drift(RunSchedule schedule, IReadOnlyDictionary<int, Series> channels)
    {
        if (schedule.Known.Start!.Input is not { Source: InputSource.Estimated } burnIn)
        {
            return null;
        }

        var limit = -Normal.InvCDF(0, 1, FalseDrift / 2 / DriftParts.Length / channels.Count);
        return channels.Where(pair => DriftParts.Any(parts => Math.Abs(pair.Value.Drift(parts)) > limit))
            .Select(pair => new StillDrifting(burnIn, schedule.Known.Channels[pair.Key].Name))
            .FirstOrDefault();
    }

    private static LargerVariance? TooSmall(RunSchedule schedule, MeanClaim claim, Series series)
    {
        var (known, dependence) = (schedule.Known.Channels[claim.Channel], schedule.Known.Dependence);
        var seen = series.WidestSpread(known.RunSpread?.FromLength ?? 0).AtLeast;
        if (claim.Units(seen) <= schedule.AllowedSpread)
        {
            return null;
        }

        var timeFactor = Math.Sqrt(dependence?.VarianceFactor ?? 1);
        (PlanInput? Input, double? Allows)[] inputs =
        [
            (known.RunSpread?.Input, known.RunSpread?.Deviation),
            (known.Spread?.Input, known.Spread?.Deviation * timeFactor),
            (dependence?.Input, series.Total.Deviation * timeFactor),
        ];
        return inputs.Where(one => one.Input is { Source: InputSource.Estimated } && seen > one.Allows)
            .Where(one => schedule.Inputs.Contains(one.Input))
            .Select(one => new LargerVariance(one.Input!))
            .FirstOrDefault();
    }

    private static CoordinateWoke? WakingCoordinate(
        SamplerStudy study, RunSchedule schedule, IReadOnlyList<ChainTally> tallies)
    {
        if (schedule.Known.Start!.Input is not { Source: InputSource.Estimated } burnIn)
        {
            return null;
        }

        var (rows, offset) = (study.Round!.Window.Snapshots[0], Snapshots.StatisticsOf(study.Source));
        var monitored = study.Round.Monitored.Select(mixing => mixing.Monitored!.Column);
        return Enumerable.Range(offset, rows[0].Length - offset).Except(monitored)
            .Where(column => rows.TrueForAll(row => column < row.Length && row[column] == rows[0][column]))
            .Where(column => tallies.DistinctBy(tally => tally.End.ElementAtOrDefault(column - offset)).Count() > 1)
            .Select(
                column => new CoordinateWoke(burnIn, MonitoredFunction.NameOf(study.Source, column, rows[0].Length)))
            .FirstOrDefault();
    }
}
