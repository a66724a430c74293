namespace McmcAssert.Audit;

/// <summary>
/// Runs a chain again with nothing beside it. Steps and densities run on several threads, so a sampler that shares
/// state between its chains can be right by itself and wrong in a check.
/// </summary>
internal static class Replay
{
    /// <summary>Replays the chain that lies furthest out in a channel.</summary>
    /// <returns>Null if it gives the same draws, or if the budget has no room to tell.</returns>
    /// <exception cref="UndecidableException">
    /// It repeats itself when alone, and did something else in company.
    /// </exception>
    public static ReplayDiffers? Of(
        RunContext context, DrawSource source, RunSchedule schedule, SamplerDraws draws, int channel)
    {
        var middle = draws.Channels[channel].Total.Mean;
        var original = draws.Tallies.MaxBy(tally => Math.Abs(tally.Total(channel).Mean - middle))!;
        var isAffordable = 2 * schedule.Steps / schedule.Chains <= context.Remaining;
        if (!original.UsedRng || !isAffordable)
        {
            return null;
        }

        try
        {
            var alone = Again();
            return alone == original.Total(channel) ? null
                : Again() == alone ? throw new UndecidableException(new SharesState(original.Replicate.Id))
                : new(original.Replicate.Id);
        }
        catch (TimeLimitException)
        {
            return null;
        }

        Moments Again()
        {
            Replicate[] replicate = [original.Replicate.Again()];
            return Runner.Run(
                source, replicate, schedule.BurnIn, schedule.Draws, original.Batches.Count)[0].Total(channel);
        }
    }
}
