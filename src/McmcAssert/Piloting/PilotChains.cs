namespace McmcAssert.Piloting;

/// <summary>
/// The draws of a pilot, which grow in rounds. A round's extent is the length of the chains' second halves or, where
/// the user has fixed that length, the number of runs.
/// </summary>
internal abstract class PilotChains(RunContext context, PilotSize size)
{
    public PilotSize Size { get; } = size;

    public int StateSize { get; protected set; }

    public abstract long FirstExtent { get; }

    /// <summary>Whether these chains have had every chance that is worth its cost.</summary>
    public abstract bool IsOutOfPatience(long steps);

    /// <summary>The steps that it takes to reach this extent.</summary>
    public abstract double StepsFor(long extent);

    public virtual long NextExtent(long extent, PilotRound last) => 2 * extent;

    /// <summary>Runs to this extent.</summary>
    /// <param name="kept">The fewest states of each chain to keep from the last window; 0 for none.</param>
    /// <returns>The new windows, in order. The last is the one to judge.</returns>
    public abstract PilotWindow[] Extend(long extent, int kept);

    /// <summary>Goes on with a reversible kernel, and takes a snapshot every few states. Null if it cannot.</summary>
    public virtual List<double[]>[]? Trace(int snapshots, long spacing) => null;

    public long Patience => Math.Clamp(
        context.MaxSteps / PilotPolicy.BudgetsPerPatience, PilotPolicy.LeastPatience, PilotPolicy.MostPatience);
}
