namespace McmcAssert.Checks;

/// <summary>What a batch of independent blocks leaves behind. Distances are in tolerances.</summary>
/// <param name="Range">The statistic's bounds at the bottom and the top.</param>
/// <param name="AboveMin">Of each block's average lower bound, measured up from the least value.</param>
/// <param name="BelowMax">Of each block's average upper bound, measured down from the greatest value.</param>
/// <param name="Gap">Of the distance between the two averages.</param>
internal sealed record BlockTally(
    (double Min, double Max) Range, Moments AboveMin, Moments BelowMax, Moments Gap, bool Moved)
{
    public static BlockTally operator +(BlockTally a, BlockTally b) =>
        new(a.Range, a.AboveMin + b.AboveMin, a.BelowMax + b.BelowMax, a.Gap + b.Gap, a.Moved || b.Moved);
}

/// <summary>Runs blocks of a sandwich in parallel, each from the bottom and the top.</summary>
internal sealed class SandwichRunner<T>(RunContext context, Sandwich<T> sandwich, MonotoneStatistic<T> f, double tol)
{
    /// <summary>Blocks come in multiples of this, so that results do not depend on the number of threads.</summary>
    public const int Streams = 16;

    // Counting takes a lock's time, and is also where a run notices that it must stop.
    private const int StepsPerCount = 1024;

    private int streamsUsed;

    /// <summary>
    /// Each block takes <paramref name="skip"/> steps and then averages over <paramref name="length"/> more.
    /// </summary>
    public BlockTally Run(string phase, long blocksPerStream, long skip, long length)
    {
        var replicates = context.Replicates(phase, Streams, streamsUsed);
        streamsUsed += Streams;
        var tallies = context.Map(replicates, replicate => Run(replicate, blocksPerStream, skip, length));
        return tallies.Aggregate((a, b) => a + b);
    }

    private BlockTally Run(Replicate replicate, long blocks, long skip, long length)
    {
        var block = 1L;
        var walker = new SandwichWalker<T>(
            sandwich.Coupling, f, replicate.Rng, Broken);
        var (start, uncounted) = (walker.Fingerprint, 0);
        Moments aboveMin = default, belowMax = default, gap = default;
        try
        {
            for (; block <= blocks; block++)
            {
                walker.Restart();
                double above = 0, below = 0, between = 0;
                while (walker.Step < skip + length)
                {
                    walker.Advance();

                    // Skipped steps are measured too: the copies are apart then, so that is when a broken order shows.
                    var (lower, upper) = walker.Measure();
                    if (walker.Step > skip)
                    {
                        above += lower - walker.Range.Min;
                        below += walker.Range.Max - upper;
                        between += upper - lower;
                    }

                    if (++uncounted == StepsPerCount)
                    {
                        replicate.Count(uncounted);
                        uncounted = 0;
                    }
                }

                aboveMin += Moments.Of(above / length / tol);
                belowMax += Moments.Of(below / length / tol);
                gap += Moments.Of(between / length / tol);
            }
        }
        catch (Exception error) when (error is not (SamplerFaultException or OperationCanceledException))
        {
            throw new SamplerFaultException(new Threw("the sampler or the statistic", error, Locate(walker.Step)));
        }

        replicate.Count(uncounted);
        var moved = aboveMin.Max > 0 || belowMax.Max > 0 || walker.Fingerprint != start;
        return new(walker.Range, aboveMin, belowMax, gap, moved);

        InBlock Locate(long step) => new(replicate.Id, block, step);
        SamplerFaultException Broken(string what, long step) => new(new OrderBroken(what, Locate(step)));
    }
}
