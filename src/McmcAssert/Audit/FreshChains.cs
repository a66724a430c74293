using McmcAssert.Checks;

namespace McmcAssert.Audit;

/// <summary>
/// New chains for an audit. An excess in the main run is only a hint, so it counts once these confirm it.
/// </summary>
internal sealed class FreshChains(RunContext context, DrawSource source, RunSchedule schedule, string phase)
{
    // A million steps in all. A correct chain that rests for longer than that cannot be checked anyway.
    private const int ChainsToMove = 16;
    private const int DrawsToMove = 1 << 16;

    // A clear excess is proved within the least of these pairs. A faint one gets a few times the main run's steps.
    private const int PairsPerWave = 16;
    private const int MinPairs = 64;
    private const int MaxPairs = 2048;
    private const double MainRunsToSpend = 4;
    private const double StepsToSpend = 2e6;

    // Scores are capped, so that a burn-in that leaves this total variation adds only 1% to their mean.
    private const double ScoreCap = 50;
    private const double StartDistance = 1e-4;
    private const double NullScore = 1 + 2 * StartDistance * ScoreCap;

    // The best stake depends on the size of the excess, which is not known.
    private static readonly double[] Stakes = [0.2, 0.5, 0.9];

    /// <summary>Draws from longer chains. A short run of a correct chain can rest in its likeliest state.</summary>
    /// <exception cref="UndecidableException">These do not move either.</exception>
    public Dictionary<int, Series> RequireMovement(IEnumerable<int> channels)
    {
        var draws = (long)Math.Min(
            DrawsToMove, source.Costs.DrawsWithin(context.Remaining, ChainsToMove, schedule.BurnIn));
        var tallies = draws > 1 && schedule.Known.RunLength is null
            ? Runner.Run(source, context.Replicates(phase + " of movement", ChainsToMove), schedule.BurnIn, draws)
            : [];
        return tallies.Any(tally => tally.Moved)
            ? channels.ToDictionary(channel => channel, tallies.Channels())
            : throw new UndecidableException(new NeverMoved(context.Steps));
    }

    /// <summary>Whether the excess is confirmed; null if the budget has no room to tell.</summary>
    public bool? TestVariance(VarianceExcess excess, double level) =>
        Test(source, [(excess.Channel, excess.Allowed!.Value)], excess.BatchLength, level);

    /// <inheritdoc cref="TestVariance"/>
    /// <param name="middle">A value in the midst of the suspect channel's draws.</param>
    /// <param name="allowedFactor">The most that the gap lets √(n·Var) be, for each unit of √V.</param>
    public bool? TestGap(VarianceExcess excess, double middle, double allowedFactor, double level)
    {
        List<(int, double)> witnesses = excess.Allowed is { } allowed ? [(excess.Channel, allowed)] : [];
        if (source.IsEvent(excess.Channel))
        {
            return Test(source, witnesses, excess.BatchLength, level);
        }

        // The gap bounds every function, so the indicator of the lower half is a witness with a variance of at most ¼.
        var lowerHalf = new Event("the lower half", excess.Channel, double.NegativeInfinity, middle);
        witnesses.Insert(0, (source.Statistics.Count, allowedFactor / 2));
        return Test(source with { Events = [lowerHalf] }, witnesses, excess.BatchLength, level);
    }

    private static void Bet(Span<double> logWealth, double score)
    {
        for (var stake = 0; stake < Stakes.Length; stake++)
        {
            logWealth[stake] += Math.Log(1 + Stakes[stake] * (score - 1));
        }
    }

    // For two independent batches of length b, b(Z₁ − Z₂)²/2 has mean b·Var(Z). If the declarations hold, the winnings
    // from betting that it exceeds the allowed value ever reach 1/a with probability at most a (Ville's inequality).
    private bool? Test(DrawSource watched, List<(int Channel, double Allowed)> witnesses, long batch, double level)
    {
        var burnIn = Math.Max(schedule.Known.Start!.BurnIn(StartDistance), schedule.Draws / 2);
        var cost = 2 * source.Costs.Steps((double)burnIn + batch);
        var pairs = Math.Clamp(Math.Max(MainRunsToSpend * schedule.Steps, StepsToSpend) / cost, MinPairs, MaxPairs);
        var logWealth = new double[witnesses.Count * Stakes.Length];
        for (var done = 0; done < pairs; done += PairsPerWave)
        {
            if (PairsPerWave * cost > context.Remaining)
            {
                return null;
            }

            var replicates = context.Replicates(phase, 2 * PairsPerWave, first: 2 * done);
            var tallies = Runner.Run(watched, replicates, burnIn, batch, batches: 1);
            foreach (var (witness, (channel, allowed)) in witnesses.Index())
            {
                foreach (var pair in tallies.Channel(channel).Chains.Chunk(2))
                {
                    var difference = RobustEstimate.Contrast(pair).Mean / allowed;
                    var score = Math.Min(ScoreCap, batch * difference * difference / 2);
                    Bet(logWealth.AsSpan(witness * Stakes.Length), score / NullScore);
                }
            }

            if (logWealth.Max() >= Math.Log(logWealth.Length / level))
            {
                return true;
            }
        }

        return false;
    }
}
