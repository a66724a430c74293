using McmcAssert.Bounds;
using McmcAssert.Estimators;
using McmcAssert.Measuring;
using McmcAssert.Planning;
using McmcAssert.Running;

namespace McmcAssert.Checks;

/// <summary>
/// Møller &amp; Mengersen's Method 2, made finite-sample. In a block of fixed length a stationary chain lies between the two copies, so
/// the lower average has an expectation of at most μ, and the upper one of at least μ. Blocks are independent and bounded, so
/// <see cref="BettingBound"/> gives an interval for μ that is valid whenever the run stops. It stops at a width below 2·tol.
/// </summary>
/// <remarks>The pilot shapes the blocks and the bets. That decides the cost, and has no bearing on the error rates.</remarks>
internal sealed class SandwichCheck<T>
{
    private const int Streams = SandwichRunner<T>.Streams;
    private const int PilotBlocksPerStream = 2;
    private const int WavesPerForecast = 8;
    private const long StuckAfter = 1 << 12;

    // Mean distances between the two averages, in tolerances: what the pilot aims for, and what the main run puts up with.
    private const double PilotGap = 0.05;
    private const double MaxGap = 0.5;

    /// <summary>Each side's share of the width, in tolerances, leaving a little for the gap.</summary>
    private const double Margin = 0.95;

    private readonly CheckRun run;
    private readonly SandwichRunner<T> runner;
    private readonly double tol;
    private readonly double sideAlpha;

    private SandwichCheck(CheckRun run, SandwichRunner<T> runner, double tol, double alpha) =>
        (this.run, this.runner, this.tol, sideAlpha) = (run, runner, tol, alpha / 2);

    public static Verdict Judge(CheckRun run, Sandwich<T> sandwich, MonotoneStatistic<T> f, double? expected, double tol, double alpha)
    {
        ArgumentNullException.ThrowIfNull(sandwich);
        ArgumentNullException.ThrowIfNull(f);
        Require.Finite(expected ?? 0, nameof(expected));
        var check = new SandwichCheck<T>(run, new(run.Context, sandwich, f, Require.Positive(tol)), tol, alpha);
        run.Assurance = Assurance.Guaranteed;
        run.Findings = [new(f.Name, Outcome.Inconclusive, double.NaN) { Expected = expected, Tolerance = tol }];
        return run.Judge(() =>
        {
            var (lower, upper) = check.Enclose();
            var estimate = lower + (upper - lower) / 2;
            var (passed, reason) = expected is { } value
                ? MeanCheck.Compare(Relation.Equal, estimate - value, tol, "expected value")
                : (true, $"the run was long enough to put the estimate within {Text.Number(tol)} of the chain's own mean.");
            var outcome = passed ? Outcome.Passed : Outcome.Failed;
            run.Findings = [run.Findings[0] with { Outcome = outcome, Estimate = estimate, Lower = lower, Upper = upper }];
            return (outcome, reason);
        });
    }

    private static (double Mean, double Variance) Guess(Moments side, double varianceFactor = 1) =>
        (side.Mean, varianceFactor * side.Deviation * side.Deviation);

    private static (long Count, double Mean, double Variance) Batch(Moments side) => (side.Count, side.Mean, side.Deviation * side.Deviation);

