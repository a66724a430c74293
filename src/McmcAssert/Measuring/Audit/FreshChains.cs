using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>New chains for an audit. A suspicion from the main run is only a heuristic, so it counts once these confirm it.</summary>
internal sealed class FreshChains(RunContext context, DrawSource source, RunSchedule schedule, string phase)
{
    private const int DrawsToMove = 1 << 16;
    private const int PairsPerWave = 16;
    private const int MinPairs = 64;
    private const int MaxPairs = 2048;

    // Scores are capped, so that a burn-in that leaves this total variation adds only 1% to their mean.
    private const double ScoreCap = 50;
    private const double StartDistance = 1e-4;
    private const double NullScore = 1 + 2 * StartDistance * ScoreCap;

    private static readonly double[] Stakes = [0.2, 0.5, 0.9];

    /// <summary>Draws from longer chains, for a main run in which nothing moved. A short run of a correct chain can rest in its likeliest state.</summary>
    /// <exception cref="UndecidableException">These do not move either.</exception>
    public Dictionary<int, Series> SignOfLife(IEnumerable<int> channels)
    {
        var room = ((double)context.Remaining / Pilot.LiveChains - source.StepsFor(schedule.BurnIn)) / source.StepsPerDraw;
        var draws = (long)Math.Min(DrawsToMove, room);
        var tallies = draws > 1 ? Runner.Run(context, source, context.Replicates(phase + " of movement", Pilot.LiveChains), schedule.BurnIn, draws) : [];
        return tallies.Any(tally => tally.Moved)
            ? channels.ToDictionary(channel => channel, tallies.Channel)
            : throw new UndecidableException(
                $"the chain never moved: in {Text.Count(context.Steps)} steps, no chain left its first state. Check that proposals can be accepted.");
    }

    /// <summary>Whether the suspicion is confirmed; null if the budget has no room to tell.</summary>
    public bool? TestVariance(Suspicion suspicion, double level) =>
        Test(source, [(suspicion.Channel, suspicion.Allowed!.Value)], suspicion.BatchLength, level);

    /// <inheritdoc cref="TestVariance"/>
    /// <param name="middle">A value in the midst of the suspect channel's draws.</param>
    /// <param name="allowedFactor">The most that the gap lets √(n·Var) be, for each unit of √V.</param>
    public bool? TestGap(Suspicion suspicion, double middle, double allowedFactor, double level)
    {
        List<(int Channel, double Allowed)> witnesses = suspicion.Allowed is { } allowed ? [(suspicion.Channel, allowed)] : [];
        if (source.IsEvent(suspicion.Channel))
        {
            return Test(source, witnesses, suspicion.BatchLength, level);
        }

        // The gap bounds every function, so an indicator of the lower half is a witness whose variance is surely at most ¼.
        var withIndicator = source with { Events = [Event.AtMost(suspicion.Channel, middle)] };
        return Test(withIndicator, [(source.Statistics.Count, allowedFactor / 2), .. witnesses], suspicion.BatchLength, level);
    }

    // For two independent batches of length b, b(Z₁ − Z₂)²/2 has mean b·Var(Z). If the declarations hold, the winnings from betting
    // that it exceeds the allowed value ever reach 1/a with probability at most a (Ville's inequality).
    private bool? Test(DrawSource probe, List<(int Channel, double Allowed)> witnesses, long batch, double level)
    {
        var burnIn = Math.Max(schedule.Known.Start!.BurnIn(StartDistance), schedule.Draws / 2);
        var cost = 2 * source.StepsFor((double)burnIn + batch);
        var pairs = Math.Clamp(Math.Max(4 * schedule.Steps, 2e6) / cost, MinPairs, MaxPairs);
        var logWealth = new double[witnesses.Count * Stakes.Length];
        for (var done = 0; done < pairs; done += PairsPerWave)
        {
            if (PairsPerWave * cost > context.Remaining)
            {
                return null;
            }

            var tallies = Runner.Run(context, probe, context.Replicates(phase, 2 * PairsPerWave, 2 * done), burnIn, batch, batches: 1);
            foreach (var (witness, (channel, allowed)) in witnesses.Index())
            {
                foreach (var pair in tallies.Channel(channel).Chains.Chunk(2))
                {
                    var difference = RobustEstimate.Contrast(pair).Mean / allowed;
                    Bet(logWealth.AsSpan(witness * Stakes.Length), Math.Min(ScoreCap, batch * difference * difference / 2) / NullScore);
                }
            }

            if (logWealth.Max() >= Math.Log(logWealth.Length / level))
            {
                return true;
            }
        }

        return false;
    }

    private static void Bet(Span<double> logWealth, double score)
    {
        for (var stake = 0; stake < Stakes.Length; stake++)
        {
            logWealth[stake] += Math.Log(1 + Stakes[stake] * (score - 1));
        }
    }
}
