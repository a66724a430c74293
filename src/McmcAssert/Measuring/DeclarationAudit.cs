using McmcAssert.Estimators;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Measuring;

/// <summary>
/// Looks for declarations that the draws contradict. A suspicion from the main run is only a heuristic, so it counts
/// once a test on fresh chains confirms it, and that test errs with probability at most <paramref name="level"/>.
/// Where the budget has no room for the test, only a plain contradiction counts: one far beyond the noise of the main run.
/// </summary>
internal sealed class DeclarationAudit(RunContext context, DrawSource source, BoundInputs boundInputs, RunSchedule schedule, double level, string phase)
{
    /// <summary>The part of alpha that is set aside for the audit.</summary>
    public const double Share = 0.01;

    private const double SuspiciousExcess = 1.25;
    private const int DrawsToMove = 1 << 16;
    private const int PairsPerWave = 16;
    private const int MinPairs = 64;
    private const int MaxPairs = 2048;

    // Scores are capped, so that a burn-in that leaves this total variation adds only 1% to their mean.
    private const double ScoreCap = 50;
    private const double StartDistance = 1e-4;
    private const double NullScore = 1 + 2 * StartDistance * ScoreCap;

    private static readonly double[] Stakes = [0.2, 0.5, 0.9];

    /// <summary>Remarks on suspicions that were not confirmed.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>
    /// Draws from longer chains, for a main run in which nothing moved. A short run of a correct chain can rest in its likeliest state.
    /// </summary>
    /// <exception cref="UndecidableException">These do not move either.</exception>
    public Dictionary<int, Series> SignOfLife(IEnumerable<int> channels)
    {
        var draws = Math.Min(DrawsToMove, context.Remaining / source.StepsPerDraw / Pilot.Chains - schedule.BurnIn);
        var tallies = draws > 1 ? Runner.Run(context, source, context.Replicates(phase + " of movement", Pilot.Chains), schedule.BurnIn, draws) : [];
        return tallies.Any(tally => tally.Moved)
            ? channels.ToDictionary(channel => channel, tallies.Channel)
            : throw new UndecidableException(
                $"the chain never moved: in {Text.Count(context.Steps)} steps, no chain left its first state. Check that proposals can be accepted.");
    }

    /// <summary>Says how the draws contradict the declared gap or mixing time; null if they do not.</summary>
    public string? GapContradiction(IReadOnlyDictionary<int, Series> channels)
    {
        if (boundInputs.Dependence is not { Input.Source: InputSource.Declared } dependence)
        {
            return null;
        }

        var allowed = Math.Sqrt(dependence.VarianceFactor);
        if (Worst(channels, (_, series, _) => allowed * series.Total.Deviation) is not var (channel, series, spread, isPlain))
        {
            return null;
        }

        // The gap bounds every function, so an indicator of the lower half is a witness whose variance is surely at most ¼.
        var probe = source.IsEvent(channel) ? source : source with { Events = [Event.AtMost(channel, series.Total.Mean)] };
        List<(int, double)> witnesses = source.IsEvent(channel) ? [] : [(source.Statistics.Count, allowed / 2)];
        if (SureDeviation(dependence, channel, series, channels.Count) is { } deviation)
        {
            witnesses.Add((channel, allowed * deviation));
        }

        return Confirm(probe, witnesses, (long)spread.BatchLength, isPlain,
            $"the draws contradict the declared {Describe(dependence.Input)}: it allows an "
            + $"autocorrelation time of {Text.Number(dependence.VarianceFactor, 3)}, and {source.NameOf(channel)} shows at least "
            + $"{Text.Number(series.Spreads().Max(series.Time), 3)}");
    }

    /// <summary>Says how the draws contradict a declared variance of any kind; null if they do not.</summary>
    public string? VarianceContradiction(IReadOnlyDictionary<int, Series> channels)
    {
        var (widest, ratio, noise) = channels
            .Select(pair => (
                pair.Key,
                Ratio: pair.Value.Total.Deviation / Declared(boundInputs.Channels[pair.Key].Spread),
                Noise: pair.Value.Spread(pair.Value.BatchesPerChain)))
            .MaxBy(one => Excess(one.Ratio, one.Noise));
        if (Excess(ratio, noise) > SuspiciousExcess && boundInputs.Channels[widest].Spread is { } declared)
        {
            return Confirm(source, [(widest, declared.Deviation)], 1, IsPlain(ratio, noise),
                $"the draws contradict the declared {Describe(declared.Input)}: they show {Text.Square(channels[widest].Total.Deviation, 3)}");
        }

        if (Worst(channels, (c, _, length) => AllowedRunSpread(c, length).Deviation) is not var (channel, _, spread, isPlain))
        {
            return null;
        }

        var batch = (long)spread.BatchLength;
        var (allowed, claim) = AllowedRunSpread(channel, batch);
        return Confirm(
            source, [(channel, allowed)], batch, isPlain,
            $"the draws contradict the declared {Describe(claim!.Input)}: they show {Text.Square(spread.Deviation, 3)}");
    }