    private (double Lower, double Upper) Enclose()
    {
        var (pilot, skip) = Pilot();
        var (min, max) = pilot.Range;
        var range = (max - min) / tol;
        BettingBound fromBelow = new(range, sideAlpha), fromAbove = new(range, sideAlpha);

        // Longer blocks waste less on skipped steps, but a bounded-value inequality needs many blocks. This balances the two.
        var stretch = Math.Clamp(Math.Sqrt(2 * Guess(pilot.AboveMin).Variance / Math.Max(1, range / 2)), 1, 64);
        var length = (long)(skip * (double.IsNaN(stretch) ? 1 : stretch));
        var (lowGuess, highGuess) = (Guess(pilot.AboveMin, (double)skip / length), Guess(pilot.BelowMax, (double)skip / length));
        var forecast = Blocks(Margin);
        var plan = Describe(pilot, skip, length, forecast);
        run.Adopt(plan, AffordableTolerance);

        BlockTally? seen = null;
        while (seen is null || fromBelow.Lower + fromAbove.Lower <= range - 2)
        {
            // A wave is never larger than the sample that its bets were chosen from.
            var done = (seen ?? pilot).Gap.Count;
            var perStream = (long)Math.Ceiling(Math.Min(done, Math.Max(forecast, done) / WavesPerForecast) / Streams);
            perStream = Math.Min(perStream, run.Context.Remaining / Streams / (skip + length));
            if (perStream < 1)
            {
                throw new UndecidableException($"MaxSteps ran out when the interval was [{Text.Resolved(min + tol * fromBelow.Lower, tol)}, "
                    + $"{Text.Resolved(max - tol * fromAbove.Lower, tol)}], still wider than 2·tol. Raise MaxSteps or tol.");
            }

            var wave = runner.Run("main", perStream, skip, length);
            fromBelow.Add(Batch(wave.AboveMin), lowGuess, Margin);
            fromAbove.Add(Batch(wave.BelowMax), highGuess, Margin);
            seen = seen is null ? wave : seen + wave;
            (lowGuess, highGuess) = (Guess(seen.AboveMin), Guess(seen.BelowMax));
            var meanSkip = LeastSteps.Ceiling((double)(run.Context.Steps - plan.PilotSteps) / seen.Gap.Count) - length;
            run.Plan = plan with { Chains = int.CreateSaturating(seen.Gap.Count), BurnIn = meanSkip };
            skip *= wave.Gap.Mean > MaxGap ? 2 : 1;
        }

        if (run.Plan!.BurnIn > plan.BurnIn)
        {
            run.Notes.Add("The copies met later than in the pilot, so later blocks skipped more steps. The plan shows the average.");
        }

        // The ends can cross only if one of them is wrong, which alpha allows for.
        var (lower, upper) = (min + tol * fromBelow.Lower, max - tol * fromAbove.Lower);
        return (Math.Min(lower, upper), Math.Max(lower, upper));

        double Blocks(double margin) => Math.Max(fromBelow.ValuesNeeded(lowGuess, margin), fromAbove.ValuesNeeded(highGuess, margin));

        string? AffordableTolerance() => Enumerable.Range(1, 200).Select(i => Math.Pow(1.1, i))
            .Where(factor => 2 * Math.Max(Streams, Blocks(factor * Margin)) * (skip + length) <= run.Context.Remaining)
            .Select(factor => $"use a tol of about {Text.RoundedUp(factor * tol)}").FirstOrDefault();
    }

    /// <summary>Doubles the steps that a block skips until the two copies have all but met by then.</summary>
    private (BlockTally Tally, long Skip) Pilot()
    {
        BlockTally? tally = null;
        for (long skip = 2; ; skip *= 2)
        {
            // Even values that never vary need this many blocks, so a pilot that cannot lead to an affordable run ends early.
            var fewestBlocks = tally is null ? 0 : -Math.Log(sideAlpha) * (tally.Range.Max - tally.Range.Min) / tol / 2;
            if (2 * skip * (fewestBlocks + Streams * PilotBlocksPerStream) > run.Context.Remaining)
            {
                var apart = tally is null
                    ? ""
                    : $"the two copies were still {Text.Number(tally.Gap.Mean * tol, 3)} apart within {Text.Count(skip)} steps "
                        + "of their starts, and ";
                throw new UndecidableException($"{apart}MaxSteps ({Text.Count(run.Context.MaxSteps)}) is too small for blocks in which they meet. "
                    + "Raise MaxSteps or tol, or look for what keeps the copies apart.");
            }

            tally = runner.Run("pilot", PilotBlocksPerStream, skip, skip);
            if (tally.Moved && tally.Gap.Mean <= PilotGap)
            {
                return (tally, skip);
            }

            if (!tally.Moved && skip >= StuckAfter)
            {
                throw new UndecidableException(
                    $"neither copy ever moved in blocks of {Text.Count(2 * skip)} steps. Look for an update that is always "
                    + "rejected or never stored.");
            }
        }
    }

    private Plan Describe(BlockTally pilot, long skip, long length, double blocks)
    {
        // A count past an int's range moves into the length, so that the total still decides whether the plan is refused.
        var chains = int.CreateSaturating(Math.Ceiling(blocks < int.MaxValue ? blocks : int.MaxValue));
        return new("independent sandwich blocks, with an empirical Bernstein bound that is valid at any stopping time", Assurance.Guaranteed)
        {
            Inputs =
            [
                new("ordering", "kept by the update and the statistic", InputSource.Declared),
                new("range", $"[{Text.Resolved(pilot.Range.Min, tol)}, {Text.Resolved(pilot.Range.Max, tol)}]", InputSource.Exact),
            ],
            Chains = chains,
            BurnIn = skip,
            StepsPerChain = blocks <= chains ? length : blocks is > 0 and < 1e19 ? LeastSteps.Ceiling((skip + length) * (blocks / chains)) : long.MaxValue,
            PilotSteps = run.Context.Steps,
        };
    }
}
