namespace McmcAssert;

public static partial class Chain
{
    /// <summary>
    /// A chain from a sampler that takes a seed and a length, and returns its draws. It may warm up, adapt, or be an
    /// ensemble.
    /// </summary>
    /// <remarks>
    /// The bounds need only independent averages. So a check is then about the expected average of one run of the
    /// planned length, less the draws that the plan drops from its start. That is the target's mean once the run has
    /// forgotten its start and its adaptation. Checks that need a single step, such as <c>LeavesInvariant</c>, do not
    /// take such a chain.
    /// </remarks>
    /// <param name="run">
    /// Given a seed and a length, returns exactly that many draws; for an ensemble, the walkers sweep by sweep. Calls
    /// run in parallel, each with another seed from 1 to 2³¹ − 1, and a longer run need not extend a shorter one. A
    /// lazy sequence is read one draw at a time. </param>
    /// <param name="warmUp">
    /// The steps that each run takes by itself before the first draw that it returns. They count in
    /// <see cref="Verdict.Steps"/>, and the plan makes fewer and longer runs to save them. They are not asked for.
    /// </param>
    public static Chain<T> FromRuns<T>(Func<int, int, IEnumerable<T>> run, int warmUp = 0)
    {
        ArgumentNullException.ThrowIfNull(run);
        return FromRuns((seed, draws, _) => run(seed, draws), new WholeRuns { WarmUp = Require.AtLeast(warmUp, 0) });
    }

    /// <param name="run">Its token is cancelled when the run is no longer wanted.</param>
    internal static Chain<T> FromRuns<T>(Func<int, int, CancellationToken, IEnumerable<T>> run, WholeRuns runs) =>
        new(new WholeRunRecipe<T>(run, runs));
}