    /// <summary>The most that √(n·Var) can be at this length, and the declaration that says so.</summary>
    private (double Deviation, DeviationBound? Claim) AllowedRunSpread(int channel, double length)
    {
        var known = boundInputs.Channels[channel];
        var excess = known.BestSpread?.Deviation * Math.Sqrt((boundInputs.Dependence?.Remainder ?? double.PositiveInfinity) / length);
        var fromLimit = double.Hypot(Declared(known.AsymptoticSpread), excess ?? double.PositiveInfinity);
        return fromLimit < Declared(known.RunSpread) ? (fromLimit, known.AsymptoticSpread) : (Declared(known.RunSpread), known.RunSpread);
    }

    /// <summary>A ratio of deviations as one of variances, less three standard errors: confirming a suspicion is costly.</summary>
    private static double Excess(double ratio, BatchSpread noise) => ratio * ratio / (1 + 3 * noise.RelativeError);

    private static bool IsPlain(double ratio, BatchSpread noise) => ratio * ratio > noise.ChanceFactor;

    private static string Describe(PlanInput input) => $"{input.Name} {input.Value}";

    private static double Declared(DeviationBound? known) => known is { Input.Source: InputSource.Declared } ? known.Deviation : double.PositiveInfinity;

    /// <summary>The shortest batches, which are the cheapest to repeat, that show most of the largest clear excess.</summary>
    private static (int Channel, Series Series, BatchSpread Spread, bool IsPlain)? Worst(
        IReadOnlyDictionary<int, Series> channels, Func<int, Series, double, double> allowedDeviation)
    {
        var suspects = (
            from pair in channels
            from spread in pair.Value.Spreads()
            let ratio = spread.Deviation / allowedDeviation(pair.Key, pair.Value, spread.BatchLength)
            let excess = Excess(ratio, spread)
            where excess > SuspiciousExcess
            orderby spread.BatchLength
            select (Channel: pair.Key, Spread: spread, Excess: Math.Min(excess, 10), IsPlain: IsPlain(ratio, spread))).ToList();
        if (suspects.Count == 0)
        {
            return null;
        }

        var worst = suspects.First(one => one.Excess >= 0.7 * suspects.Max(other => other.Excess));
        return (worst.Channel, channels[worst.Channel], worst.Spread, suspects.Exists(one => one.IsPlain));
    }

    /// <summary>An upper bound on √V that holds if the declarations do: the declared one, or the most that a plausible mean allows.</summary>
    private double? SureDeviation(Dependence dependence, int channel, Series series, int channels)
    {
        var known = boundInputs.Channels[channel];
        var deviation = Declared(known.Spread);
        if (known.Range is var (min, max, _))
        {
            // A quarter of the level, shared by both limits, all channels, and all the points at which a run may stop.
            var (lower, upper) = dependence.MeanLimits(
                series.Total.From(min) / (max - min), series.Total.Count, level / (8.0 * channels * SequentialRule.Looks));
            var mean = Math.Clamp(0.5, lower, upper);
            deviation = Math.Min(deviation, (max - min) * Math.Sqrt(mean * (1 - mean)));
        }

        return double.IsFinite(deviation) ? deviation : null;
    }

    // For two independent batches of length b, b(Z₁ − Z₂)²/2 has mean b·Var(Z). Betting that it exceeds the allowed value
    // gives a supermartingale if the declarations hold, which reaches 1/a with probability at most a (Ville's inequality).
    private string? Confirm(DrawSource probe, List<(int Channel, double Allowed)> witnesses, long batch, bool isPlain, string contradiction)
    {
        var burnIn = Math.Max(boundInputs.Start!.BurnIn(StartDistance), schedule.Draws / 2);
        var cost = 2.0 * (burnIn + batch) * source.StepsPerDraw;
        var pairs = Math.Clamp(Math.Max(4 * schedule.Cost, 2e6) / cost, MinPairs, MaxPairs);
        var logWealth = new double[witnesses.Count * Stakes.Length];
        for (var done = 0; done < pairs; done += PairsPerWave)
        {
            if (PairsPerWave * cost > context.Remaining)
            {
                return isPlain ? $"{contradiction} (MaxSteps left no room to confirm this)" : Doubt(contradiction, "MaxSteps left no room to test it");
            }

            var tallies = Runner.Run(context, probe, context.Replicates(phase, 2 * PairsPerWave, 2 * done), burnIn, batch, batches: 1);
            for (var w = 0; w < witnesses.Count; w++)
            {
                foreach (var pair in tallies.Channel(witnesses[w].Channel).Chains.Chunk(2))
                {
                    var difference = (pair[0].From(pair[1].Origin) - pair[1].Offset) / witnesses[w].Allowed;
                    var score = Math.Min(ScoreCap, batch * difference * difference / 2) / NullScore;
                    for (var s = 0; s < Stakes.Length; s++)
                    {
                        logWealth[w * Stakes.Length + s] += Math.Log(1 + Stakes[s] * (score - 1));
                    }
                }
            }

            // A quarter of the level for each of the two audits, shared by its bets.
            if (logWealth.Max() >= Math.Log(4 * logWealth.Length / level))
            {
                return contradiction;
            }
        }

        return Doubt(contradiction, "fresh chains did not confirm it");
    }

    private string? Doubt(string contradiction, string whyNot)
    {
        Doubts.Add($"It looked as if {contradiction}; {whyNot}.");
        return null;
    }
}
