namespace McmcAssert.Checks;

/// <summary>
/// Shapes a sandwich's blocks and first bets from a pilot. That decides the cost, and has no bearing on the error
/// rates.
/// </summary>
internal sealed class SandwichPlanner<T>
{
    public const int Streams = SandwichRunner<T>.Streams;

    // All of these decide only the cost. The pilot has 32 blocks a round, and gives up on still copies at this length.
    private const int PilotBlocksPerStream = 2;
    private const long StuckAfter = 1 << 12;

    // A block averages over at most this many times the steps that it skips, past which it saves nothing.
    private const double MostStretch = 64;

    // Advice on a tolerance keeps its bets finite with this limit.
    private const double MostWidening = 1e9;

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

        // Longer blocks waste less on skipped steps, but a bounded-value inequality needs many blocks. This balances
        // the two.
        var stretch = Math.Clamp(
            Math.Sqrt(2 * Guess(Pilot.AboveMin).Variance / Math.Max(1, Width / 2)), 1, MostStretch);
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
    public (double Mean, double Variance) FirstGuess(Moments side) =>
        (side.Mean, (double)Skip / Length * side.Deviation * side.Deviation);

    public BettingBound NewBound() => new(Width, sideAlpha);

    /// <summary>The blocks that are likely to bring each end of the interval within a margin, in tolerances.</summary>
    public double Blocks(double margin) =>
        new[] { Pilot.AboveMin, Pilot.BelowMax }.Max(side => NewBound().ValuesNeeded(FirstGuess(side), margin));

    /// <summary>The tolerance that fits the budget; null if none does.</summary>
    public Advice? Advise(double margin)
    {
        return ToleranceSearch.Widening(Fits) is { } widening ? new UseTolerance(widening * tol) : null;

        bool Fits(double factor) =>
            2 * Math
                .Max(Streams, Blocks(Math.Min(factor, MostWidening) * margin)) * (Skip + Length) <= context.Remaining;
    }

    public Plan Describe(double blocks)
    {
        // A count past an int's range moves into the length, so that the total still decides whether the plan fits.
        var chains = int.CreateSaturating(Math.Ceiling(blocks < int.MaxValue ? blocks : int.MaxValue));
        var isCountable = blocks is > 0 and < long.MaxValue;
        var overflowing = isCountable ? LeastSteps.Ceiling((Skip + Length) * (blocks / chains)) : long.MaxValue;
        return new(BoundNames.Sandwich, Assurance.Guaranteed)
        {
            Inputs = [PlanInputs.Ordering, PlanInputs.SandwichRange(Pilot.Range.Min, Pilot.Range.Max, tol)],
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
            // Even values that never vary need this many blocks, so a pilot that cannot lead to an affordable run ends
            // early.
            var width = tally is null ? 0 : tally.Range.Max - tally.Range.Min;
            var fewestBlocks = -Math.Log(sideAlpha) * width / tol / 2;
            if (2 * skip * (fewestBlocks + Streams * PilotBlocksPerStream) > context.Remaining)
            {
                throw new UndecidableException(new CopiesStayApart(tally?.Gap.Mean * tol, skip, context.MaxSteps));
            }

            tally = runner.Run("pilot", PilotBlocksPerStream, skip, skip);
            if (tally.Moved && tally.Gap.Mean <= PilotGap)
            {
                return (tally, skip);
            }

            if (!tally.Moved && skip >= StuckAfter)
            {
                throw new UndecidableException(new CopiesNeverMoved(2 * skip));
            }
        }
    }
}
