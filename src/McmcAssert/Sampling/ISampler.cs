namespace McmcAssert.Sampling;

/// <summary>All that the engine knows of a sampler, whatever its kind. It is disposed of when its check ends.</summary>
internal interface ISampler : IDisposable
{
    /// <summary>
    /// Whether a chain can go on after a pause. If not, it must be told its length, and starts afresh.
    /// </summary>
    bool CanResume { get; }

    /// <summary>
    /// Whether there may be more to the sampler's state than its draws show, as there is in an ensemble.
    /// </summary>
    bool HidesItsState { get; }

    /// <summary>The source's own remarks for the verdict, read when the check ends.</summary>
    IEnumerable<string> Notes { get; }

    /// <param name="stateSize">The numbers in a state, if a pilot has seen one.</param>
    RunCosts Costs(int? stateSize = null);
}

/// <inheritdoc cref="ISampler"/>
internal interface ISampler<T> : ISampler
{
    /// <summary>A step of (P + P*)/2, which is reversible and has the same target; null if P* is not known.</summary>
    Func<T, Rng, T>? SymmetrisedStep { get; }

    /// <summary>Starts one chain. It is called from several threads.</summary>
    /// <param name="draws">All the draws that will be read, burn-in included, unless the chain is resumed.</param>
    Walker<T> Start(Replicate replicate, long draws);
}
