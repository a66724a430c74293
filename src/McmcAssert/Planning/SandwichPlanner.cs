using McmcAssert.Bounds;
using McmcAssert.Estimators;
using McmcAssert.Running;

namespace McmcAssert.Planning;

/// <summary>Shapes a sandwich's blocks and first bets from a pilot. That decides the cost, and has no bearing on the error rates.</summary>
internal sealed class SandwichPlanner<T>
{
    public const int Streams = SandwichRunner<T>.Streams;

    private const int PilotBlocksPerStream = 2;
    private const long StuckAfter = 1 << 12;

    // The mean distance between the two averages that the pilot aims for, in tolerances.
    private const double PilotGap = 0.05;

    private readonly RunContext context;
    private readonly double tol;
    private readonly double sideAlpha;
    private readonly long pilotSteps;

    /// <summary>Runs the pilot.</summary>
    public SandwichPlanner(RunContext context, SandwichRunner<T> runner, MeanClaim claim)
    {
        (this.context, tol, sideAlpha) = (context, claim.Tolerance, AlphaLedger.OfEachEnd(claim.Alpha));
        (Pilot, Skip) = RunPilot(runner);
        pilotSteps = context.Steps;

        // Longer blocks waste less on skipped steps, but a bounded-value inequality needs many blocks. This balances the two.
        var stretch = Math.Clamp(Math.Sqrt(2 * Guess(Pilot.AboveMin).Variance / Math.Max(1, Width / 2)), 1, 64);
        Length = (long)(Skip * (double.IsNaN(stretch) ? 1 : stretch));
    }

    public BlockTally Pilot { get; }

    /// <summary>The steps at the start of a block that let the two copies meet.</summary>
    public long Skip { get; }

    /// <summary>The steps that a block averages over.</summary>
    public long Length { get; }

    /// <summary>The statistic's range, in tolerances.</summary>
    public double Width => (Pilot.Range.Max - Pilot.Range.Min) / tol;

    public static (double Mean, double Variance) Guess(Moments side) => (side.Mean, side.Deviation * side.Deviation);

    /// <summary>A guess from the pilot, for blocks of the planned length.</summary>
    public (double Mean, double Variance) FirstGuess(Moments side) => (side.Mean, (double)Skip / Length * side.Deviation * side.Deviation);

    public BettingBound NewBound() => new(Width, sideAlpha);

    /// <summary>The blocks that are likely to bring each end of the interval within a margin, in tolerances.</summary>
    public double Blocks(double margin) =>
        Math.Max(NewBound().ValuesNeeded(FirstGuess(Pilot.AboveMin), margin), NewBound().ValuesNeeded(FirstGuess(Pilot.BelowMax), margin));

    /// <summary>Words such as "use a tol of 0.02 or more"; null if no tolerance fits the budget.</summary>
    public string? Advice(double margin) =>
        ToleranceSearch.Widening(factor => 2 * Math.Max(Streams, Blocks(Math.Min(factor, 1e9) * margin)) * (Skip + Length) <= context.Remaining) is { } widening
            ? $"use {ToleranceSearch.Describe(widening * tol)}"
            : null;

    public Plan Describe(double blocks)
    {
        // A count past an int's range moves into the length, so that the total still decides whether the plan is refused.
        var chains = int.CreateSaturating(Math.Ceiling(blocks < int.MaxValue ? blocks : int.MaxValue));
        var overflowing = blocks is > 0 and < 1e19 ? LeastSteps.Ceiling((Skip + Length) * (blocks / chains)) : long.MaxValue;
        return new("independent sandwich blocks, with an empirical Bernstein bound that is valid at any stopping time", Assurance.Guaranteed)
        {
            Inputs =
            [
                new("ordering", "kept by the update and the statistic", InputSource.Declared),
                new("range", $"[{Text.Resolved(Pilot.Range.Min, tol)}, {Text.Resolved(Pilot.Range.Max, tol)}]", InputSource.Exact),
            ],
            Chains = chains,
            BurnIn = Skip,
            StepsPerChain = blocks <= chains ? Length : overflowing,
            PilotSteps = pilotSteps,
        };
    }

    /// <summary>Doubles the steps that a block skips until the two copies have all but met by then.</summary>
    private (BlockTally Tally, long Skip) RunPilot(SandwichRunner<T> runner)
    {
        BlockTally? tally = null;
        for (long skip = 2; ; skip *= 2)
        {
            // Even values that never vary need this many blocks, so a pilot that cannot lead to an affordable run ends early.
            var fewestBlocks = tally is null ? 0 : -Math.Log(sideAlpha) * (tally.Range.Max - tally.Range.Min) / tol / 2;
            if (2 * skip * (fewestBlocks + Streams * PilotBlocksPerStream) > context.Remaining)
            {
                var apart = tally is null
                    ? ""
                    : $"the two copies were still {Text.Number(tally.Gap.Mean * tol, 3)} apart within {Text.Count(skip)} steps of their starts, and ";
                throw new UndecidableException($"{apart}MaxSteps ({Text.Count(context.MaxSteps)}) is too small for blocks in which they meet. "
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
                    $"neither copy ever moved in blocks of {Text.Count(2 * skip)} steps. Look for an update that is always rejected or never stored.");
            }
        }
    }
}
