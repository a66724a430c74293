namespace McmcAssert;

/// <summary>What is known of a sampler that is called once for each run.</summary>
internal sealed record WholeRuns
{
    /// <summary>Steps that a run takes before its first draw.</summary>
    public int WarmUp { get; init; }

    /// <summary>What else a start costs, in steps. It shapes the plan, but is not counted.</summary>
    public int StartCost { get; init; }

    /// <summary>
    /// The most draws to ask of one run, unless the chain mixes too slowly for that. By default, memory sets it.
    /// </summary>
    public int? MaxDraws { get; init; }

    /// <summary>
    /// Set where a run returns promptly once its token is cancelled, so that a check can wait for it.
    /// </summary>
    public bool StopsWhenAsked { get; init; }

    /// <summary>From a run's seed and length, sentences to add to a fault in it.</summary>
    public Func<int, int, string>? Describe { get; init; }

    /// <summary>Told the seed, phase and index of each run before it starts.</summary>
    public Action<int, string, int>? OnPlanned { get; init; }

    /// <summary>Remarks for the verdict, read when the check ends.</summary>
    public Func<IEnumerable<string>>? Notes { get; init; }
}
